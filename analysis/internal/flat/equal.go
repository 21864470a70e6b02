package flat

import (
	"maps"
	"slices"
)

// Equal reports whether two programs differ in nothing that an analysis reads.
// Names, layout, the values of numbers and strings, and the choice among like
// primitives are not in a Program at all.
func (p *Program) Equal(q *Program) bool {
	return slices.Equal(p.Exprs, q.Exprs) && slices.Equal(p.operands, q.operands) && slices.Equal(p.fields, q.fields) &&
		slices.Equal(p.Vars, q.Vars) && slices.Equal(p.Funcs, q.Funcs) && slices.Equal(p.Closures, q.Closures) &&
		slices.Equal(p.Forms, q.Forms) && slices.Equal(p.Open, q.Open) && maps.Equal(p.Originals, q.Originals) &&
		slices.Equal(p.Symbols, q.Symbols) && slices.Equal(p.Globals, q.Globals) && slices.Equal(p.Fields, q.Fields) && slices.Equal(p.Needs, q.Needs) &&
		p.Limited == q.Limited && p.Worst == q.Worst
}
