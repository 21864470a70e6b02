package analysis

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A Step is an expression and the demand on it, in words: "needed: the car of
// every element", "needed: only its length", "not needed".
type Step struct {
	Span
	Demand string
}

const noExpressionHere = "there is no expression here"

// explainedAt is the innermost unit at an offset that has a demand of its own.
func (p *Program) explainedAt(file, offset int) ir.UnitID {
	unit := p.unitAt(file, offset)
	for unit != ir.NoUnit && !isRegion(p.units[unit].Kind) {
		unit = p.units[unit].Parent
	}
	return unit
}

// DemandAt describes the innermost expression or name at an offset of a file.
func (s *Slice) DemandAt(file, offset int) (step Step, ok bool) {
	unit := s.program.explainedAt(file, offset)
	if unit == ir.NoUnit {
		return Step{}, false
	}
	return s.step(unit), true
}

// valueStates lists the states of a unit's value, and the values that it can have.
func (p *Program) valueStates(unit ir.UnitID) (states []automata.State, values shape) {
	values = shape{}
	for _, id := range p.copies.exprs.Of(int32(unit)) {
		states = append(states, p.states.OfValue(id)...)
		values.add(p.facts.Values(id))
	}
	for _, v := range p.copies.variables.Of(int32(unit)) {
		states = append(states, p.states.OfVariable(v)...)
		values.add(p.facts.VariableValues(v))
	}
	return states, values
}

func (s *Slice) step(unit ir.UnitID) Step {
	return Step{s.program.span(unit), s.demandOn(unit)}
}

func (s *Slice) demandOn(unit ir.UnitID) string {
	p, kept := s.program, s.kept.Has(int32(unit))
	switch {
	case s.reach == nil && s.affected[unit]:
		return "may be affected"
	case s.reach == nil:
		return "not affected"
	case !kept:
		return "not needed"
	}
	states, values := p.valueStates(unit)
	copies := p.copies.exprs.Of(int32(unit))
	if len(copies) > 0 && slices.Contains([]flat.Op{flat.Set, flat.Put}, p.facts.Program.Exprs[copies[0]].Op) {
		return "needed: its effect"
	}
	if !slices.ContainsFunc(states, s.reach().Has) {
		if p.units[unit].Kind == ir.Expression && len(copies) > 0 {
			return "needed: only to be run"
		}
		return "needed: kept code uses it"
	}
	switch kinds := p.kindsOf(values); {
	case kinds == ir.Procedure:
		return "needed: the procedure"
	case kinds&^(ir.Atoms|ir.String|ir.Bytevector) == 0:
		return "needed: its value"
	}
	return "needed: " + p.describe(s.reach().Demand(states))
}

// Why is a shortest chain from the target to the kept expression at an offset.
// The error is an *Error when nothing is kept there.
func (s *Slice) Why(file, offset int) ([]Step, error) {
	p, here := s.program, Span{file, offset, offset}
	unit := p.explainedAt(file, offset)
	switch {
	case file < 0 || file >= len(p.files):
		return nil, p.files[0].errorAt(Span{}, "that file is not part of the program")
	case s.reach == nil:
		return nil, p.files[file].errorAt(here, "only a backward slice has a chain of demands")
	case unit == ir.NoUnit:
		return nil, p.files[file].errorAt(here, noExpressionHere)
	case !s.kept.Has(int32(unit)):
		return nil, p.files[file].errorAt(here, "this is dimmed: the slice does not need it")
	}
	units := s.chainTo(unit)
	steps := make([]Step, len(units))
	for i, u := range units {
		steps[i] = s.step(u)
	}
	if s.Target.kind == resultTarget {
		steps[0] = Step{s.Target.Span, "needed: " + s.Criterion.String() + " of its result"}
	}
	return steps, nil
}

// chainTo lists the units that demand goes through from the target to a kept one.
func (s *Slice) chainTo(unit ir.UnitID) (units []ir.UnitID) {
	p := s.program
	// A demand on its value is a better reason than being around something kept.
	goals, _ := p.valueStates(unit)
	if !slices.ContainsFunc(goals, s.reach().Has) {
		goals = []automata.State{automata.State(unit)}
	}
	listed := map[ir.UnitID]bool{ir.NoUnit: true}
	list := func(next ir.UnitID) {
		if !listed[next] {
			listed[next], units = true, append(units, next)
		}
	}
	list(s.Target.unit)
	for _, state := range s.reach().Path(goals) {
		if source := p.states.Source(state); source != unit && isRegion(p.units[source].Kind) {
			list(source)
		}
	}
	list(unit)
	return units
}
