// Package dialect says what differs between the languages that are called
// Scheme, and which of them a file is written in.
//
// Each is one row of a table. Later phases read the row's fields, or keep a
// table of their own by ID, and never test a dialect's name. So a file that
// starts with "#lang eopl" is read with Racket's Lexis, has its names looked up
// in the library's shelves "eopl" and then "racket", and finds its imports as
// Racket does.
package dialect

import (
	"fmt"
	"strings"
)

// An ID numbers a dialect, for the tables of other packages.
type ID uint8

// The dialects. Scheme is that of a file with no sign of another: it accepts all
// that the systems do not disagree on.
const (
	Scheme ID = iota
	R5RS
	R6RS
	R7RS
	Guile
	Chez
	Chicken
	Gambit
	MIT
	Racket
	HtDP
	SICP
	EOPL
	// Count is the length of a table by ID.
	Count
)

// A Lexis is a set of the lexical rules on which dialects disagree. Syntax that
// has only one meaning, such as #rx"a" or ##car, is read in all of them.
type Lexis uint16

// The lexical rules.
const (
	// FoldCase reads names in lower case.
	FoldCase Lexis = 1 << iota
	// Braces are parentheses.
	Braces
	// QuotesDelimit ends a name at a quote, a backquote or a comma.
	QuotesDelimit
	// RawNames takes what is between bars, or after a backslash, as it stands.
	RawNames
	// ColonKeywords reads name: as a keyword.
	ColonKeywords
	// RacketHashes gives Racket's meanings to #3(a), #[a], #{a} and "#! ".
	RacketHashes
	// GuileHashes takes #! for the start of a comment, and reads Guix's #~a and #$a.
	GuileHashes
	// ChickenHashes reads #$a as (location a), and #+a b as a cond-expand.
	ChickenHashes
	// BuckyCharacters reads #\c-] as one character.
	BuckyCharacters
	// InfixEscapes takes a backslash for the start of Gambit's infix syntax.
	InfixEscapes
	// CurlyInfix reads {a + b} as (+ a b): SRFI 105.
	CurlyInfix
	// AtExpressions reads @f{text} as (f "text").
	AtExpressions
	// Prose reads the whole file as the text of an at-expression.
	Prose

	racketLexis = Braces | QuotesDelimit | RawNames | RacketHashes
)

// A Dialect is one row of the table.
type Dialect struct {
	ID ID
	// Name is what a user asks for it by.
	Name string
	// System is the dialect whose modules it uses: Racket for the course
	// languages, and otherwise itself.
	System ID
	Lexis  Lexis
	// MayFoldCase reports that some of the systems that it stands for fold case.
	MayFoldCase bool
	// Forms names the sets of special forms that lie over the common ones, in order.
	Forms []string
	// Shelves are the parts of the library that come before the common one.
	Shelves []string
	// PrintsResults reports that a module prints the values of its expressions.
	PrintsResults bool
}

var table = [Count]Dialect{
	{ID: Scheme, Name: "scheme", System: Scheme, MayFoldCase: true},
	{ID: R5RS, Name: "r5rs", System: R5RS, Lexis: FoldCase},
	{ID: R6RS, Name: "r6rs", System: R6RS},
	{ID: R7RS, Name: "r7rs", System: R7RS},
	{
		ID: Guile, Name: "guile", System: Guile, Lexis: GuileHashes,
		Forms: []string{"guile"}, Shelves: []string{"guile"},
	},
	{
		ID: Chez, Name: "chez", System: Chez, Lexis: QuotesDelimit,
		Forms: []string{"chez"}, Shelves: []string{"chez"},
	},
	{
		ID: Chicken, Name: "chicken", System: Chicken, Lexis: Braces | QuotesDelimit | ColonKeywords | ChickenHashes,
		Forms: []string{"chicken"}, Shelves: []string{"chicken"},
	},
	{
		ID: Gambit, Name: "gambit", System: Gambit, Lexis: QuotesDelimit | ColonKeywords | InfixEscapes,
		Forms: []string{"gambit"}, Shelves: []string{"gambit"},
	},
	{
		ID: MIT, Name: "mit", System: MIT, Lexis: FoldCase | BuckyCharacters,
		Forms: []string{"mit"}, Shelves: []string{"mit"},
	},
	{
		ID: Racket, Name: "racket", System: Racket, Lexis: racketLexis,
		Forms: []string{"racket"}, Shelves: []string{"racket"}, PrintsResults: true,
	},
	{
		ID: HtDP, Name: "htdp", System: Racket, Lexis: racketLexis,
		Forms: []string{"racket", "htdp"}, Shelves: []string{"htdp", "racket"}, PrintsResults: true,
	},
	{
		ID: SICP, Name: "sicp", System: Racket, Lexis: racketLexis,
		Forms: []string{"sicp"}, PrintsResults: true,
	},
	{
		ID: EOPL, Name: "eopl", System: Racket, Lexis: racketLexis,
		Forms: []string{"eopl"}, Shelves: []string{"eopl", "racket"},
	},
}

// Of is the row of a dialect. It must not be changed.
func Of(id ID) *Dialect { return &table[id] }

// Names lists the dialects' names.
func Names() []string {
	names := make([]string, Count)
	for id := range table {
		names[id] = table[id].Name
	}
	return names
}

// Named finds a dialect by its name, in any case.
func Named(name string) (*Dialect, error) {
	for id := range table {
		if strings.EqualFold(table[id].Name, name) {
			return &table[id], nil
		}
	}
	return nil, fmt.Errorf("unknown dialect %q: choose one of %s", name, strings.Join(Names(), ", "))
}
