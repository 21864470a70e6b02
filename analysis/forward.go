package analysis

import (
	"context"
	"sync"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// Forward dims the code that the target cannot affect. It is the converse of
// Slice: an expression or variable stays if a slice on all of it would need the
// target, and so does the text around it.
func (p *Program) Forward(ctx context.Context, target Target) (*Slice, error) {
	return p.Pick(ctx, Query{Target: target, Direction: Forward})
}

// sliceForward adds what a target affects to what the slice keeps.
func (s *Slice) sliceForward(target Target, call *oneCall) {
	p := s.program
	isAffected := p.affectedInProgram
	if call != nil {
		isAffected = call.affected
	}
	s.affected = isAffected(target)
	kept := make(unitSet, len(p.units))
	for _, entry := range p.preorder {
		unit := &p.units[entry.unit]
		inTarget := unit.File == 0 && (target.kind == exportsTarget || target.Start <= int(unit.Start) && int(unit.End) <= target.End)
		if inTarget || entry.unit == target.unit || unit.Kind == ir.Declaration || s.affected[entry.unit] {
			for id := entry.unit; id != ir.NoUnit && !kept[id]; id = p.units[id].Parent {
				kept[id] = true
			}
		}
	}
	p.keepLabels(kept)
	if s.kept = p.inPreorder(kept); s.reach != nil {
		s.kept.places.AddAll(s.needed.places)
		s.kept = p.keptAt(s.kept.places)
	} else {
		s.Criterion = wholeCriterion()
	}
}

// wholeCriterion is "all", which always parses.
var wholeCriterion = sync.OnceValue(func() Criterion {
	whole, _ := ParseCriterion("all")
	return whole
})

// startOfUnit sets start to that of a pick on a unit.
func (p *Program) startOfUnit(start *automata.Start, unit ir.UnitID) {
	start.Values, start.Roots = start.Values[:0], start.Roots[:0]
	switch p.units[unit].Kind {
	case ir.Declaration:
	case ir.Name:
		p.addTarget(start, variableTarget, unit)
	default:
		p.addTarget(start, expressionTarget, unit)
	}
}

func (p *Program) affectedInProgram(target Target) unitSet {
	sources, affected := p.automaton.Sources(p.influences(target)), make(unitSet, len(p.units))
	var start automata.Start
	for _, entry := range p.preorder {
		if p.units[entry.unit].File != 0 || target.kind != exportsTarget {
			p.startOfUnit(&start, entry.unit)
			affected[entry.unit] = sources.Reaches(start)
		}
	}
	return affected
}

// affected makes one cut from all that the call may run, and walks it backwards.
func (c *oneCall) affected(target Target) unitSet {
	p, whole, follows := c.program, c.Whole(), c.Follows()
	program := p.facts.Program
	starts := map[ir.UnitID]*automata.Start{}
	startOf := func(unit ir.UnitID) *automata.Start {
		if starts[unit] == nil {
			starts[unit] = &automata.Start{Roots: []automata.State{automata.State(unit)}}
		}
		return starts[unit]
	}
	for _, function := range whole.Functions() {
		f := &program.Funcs[function]
		for id := f.First; id <= f.Body && !f.Library; id++ {
			if e := &program.Exprs[id]; follows(id) {
				p.states.AddValue(startOf(e.Unit), p.valueOf(id))
				if e.Op == flat.Define {
					p.states.AddVariable(startOf(program.Vars[e.Arg].Unit), e.Arg)
				}
			}
		}
		for v := f.Params; function != flat.TopLevel && !f.Library && (v < f.Params+f.Arity || v == f.Rest); v++ {
			p.states.AddVariable(startOf(program.Vars[v].Unit), v)
		}
	}
	delete(starts, ir.NoUnit)
	var all automata.Start
	for _, start := range starts {
		all.Values, all.Roots = append(all.Values, start.Values...), append(all.Roots, start.Roots...)
	}
	cut, affected := whole.Cut(p.automaton, all), make(unitSet, len(p.units))
	sources := cut.Automaton.Sources(cut.Nodes(p.influences(target)))
	for unit, start := range starts {
		affected[unit] = sources.Reaches(cut.Enter(*start))
	}
	return affected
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
		if unit.Pinned || p.isOperator(entry.unit) || first && parent.Kind == ir.Definition && unit.Kind == ir.Name {
			kept[entry.unit] = true
		}
	}
}

// isOperator reports whether a unit is the f of (f x).
func (o *outline) isOperator(id ir.UnitID) bool {
	unit := &o.units[id]
	parent := &o.units[unit.Parent]
	return unit.Parent != ir.NoUnit && parent.Kind == ir.Expression && unit.Start == parent.Start+1 && len(o.children.Of(int32(id))) == 0
}
