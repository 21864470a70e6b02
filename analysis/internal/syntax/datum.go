// Package syntax reads Scheme text into data that know where they were written.
// It recovers from errors, so a half-typed form costs one Error and nothing else.
package syntax

import "schemeslice/analysis/internal/dialect"

// Kind is the lexical class of a Datum.
type Kind uint8

// The kinds of datum.
const (
	List Kind = iota
	Vector
	Bytevector
	Symbol
	Keyword
	String
	Char
	Number
	Boolean
	// Special is a self-evaluating token of some dialect, such as #!eof, #nil or
	// an array.
	Special
	// Structure is a literal with data inside it that is no list or vector: a hash
	// table, a box or a prefab structure. Text is its prefix, such as #hash, and
	// Items its contents, in which a quasiquote may have escapes.
	Structure
	// Shared is a #n# reference. It is not resolved, so data are never circular.
	// A labelled datum is read as itself, with its #n= inside its span.
	Shared
	// Broken stands for text that could not be read. Items holds what was
	// legible inside it, so that the names it mentions are still known. For
	// the half-typed (define (f x) (g x, they are define, (f x) and (g x).
	Broken
)

// A Datum is one piece of read syntax. 'x and its kin are two-item lists whose
// head symbol spans the prefix.
type Datum struct {
	Kind Kind
	// Fixed reports that nothing else can be written in its place, as for the text
	// of an at-expression or an operator between braces. The items of a list are
	// in the order of the text, but for the head of (a . < . b) and {a < b}.
	Fixed bool
	// Start and End are byte offsets; End is exclusive.
	Start, End int32
	// Text is a symbol's or keyword's name after escapes and case folding, a
	// string's or character's value, "#t" or "#f", or else the token as written.
	Text  string
	Items []*Datum
	// Tail is the datum after the dot of an improper list.
	Tail *Datum
}

// An Error is a fault in the text.
type Error struct {
	Start, End int32
	Message    string
}

// A File is all that was read from one text.
type File struct {
	// Choice is its dialect. If that has a Refusal, there is one error and no form.
	Choice dialect.Choice
	Forms  []*Datum
	Errors []Error
	// Size counts the data that were read, those in #; comments included.
	Size int
	// Folded is set when the text has no #!fold-case, but was read as if it had
	// because its keywords are in upper case.
	Folded bool
	// Rereader can read one form again after an edit. It is nil if the text has an
	// error, or anything else by which one form could change how another is read.
	Rereader *Rereader
}
