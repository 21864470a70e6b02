package analysed

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// Start is where demand enters the automaton for a target.
func (p *Program) Start(target Target) automata.Start {
	start := p.States.NewStart()
	p.AddTarget(&start, target.Kind, target.Unit)
	return start
}

// AddTarget adds to a start.
func (p *Program) AddTarget(start *automata.Start, kind TargetKind, unit ir.UnitID) {
	start.Roots = append(start.Roots, automata.State(unit))
	switch kind {
	case ExportsTarget:
		p.States.AddExports(start)
		for _, macro := range p.Offered {
			start.Roots = append(start.Roots, automata.State(macro))
		}
	case ExpressionTarget:
		for _, id := range p.CopiesOf(unit) {
			p.States.AddValue(start, p.ValueOf(id))
		}
		if p.Units[unit].Kind == ir.Expression {
			for _, closure := range p.Copies.Lambdas.Of(int32(unit)) {
				p.States.AddClosure(start, closure)
			}
		}
	case ResultTarget:
		for function := range p.Functions(unit) {
			p.States.AddResult(start, function)
		}
		for _, v := range p.Copies.Variables.Of(int32(unit)) {
			p.States.AddBinding(start, v)
		}
	case VariableTarget:
		for _, v := range p.Copies.Variables.Of(int32(unit)) {
			p.States.AddVariable(start, v)
		}
	}
}

// CopiesOf lists the copies of an expression that may run. If none may, it lists them all,
// and the expression is sliced as if it ran.
func (p *Program) CopiesOf(unit ir.UnitID) []flat.ExprID {
	copies := p.Copies.Exprs.Of(int32(unit))
	if !slices.ContainsFunc(copies, p.States.Effects.Dead) || p.CannotRun(unit) {
		return copies
	}
	return slices.DeleteFunc(slices.Clone(copies), p.States.Effects.Dead)
}

// CannotRun reports whether constants rule out every copy of an expression.
func (p *Program) CannotRun(unit ir.UnitID) bool {
	copies := p.Copies.Exprs.Of(int32(unit))
	return len(copies) > 0 && !slices.ContainsFunc(copies, func(id flat.ExprID) bool { return !p.States.Effects.Dead(id) })
}

// ValueOf is the expression itself or, for a repeated definition, its new value.
func (p *Program) ValueOf(id flat.ExprID) flat.ExprID {
	if e := &p.Facts.Program.Exprs[id]; e.Op == flat.Set && p.Units[e.Unit].Kind == ir.Definition {
		return p.Facts.Program.Operands(id)[0]
	}
	return id
}

// Entry gives the start and the paths of a pick. The output criterion ignores the target.
// An accessor that the program lacks gives a *criterion.Error.
func (p *Program) Entry(target Target, c *criterion.Criterion) (automata.Start, automata.Criterion, error) {
	if c.IsOutput() {
		start := p.States.NewStart()
		p.States.AddOutput(&start)
		return start, wholeValue, nil
	}
	paths, err := p.PathsFor(c, EveryValue)
	return p.Start(target), paths, err
}

// ValueStates lists the states of a unit's value, and the values that it can have.
func (p *Program) ValueStates(unit ir.UnitID) (states []automata.State, values Shape) {
	values = Shape{}
	for _, id := range p.Copies.Exprs.Of(int32(unit)) {
		states = append(states, p.States.OfValue(id)...)
		values.add(p.Facts.Values(id))
	}
	for _, v := range p.Copies.Variables.Of(int32(unit)) {
		states = append(states, p.States.OfVariable(v)...)
		values.add(p.Facts.VariableValues(v))
	}
	return states, values
}
