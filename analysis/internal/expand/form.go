package expand

import (
	"math"
	"strings"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A form is a datum of the source, or one that a macro made.
type form struct {
	kind  syntax.Kind
	marks marks
	unit  ir.UnitID
	// size counts the data in the form, itself included.
	size  int32
	span  ir.Span
	text  string
	id    *identifier
	items []*form
	// tail is never a list: (a . (b)) is stored as (a b).
	tail *form
}

type marks uint16

const (
	// written marks a datum of the source. No other has a span or a unit.
	written marks = 1 << iota
	// pinned marks a datum whose shape matters, and pinnedInside one whose
	// contents do.
	pinned
	pinnedInside
	// argument marks a datum that a macro's pattern variable stood for.
	argument
	// classified marks a datum whose unit has its kind.
	classified
	// whole marks a datum that became an Opaque node.
	whole

	// The rest also mark every form around the datum that they describe.
	hasUnquote
	hasLoad
	// hasIrregular is for Shared and Broken data, whose shape is not known.
	hasIrregular
	inherited = hasUnquote | hasLoad | hasIrregular
)

func (f *form) has(m marks) bool { return f.marks&m != 0 }
func (f *form) isSymbol() bool   { return f.kind == syntax.Symbol }
func (f *form) isString() bool   { return f.kind == syntax.String }

// isList reports whether f is a proper list of at least n items.
func (f *form) isList(n int) bool {
	return f.kind == syntax.List && f.tail == nil && len(f.items) >= n
}

// isTuple reports whether f is a proper list of exactly n items.
func (f *form) isTuple(n int) bool { return f.isList(n) && len(f.items) == n }

// named reports whether f is a symbol with this spelling, however it is bound.
func (f *form) named(name string) bool { return f.isSymbol() && f.text == name }

// ownText is the text of f, in memory that does not keep the whole file's alive.
func (f *form) ownText() string {
	if f.isSymbol() {
		return f.text
	}
	return strings.Clone(f.text)
}

// head is the symbol that starts a list or broken form, or nil.
func (f *form) head() *form {
	if len(f.items) > 0 && f.items[0].isSymbol() && (f.kind == syntax.List || f.kind == syntax.Broken) {
		return f.items[0]
	}
	return nil
}

// headName is the spelling of the head, or "".
func (f *form) headName() string {
	if head := f.head(); head != nil {
		return head.text
	}
	return ""
}

// parts yields the items and then the tail.
func (f *form) parts(yield func(*form) bool) {
	for _, item := range f.items {
		if !yield(item) {
			return
		}
	}
	if f.tail != nil {
		yield(f.tail)
	}
}

// find is the first symbol in f with this spelling, or nil.
func (f *form) find(name string) *form {
	if f.named(name) {
		return f
	}
	for part := range f.parts {
		if found := part.find(name); found != nil {
			return found
		}
	}
	return nil
}

func all(forms []*form, test func(*form) bool) bool {
	for _, f := range forms {
		if !test(f) {
			return false
		}
	}
	return true
}

// convert copies a datum of a file, interning its symbols.
func (x *expander) convert(d *syntax.Datum, file int32, origin marks) *form {
	f := x.forms.one()
	*f = form{kind: d.Kind, marks: origin, size: 1, text: d.Text, span: ir.Span{File: file, Start: d.Start, End: d.End}}
	if d.Kind == syntax.Symbol {
		f.id = x.intern(d.Text)
		f.marks, f.text = origin|f.id.marks, f.id.name
		return f
	}
	if d.Kind == syntax.Shared || d.Kind == syntax.Broken {
		f.marks |= hasIrregular
	}
	if d.Kind == syntax.Bytevector {
		return f
	}
	f.items = x.formLists.take(len(d.Items))
	for i, item := range d.Items {
		f.items[i] = x.convert(item, file, origin)
	}
	if len(f.items) > 0 && f.items[0].span.Start == d.Start {
		// The head of 'x is a prefix, where no hole can stand.
		f.items[0].marks |= pinned
	}
	if d.Tail != nil {
		f.tail = x.convert(d.Tail, file, origin)
	}
	f.seal()
	return f
}

// compound makes a list or vector that is not in the source.
func (x *expander) compound(kind syntax.Kind, items []*form, tail *form) *form {
	if len(items) == 0 && tail != nil {
		return tail
	}
	f := x.forms.one()
	*f = form{kind: kind, items: items, tail: tail}
	f.seal()
	x.spend(allocationCost + len(f.items))
	x.limitSize(f)
	return f
}

// seal flattens a dotted list and sums up its parts.
func (f *form) seal() {
	if tail := f.tail; tail != nil && tail.kind == syntax.List {
		tail.pin()
		f.items = append(f.items[:len(f.items):len(f.items)], tail.items...)
		f.tail = tail.tail
	}
	size := 1
	for part := range f.parts {
		size = min(size+int(part.size), math.MaxInt32)
		f.marks |= part.marks & inherited
	}
	f.size = int32(size)
}

// symbol makes a symbol that is not in the source.
func (x *expander) symbol(id *identifier) *form {
	f := x.forms.one()
	*f = form{kind: syntax.Symbol, marks: id.marks, size: 1, text: id.name, id: id}
	return f
}
