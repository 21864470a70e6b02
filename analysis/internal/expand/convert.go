package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// The types of package tree are in nearly every signature here.
type (
	form       = tree.Form
	identifier = tree.Identifier
)

// convert copies a datum of a file, interning its symbols.
func (x *expander) convert(d *syntax.Datum, file int32, origin tree.Marks) *form {
	f := x.forms.One()
	*f = form{Kind: d.Kind, Marks: origin, Size: 1, Text: d.Text, Span: ir.Span{File: file, Start: d.Start, End: d.End}}
	if d.Fixed {
		f.Marks |= tree.Pinned
	}
	if d.Kind == syntax.Symbol {
		f.ID = x.intern(d.Text)
		f.Marks, f.Text = f.Marks|f.ID.Marks, f.ID.Name
		return f
	}
	if d.Kind == syntax.Shared || d.Kind == syntax.Broken || d.Kind == syntax.Structure {
		f.Marks |= tree.HasIrregular
	}
	if d.Kind == syntax.Bytevector {
		return f
	}
	f.Items = x.formLists.Take(len(d.Items))
	for i, item := range d.Items {
		f.Items[i] = x.convert(item, file, origin)
	}
	if len(f.Items) > 0 && f.Items[0].Span.Start == d.Start {
		// The head of 'x is a prefix, where no hole can stand.
		f.Items[0].Marks |= tree.Pinned
	}
	if d.Tail != nil {
		f.Tail = x.convert(d.Tail, file, origin)
	}
	f.Seal()
	return f
}

// compound makes a list or vector that is not in the source.
func (x *expander) compound(kind syntax.Kind, items []*form, tail *form) *form {
	if len(items) == 0 && tail != nil {
		return tail
	}
	f := x.forms.One()
	*f = form{Kind: kind, Items: items, Tail: tail}
	f.Seal()
	x.spend(allocationCost + len(f.Items))
	x.limitSize(f)
	return f
}

// symbol makes a symbol that is not in the source.
func (x *expander) symbol(id *identifier) *form {
	f := x.forms.One()
	*f = form{Kind: syntax.Symbol, Marks: id.Marks, Size: 1, Text: id.Name, ID: id}
	return f
}
