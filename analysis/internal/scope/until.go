package scope

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A Run is the whole program, up to the last time that it evaluates a target. In
//
//	(define v (vector 3 1 2))
//	(sort! v)
//
// a pick on the vector form asks for its slots, and so for every write to them. But the
// value is seen when it is made, and the call can only come later.
type Run struct {
	*Program
	timeline *effects.Timeline
	end      effects.Time
}

// Until is nil if nothing is known to happen after all of some expressions.
func (p *Program) Until(observed []flat.ExprID) *Run {
	r := &Run{Program: p, timeline: p.states.Effects.Timeline}
	if r.timeline == nil || len(observed) == 0 {
		return nil
	}
	for _, id := range observed {
		r.end = max(r.end, r.timeline.Of(id).To)
	}
	if r.end == effects.Never {
		return nil
	}
	return r
}

func (r *Run) isLate(id flat.ExprID) bool { return r.timeline.Of(id).From > r.end }

// Overshoots reports whether a slice keeps a call, a write or unknown code that can only
// run after the target. Few do, and the others need no Restrict.
func (r *Run) Overshoots(keeps func(ir.UnitID) bool, target ir.UnitID, units []ir.Unit) bool {
	for _, id := range slices.Backward(r.timeline.Events) {
		if !r.isLate(id) {
			break
		}
		// The forms around the target end after it, and always stay.
		site := r.flat.Exprs[id].Site
		if u, t := &units[site], &units[target]; site != ir.NoUnit && keeps(site) && (u.File != t.File || t.Start < u.Start || u.End < t.End) {
			return true
		}
	}
	return false
}

// Restrict copies what a start can reach of an automaton, without the edges into late
// code. The states keep their numbers.
func (r *Run) Restrict(automaton *automata.Completing, start automata.Start) *automata.Completing {
	late, straddling := r.lateStates(automaton.States())
	takes := func(from automata.State, edge automata.Edge) bool {
		// A unit stands in for a jump that only keeps it, and other copies share the unit.
		if edge.To < r.states.Sink {
			return !late.Has(edge.To) || edge.Label.Reason() != automata.Jump || !straddling.Has(from)
		}
		return !late.Has(edge.To)
	}
	reached := bitset.New(automaton.States())
	for work := slices.Concat(start.Roots, start.Values); len(work) > 0; {
		from := work[len(work)-1]
		if work = work[:len(work)-1]; reached.Has(from) {
			continue
		}
		reached.Add(from)
		for _, edge := range automaton.Edges().Of(from) {
			if !reached.Has(edge.To) && takes(from, edge) {
				work = append(work, edge.To)
			}
		}
	}
	edges := digraph.NewIndex[automata.Edge](automaton.States(), 0)
	for from := range automata.State(automaton.States()) {
		if reached.Has(from) {
			for _, edge := range automaton.Edges().Of(from) {
				if takes(from, edge) {
					edges.Add(edge)
				}
			}
		}
		edges.NextKey()
	}
	return automata.Completed(edges)
}

// lateStates also gives the states of the functions that are running at the end.
func (r *Run) lateStates(count int) (late, straddling bitset.Set) {
	late, straddling = bitset.New(count), bitset.New(count)
	early := bitset.New(count)
	var sites, states []automata.State
	for function := range flat.FuncID(len(r.flat.Funcs)) {
		interval, once := r.timeline.Function(function)
		marked := late
		if interval.From <= r.end {
			if marked = straddling; !once || interval.To <= r.end {
				continue
			}
			for id := r.flat.Funcs[function].First; id <= r.flat.Funcs[function].Body; id++ {
				site := automata.State(r.flat.Exprs[id].Site)
				if !r.isLate(id) {
					early.Add(site)
					continue
				}
				sites, states = append(sites, site), r.states.AppendOperation(states[:0], id)
				for _, state := range states {
					late.Add(state)
				}
			}
		}
		for state, end := r.states.Range(function); state < end; state++ {
			marked.Add(state)
		}
	}
	for _, site := range sites {
		if !early.Has(site) {
			late.Add(site)
		}
	}
	return late, straddling
}
