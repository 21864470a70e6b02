// Package tree holds the syntax objects that macros, libraries and special forms
// all work on: read data whose symbols are identifiers, marked with what a slice
// may do to their text.
package tree

import (
	"math"
	"strings"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// An Identifier is an interned symbol, or an alias that a macro use made.
type Identifier struct {
	Name  string
	Marks Marks
	// Number indexes the expander's table of meanings.
	Number int32
	// An alias that nothing binds means what Base means in the environment Origin,
	// which only the expander can read.
	Base   *Identifier
	Origin any
}

// A Form is a datum of the source, or one that a macro made.
type Form struct {
	Kind  syntax.Kind
	Marks Marks
	Unit  ir.UnitID
	// Size counts the data in the form, itself included.
	Size  int32
	Span  ir.Span
	Text  string
	ID    *Identifier
	Items []*Form
	// Tail is never a list: (a . (b)) is stored as (a b).
	Tail *Form
}

// Marks record how a form was made, and what has been done with it.
type Marks uint16

const (
	// Written marks a datum of the source. No other has a span or a unit.
	Written Marks = 1 << iota
	// Pinned marks a datum whose shape matters.
	Pinned
	// PinnedInside marks one whose contents do.
	PinnedInside
	// Argument marks a datum that a macro's pattern variable stood for.
	Argument
	// Classified marks a datum whose unit has its kind.
	Classified
	// Whole marks a datum that became an Opaque node.
	Whole

	// HasUnquote and the rest also mark every form around the datum that they describe.
	HasUnquote
	// HasLoad is for the name of a form that reads another file.
	HasLoad
	// HasIrregular is for Shared and Broken data, whose shape is not known.
	HasIrregular
	inherited = HasUnquote | HasLoad | HasIrregular
)

// Has reports whether f has any of the marks.
func (f *Form) Has(m Marks) bool { return f.Marks&m != 0 }

// IsSymbol reports whether f is a symbol.
func (f *Form) IsSymbol() bool { return f.Kind == syntax.Symbol }

// IsString reports whether f is a string.
func (f *Form) IsString() bool { return f.Kind == syntax.String }

// IsNumber reports whether f is a number.
func (f *Form) IsNumber() bool { return f.Kind == syntax.Number }

// IsKeyword reports whether f is a keyword, such as #:name.
func (f *Form) IsKeyword() bool { return f.Kind == syntax.Keyword }

// IsList reports whether f is a proper list of at least n items.
func (f *Form) IsList(n int) bool {
	return f.Kind == syntax.List && f.Tail == nil && len(f.Items) >= n
}

// IsTuple reports whether f is a proper list of exactly n items.
func (f *Form) IsTuple(n int) bool { return f.IsList(n) && len(f.Items) == n }

// Named reports whether f is a symbol with this spelling, however it is bound.
func (f *Form) Named(name string) bool { return f.IsSymbol() && f.Text == name }

// OwnText is the text of f, in memory that does not keep the whole file's alive.
func (f *Form) OwnText() string {
	if f.IsSymbol() {
		return f.Text
	}
	return strings.Clone(f.Text)
}

// Head is the symbol that starts a list or broken form, or nil.
func (f *Form) Head() *Form {
	if len(f.Items) > 0 && f.Items[0].IsSymbol() && (f.Kind == syntax.List || f.Kind == syntax.Broken) {
		return f.Items[0]
	}
	return nil
}

// HeadName is the spelling of the head, or "".
func (f *Form) HeadName() string {
	if head := f.Head(); head != nil {
		return head.Text
	}
	return ""
}

// Parts yields the items and then the tail.
func (f *Form) Parts(yield func(*Form) bool) {
	for _, item := range f.Items {
		if !yield(item) {
			return
		}
	}
	if f.Tail != nil {
		yield(f.Tail)
	}
}

// Find is the first symbol in f with this spelling, or nil.
func (f *Form) Find(name string) *Form {
	if f.Named(name) {
		return f
	}
	for part := range f.Parts {
		if found := part.Find(name); found != nil {
			return found
		}
	}
	return nil
}

// All reports whether every form passes a test.
func All(forms []*Form, test func(*Form) bool) bool {
	for _, f := range forms {
		if !test(f) {
			return false
		}
	}
	return true
}

// Seal flattens a dotted list and sums up its parts.
func (f *Form) Seal() {
	if tail := f.Tail; tail != nil && tail.Kind == syntax.List {
		tail.Pin()
		f.Items = append(f.Items[:len(f.Items):len(f.Items)], tail.Items...)
		f.Tail = tail.Tail
	}
	size := 1
	for part := range f.Parts {
		size = min(size+int(part.Size), math.MaxInt32)
		f.Marks |= part.Marks & inherited
	}
	f.Size = int32(size)
}

// Pin records that a hole in place of f would change the form around it.
func (f *Form) Pin() { f.Marks |= Pinned }

// PinAll pins f and everything in it.
func (f *Form) PinAll() {
	f.Pin()
	f.PinContents()
}

// PinContents pins everything in f.
func (f *Form) PinContents() {
	if f.Has(PinnedInside) {
		return
	}
	f.Marks |= PinnedInside
	// What is inside a written datum is pinned when the units are linked.
	if !f.Has(Written) {
		for part := range f.Parts {
			part.PinAll()
		}
	}
}

// ListOf reports whether f is a list of items that all pass a test.
func ListOf(f *Form, test func(*Form) bool) bool {
	f.Pin()
	return f.IsList(0) && All(f.Items, test)
}

// Dotted makes the last item of a new list its tail, even if that is a list.
func (f *Form) Dotted() *Form {
	last := len(f.Items) - 1
	f.Items, f.Tail = f.Items[:last], f.Items[last]
	return f
}

// Marker is the word in #:word or #!word, or "".
func (f *Form) Marker() string {
	if f.Kind == syntax.Keyword || strings.HasPrefix(f.Text, "#!") && !f.IsString() {
		return strings.TrimLeft(f.Text, "#!:")
	}
	return ""
}
