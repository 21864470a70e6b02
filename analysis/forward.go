package analysis

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/ir"
)

// Forward dims the code that the target cannot affect. It is the converse of
// Slice: an expression or variable stays if a slice on all of it would need the
// target, and so does the text around it.
func (p *Program) Forward(ctx context.Context, target Target) (*Slice, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	sources := p.automaton.Sources(p.influences(target))
	kept, affected := make(unitSet, len(p.units)), make(unitSet, len(p.units))
	keep := func(unit ir.UnitID) {
		for ; unit != ir.NoUnit && !kept[unit]; unit = p.units[unit].Parent {
			kept[unit] = true
		}
	}
	keep(target.unit)
	var start automata.Start
	for _, entry := range p.preorder {
		start.Values, start.Roots = start.Values[:0], start.Roots[:0]
		switch unit := &p.units[entry.unit]; {
		case unit.Kind == ir.Declaration || unit.File == 0 && target.kind == exportsTarget:
			keep(entry.unit)
		case unit.Kind == ir.Name:
			p.addTarget(&start, variableTarget, entry.unit)
		default:
			p.addTarget(&start, expressionTarget, entry.unit)
		}
		if span := p.span(entry.unit); span.File == 0 && target.Start <= span.Start && span.End <= target.End {
			keep(entry.unit)
		}
		if affected[entry.unit] = sources.Reaches(start); affected[entry.unit] {
			keep(entry.unit)
		}
	}
	p.keepLabels(kept)
	whole, err := ParseCriterion("all")
	s := p.newSlice(target, whole, p.inPreorder(kept))
	s.affected = affected
	return s, err
}

// influences lists the states whose being reached means that the target is needed.
func (p *Program) influences(target Target) []automata.State {
	if target.kind != resultTarget {
		return []automata.State{automata.State(target.unit)}
	}
	var states []automata.State
	for function := range p.functions(target.unit) {
		states = append(states, p.states.OfValue(p.facts.Program.Funcs[function].Body)...)
	}
	return states
}

// keepLabels keeps what a reader needs to make sense of an affected form: the
// name that it defines, its operator, and whatever is pinned to it.
func (p *Program) keepLabels(kept unitSet) {
	for _, entry := range p.preorder {
		unit := &p.units[entry.unit]
		if unit.Parent == ir.NoUnit || !kept[unit.Parent] {
			continue
		}
		parent, first := &p.units[unit.Parent], p.children.Of(int32(unit.Parent))[0] == entry.unit
		isOperator := parent.Kind == ir.Expression && unit.Start == parent.Start+1 && len(p.children.Of(int32(entry.unit))) == 0
		if unit.Pinned || first && (isOperator || parent.Kind == ir.Definition && unit.Kind == ir.Name) {
			kept[entry.unit] = true
		}
	}
}
