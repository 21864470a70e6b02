package pick

import (
	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
)

// sliceForward adds what a target affects to what the slice keeps. It is the converse of a
// backward slice: a unit stays if a slice on all of it would need the target.
func (s *Slice) sliceForward(target analysed.Target, call *oneCall) {
	p := s.Program
	isAffected := p.affectedInProgram
	if call != nil {
		isAffected = call.affected
	}
	s.Affected = isAffected(target)
	kept := make(outline.UnitSet, len(p.Units))
	for _, entry := range p.Preorder {
		unit := &p.Units[entry.Unit]
		inTarget := unit.File == 0 && (target.Kind == analysed.ExportsTarget || target.Start <= int(unit.Start) && int(unit.End) <= target.End)
		if inTarget || entry.Unit == target.Unit || unit.Kind == ir.Declaration || s.Affected[entry.Unit] {
			for id := entry.Unit; id != ir.NoUnit && !kept[id]; id = p.Units[id].Parent {
				kept[id] = true
			}
		}
	}
	p.keepLabels(kept)
	if s.Kept = p.InPreorder(kept); s.Reach != nil {
		s.Kept.Places.AddAll(s.Needed.Places)
		s.Kept = p.KeptAt(s.Kept.Places)
	} else {
		s.Criterion = criterion.All()
	}
}

// startOfUnit sets start to that of a pick on a unit.
func (p *Picker) startOfUnit(start *automata.Start, unit ir.UnitID) {
	start.Values, start.Roots = start.Values[:0], start.Roots[:0]
	switch p.Units[unit].Kind {
	case ir.Declaration:
	case ir.Name:
		p.AddTarget(start, analysed.VariableTarget, unit)
	default:
		p.AddTarget(start, analysed.ExpressionTarget, unit)
	}
}

func (p *Picker) affectedInProgram(target analysed.Target) outline.UnitSet {
	sources, affected := p.Automaton.Sources(p.influences(target)), make(outline.UnitSet, len(p.Units))
	var start automata.Start
	for _, entry := range p.Preorder {
		if p.Units[entry.Unit].File != 0 || target.Kind != analysed.ExportsTarget {
			p.startOfUnit(&start, entry.Unit)
			affected[entry.Unit] = sources.Reaches(start)
		}
	}
	return affected
}

// affected makes one cut from all that the call may run, and walks it backwards.
func (c *oneCall) affected(target analysed.Target) outline.UnitSet {
	p, whole, follows := c.program, c.Whole(), c.Follows()
	program := p.Facts.Program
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
				p.States.AddValue(startOf(e.Unit), p.ValueOf(id))
				if e.Op == flat.Define {
					p.States.AddVariable(startOf(program.Vars[e.Arg].Unit), e.Arg)
				}
			}
		}
		for v := f.Params; function != flat.TopLevel && !f.Library && (v < f.Params+f.Arity || v == f.Rest); v++ {
			p.States.AddVariable(startOf(program.Vars[v].Unit), v)
		}
	}
	delete(starts, ir.NoUnit)
	var all automata.Start
	for _, start := range starts {
		all.Values, all.Roots = append(all.Values, start.Values...), append(all.Roots, start.Roots...)
	}
	cut, affected := whole.Cut(p.Automaton, all), make(outline.UnitSet, len(p.Units))
	sources := cut.Automaton.Sources(cut.Nodes(p.influences(target)))
	for unit, start := range starts {
		affected[unit] = sources.Reaches(cut.Enter(*start))
	}
	return affected
}

// influences lists the states whose being reached means that the target is needed.
func (p *Picker) influences(target analysed.Target) []automata.State {
	if target.Kind != analysed.ResultTarget {
		return []automata.State{automata.State(target.Unit)}
	}
	var states []automata.State
	for function := range p.Functions(target.Unit) {
		states = append(states, p.States.OfValue(p.Facts.Program.Funcs[function].Body)...)
	}
	return states
}

// keepLabels keeps what a reader needs to make sense of an affected form: the
// name that it defines, its operator, and whatever is pinned to it.
func (p *Picker) keepLabels(kept outline.UnitSet) {
	for _, entry := range p.Preorder {
		unit := &p.Units[entry.Unit]
		if unit.Parent == ir.NoUnit || !kept[unit.Parent] {
			continue
		}
		parent, first := &p.Units[unit.Parent], p.Children.Of(int32(unit.Parent))[0] == entry.Unit
		if unit.Pinned || p.IsOperator(entry.Unit) || first && parent.Kind == ir.Definition && unit.Kind == ir.Name {
			kept[entry.Unit] = true
		}
	}
}
