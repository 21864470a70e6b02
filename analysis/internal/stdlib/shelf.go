package stdlib

import (
	"slices"
	"strings"
	"sync"

	"schemeslice/analysis/internal/dialect"
)

// A shelf is one part of the library. Beside the common one, each system has its
// own, for the names that mean something else there or that other programs use
// for their own ends. The analysis knows Racket's hash as %racket:hash, apart
// from SRFI 69's.
type shelf struct {
	name string
	rows []row
	// Both are indexed when first asked for.
	models     func() map[string][]byte
	primitives func() map[string]*Primitive
}

func newShelf(name string, rows ...[]row) *shelf {
	s := &shelf{name: name}
	for _, table := range rows {
		s.rows = append(s.rows, table...)
	}
	s.models, s.primitives = sync.OnceValue(s.indexModels), sync.OnceValue(s.indexPrimitives)
	return s
}

var (
	common  = newShelf("", modelRows, generalRows, numberRows, textRows)
	shelves = []*shelf{
		common, newShelf("racket", racketRows, imageRows), newShelf("htdp", studentRows), newShelf("eopl"),
		newShelf("guile", guileRows), newShelf("chez", chezRows), newShelf("chicken", chickenRows),
		newShelf("gambit", gambitRows), newShelf("mit", mitRows),
	}
)

func (s *shelf) has(name string) bool { return s.primitives()[name] != nil || s.models()[name] != nil }

// builtin is what the analysis calls a name of this shelf.
func (s *shelf) builtin(name string) string {
	if s == common {
		return name
	}
	return "%" + s.name + ":" + name
}

func shelfNamed(name string) *shelf {
	for _, s := range shelves {
		if s.name == name {
			return s
		}
	}
	return nil
}

// shelfOf is the inverse of builtin.
func shelfOf(builtin string) (_ *shelf, name string) {
	if rest, ok := strings.CutPrefix(builtin, "%"); ok {
		if prefix, name, ok := strings.Cut(rest, ":"); ok && shelfNamed(prefix) != nil {
			return shelfNamed(prefix), name
		}
	}
	return common, builtin
}

// takeAnyKeywords are the procedures to whose models the order of the operands
// does not matter, so that the values of keywords may come first.
var takeAnyKeywords = strings.Fields(`
	~a ~s ~v ~e ~r string-split string-join string-trim string-replace string-normalize-spaces
	file->string file->lines file->bytes make-table make-hash-table`)

// Resolve is the builtin that a free name means in a dialect, or "". A call with
// keywords has them in its name, as sort#:key, and their values first.
func Resolve(d *dialect.Dialect, name string) string {
	for _, shelfName := range d.Shelves {
		if s := shelfNamed(shelfName); s.has(name) && name[0] != '%' {
			return s.builtin(name)
		}
	}
	if Known(name) {
		return name
	}
	if plain, _, ok := strings.Cut(name, "#:"); ok && slices.Contains(takeAnyKeywords, plain) {
		return Resolve(d, plain)
	}
	if d.ID == dialect.Scheme {
		if s := onlySystemWith(name); s != nil {
			return s.builtin(name)
		}
	}
	if plain := withoutMark(d, name); plain != name {
		return Resolve(d, plain)
	}
	return ""
}

// withoutMark gives car for Gambit's ##car and Chez's #%car, which mean it whatever
// the program has bound, and for Racket's unsafe-car, which only leaves out the check.
func withoutMark(d *dialect.Dialect, name string) string {
	for _, prefix := range [...]string{"##", "#%", "unsafe-"} {
		if plain, ok := strings.CutPrefix(name, prefix); ok && (prefix[0] == '#' || d.System == dialect.Racket) {
			return plain
		}
	}
	return name
}

// onlySystemWith finds the shelf of a name in a file with no sign of its system,
// such as one that another includes. A name of one word may be anybody's, and
// Racket's files always have a sign.
func onlySystemWith(name string) (only *shelf) {
	if !strings.Contains(name, "-") || name[0] == '%' {
		return nil
	}
	for id := range dialect.Count {
		if d := dialect.Of(id); d.System != dialect.Racket && len(d.Shelves) > 0 && shelfNamed(d.Shelves[0]).has(name) {
			if only != nil {
				return nil
			}
			only = shelfNamed(d.Shelves[0])
		}
	}
	return only
}

// Spelling is a builtin's name as programs write it.
func Spelling(builtin string) string {
	_, name := shelfOf(builtin)
	return name
}
