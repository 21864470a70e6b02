package flat

import "schemeslice/analysis/internal/ir"

// Holders gives the expression that each is an operand of, or None.
func (p *Program) Holders() []ExprID {
	holders := make([]ExprID, len(p.Exprs))
	for id := range ExprID(len(p.Exprs)) {
		holders[id] = None
		for _, operand := range p.Operands(id) {
			holders[operand] = id
		}
	}
	return holders
}

// Unordered gives the operands of an expression, from first up to end, that may be
// evaluated in any order with the one at a position. Those before and after them are
// evaluated before and after, if at all.
func (p *Program) Unordered(holder ExprID, at int, units []ir.Unit) (first, end int) {
	operands := p.Operands(holder)
	if op := p.Exprs[holder].Op; op != If && op != Seq {
		return 0, len(operands)
	}
	if first, end = at, at+1; p.Exprs[holder].Op == Seq && p.isBinding(operands[at], units) {
		for first > 0 && p.isBinding(operands[first-1], units) {
			first--
		}
		for end < len(operands) && p.isBinding(operands[end], units) {
			end++
		}
	}
	return first, end
}

// isBinding reports whether an expression may be one of the bindings of a let. One
// that binds a lambda is a Seq that does nothing.
func (p *Program) isBinding(id ExprID, units []ir.Unit) bool {
	e, operands := &p.Exprs[id], p.Operands(id)
	if e.Op == Seq && len(operands) == 2 {
		made := p.Exprs[operands[0]].Op
		return made == Lambda || made == Seq && len(p.Operands(operands[0])) == 0
	}
	return e.Op == Define && (e.Unit == ir.NoUnit || units[e.Unit].Kind != ir.Definition)
}

// IsInert reports whether it cannot matter when an expression is evaluated.
func (p *Program) IsInert(id ExprID) bool {
	e := &p.Exprs[id]
	return e.Op == Const || e.Op == Lambda || e.Op == Ref && p.Vars[e.Arg].Fixed
}
