package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/naming"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// This file expands the calls of procedures that have no model. Unlike a macro's,
// their operands are expressions, so only the call itself need be opaque:
//
//	(thread (lambda () …))  is  (let ((operand (lambda () …))) (thread operand))

// isUnmodelled reports whether a name is that of such a procedure of the system's.
func (x *expander) isUnmodelled(b *binding) bool {
	return b.meaning == unknownName && b.free && x.config.Procedure != nil && x.config.Procedure(b.id.Name)
}

// opaqueCall is opaque for a form that is known to be a call.
func (x *expander) opaqueCall(f *form, why cause) *ir.Node {
	// Names and constants stay in place, since the guesses at effects go by them.
	isCode := func(item *form) bool { return item.Kind == syntax.List && x.keywordOf(item) != "quote" }
	configures := x.depth == 0 && naming.Configures(f.HeadName(), true)
	if f.Tail != nil || x.config.WorstCase || configures || !slices.ContainsFunc(f.Items, isCode) {
		return x.opaque(f, why)
	}
	items, values := slices.Clone(f.Items), make([]*ir.Node, len(f.Items))
	for i, item := range items {
		if isCode(item) {
			values[i] = x.expression(item)
		}
	}
	defer x.closeTo(x.open())
	var steps []*ir.Node
	for i, value := range values {
		if value != nil {
			items[i] = x.coreName("operand")
			steps = append(steps, x.define(x.bind(items[i]), value))
		}
	}
	return x.seq(append(steps, x.opaque(x.compound(syntax.List, items, nil), why))...)
}
