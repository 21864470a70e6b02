package automata

import "slices"

// A Demand is the set of paths that a pick asks of some states. It is explored
// one selector at a time, by walking back to where each selector was pushed.
type Demand struct {
	reach *Reach
	// Whole reports that every path is demanded.
	Whole bool
	// A path's first selector was either pushed, by one of the states in pushed, or
	// is the criterion's, by one of the steps.
	pushed map[Selector][]State
	steps  []Step
}

// Demand is the demand on a set of states.
func (r *Reach) Demand(states []State) Demand { return r.demand(states, nil) }

func (r *Reach) demand(states []State, criterionStates []int32) Demand {
	d := Demand{reach: r, pushed: map[Selector][]State{}}
	seen := map[State]bool{}
	asked := make([]bool, len(r.criterion))
	for _, q := range criterionStates {
		asked[q] = true
	}
	for work := slices.Clone(states); len(work) > 0; {
		state := work[len(work)-1]
		if work = work[:len(work)-1]; seen[state] || !r.Has(state) {
			continue
		}
		if seen[state] = true; r.levels[state] == EveryPath {
			return Demand{reach: r, Whole: true}
		}
		for q, paired := range r.paired {
			asked[q] = asked[q] || paired != nil && paired.Has(state)
		}
		for _, edge := range r.automaton.predecessors(state) {
			if edge.Label.IsEpsilon() || edge.Label.kind() == push && edge.Label.selector().isTag() {
				work = append(work, edge.To)
			} else if edge.Label.kind() == push && r.Has(edge.To) {
				selector := edge.Label.selector().plain()
				d.pushed[selector] = append(d.pushed[selector], edge.To)
			}
		}
	}
	for q, steps := range r.criterion {
		if asked[q] {
			d.Whole = d.Whole || r.criterion.whole(int32(q))
			d.steps = append(d.steps, steps...)
		}
	}
	return d
}

// IsPushed reports whether the program asks for a part, and not just the criterion.
func (d Demand) IsPushed(selector Selector) bool { return len(d.pushed[selector]) > 0 }

// Part is the demand on one part of the value, if there is any.
func (d Demand) Part(selector Selector) (part Demand, demanded bool) {
	if d.Whole {
		return d, !selector.hidden()
	}
	var next []int32
	for _, step := range d.steps {
		if step.matches(selector) {
			next = append(next, step.To)
		}
	}
	if len(next) == 0 && len(d.pushed[selector]) == 0 {
		return Demand{}, false
	}
	return d.reach.demand(d.pushed[selector], next), true
}
