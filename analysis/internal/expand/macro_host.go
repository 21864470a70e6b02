package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

// A macroHost is the rules.Host for one use of a macro.
type macroHost struct {
	x     *expander
	macro *macro
}

func (h *macroHost) Spend(cost int) bool    { return h.x.spend(cost) }
func (h *macroHost) Capture(argument *form) { argument.Marks |= tree.Argument }
func (h *macroHost) Room(count int) []*form { return h.x.formLists.Take(count)[:0] }

func (h *macroHost) IsLiteral(name *form, literal *identifier) bool {
	if name.Named(literal.Name) {
		return h.x.resolveLiteral(name) == h.x.resolveIn(literal, h.macro.env)
	}
	return h.x.resolve(name) == h.x.resolveIn(literal, h.macro.env)
}

func (h *macroHost) Alias(name *identifier) *form {
	h.x.spend(2 * allocationCost)
	id := h.x.newIdentifier(name.Name)
	id.Marks, id.Base, id.Origin = name.Marks, name, &h.macro.env
	return h.x.symbol(id)
}

func (h *macroHost) Constant(kind syntax.Kind, text string) *form {
	f := h.x.forms.One()
	*f = form{Kind: kind, Size: 1, Text: text}
	return f
}

func (h *macroHost) Compound(kind syntax.Kind, items []*form, tail *form) *form {
	return h.x.compound(kind, items, tail)
}

func (h *macroHost) Plain(name string) *form { return h.x.derivedName(name) }

func (h *macroHost) Fresh() *form {
	h.x.spend(2 * allocationCost)
	return h.x.symbol(h.x.newIdentifier("temporary"))
}
