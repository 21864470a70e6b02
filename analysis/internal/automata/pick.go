package automata

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
)

// AnySelector stands in a criterion for every selector that is not hidden.
const AnySelector Selector = -2

// A Step is a transition of a criterion.
type Step struct {
	Selector Selector
	To       int32
}

// A Criterion is a prefix-closed set of paths: a nondeterministic automaton that
// starts in state 0 and accepts in every state.
type Criterion [][]Step

func (c Criterion) whole(state int32) bool {
	return slices.Contains(c[state], Step{AnySelector, state})
}

func (s Step) matches(selector Selector) bool {
	return s.Selector == selector || s.Selector == AnySelector && !selector.hidden()
}

// A Start says where demand enters a graph.
type Start struct {
	// Values get the criterion's paths, and Roots only the empty one.
	Values, Roots []State
}

// A visit is a state of the product of a criterion and a completing automaton.
type visit struct{ state, criterion int32 }

// A Reach is the answer to a pick: the states that have some demand.
type Reach struct {
	automaton *Completing
	start     Start
	criterion Criterion
	// reached holds the places of the states with any demand.
	reached stateSet
	// withAll holds the states with every path on their stack, which can pop anything.
	withAll stateSet
	// product has, for each state of the criterion, the states paired with it.
	product []stateSet
	// flood lists places, and floodAll states, whose edges are still to be followed.
	flood, floodAll []int32
}

// place is a state's position in the forest, if there is one.
func (r *Reach) place(state State) int32 {
	if f := r.automaton.forest; f != nil {
		return f.position[state]
	}
	return state
}

// Has reports whether a state has any demand: the paper's inSlice.
func (r *Reach) Has(state State) bool { return r.reached.has(r.place(state)) }

// Pick intersects a criterion with the completing automaton, and then follows
// the edges that do not pop. It is linear, with no fixpoint over demands.
func (c *Completing) Pick(start Start, criterion Criterion) *Reach {
	r := &Reach{
		automaton: c, start: start, criterion: criterion,
		reached: newStateSet(c.edges.Keys()), withAll: newStateSet(c.edges.Keys()), product: make([]stateSet, len(criterion)),
	}
	for _, state := range start.Roots {
		r.reach(state)
	}
	r.intersect()
	for len(r.flood)+len(r.floodAll) > 0 {
		r.spread()
		r.spreadAll()
	}
	r.flood, r.floodAll = nil, nil
	return r
}

func (r *Reach) reach(state State) {
	if place := r.place(state); !r.reached.has(place) {
		r.flood = digraph.Append(r.flood, place)
	}
}

// pair adds a state to those paired with some state of the criterion.
func pair(paired stateSet, work []State, state State) []State {
	if paired.has(state) {
		return work
	}
	paired.add(state)
	return digraph.Append(work, state)
}

func (r *Reach) reachWithAll(state State) {
	r.reach(state)
	r.floodAll = pair(r.withAll, r.floodAll, state)
}

// intersect walks the product. The flood follows ε-edges too, so it need only
// hear of the states that a pop leads to.
func (r *Reach) intersect() {
	var work []visit
	enter := func(state State, q int32) {
		if r.product[q] == nil && r.criterion.whole(q) {
			r.reachWithAll(state)
		} else {
			work = append(work, visit{state, q})
		}
	}
	for _, state := range r.start.Values {
		enter(state, 0)
	}
	var closure []State
	for len(work) > 0 {
		at := work[len(work)-1]
		work = work[:len(work)-1]
		if r.product[at.criterion] == nil {
			r.product[at.criterion] = newStateSet(r.automaton.edges.Keys())
		}
		r.reach(at.state)
		paired := r.product[at.criterion]
		for closure = pair(paired, closure, at.state); len(closure) > 0; {
			state := closure[len(closure)-1]
			closure = closure[:len(closure)-1]
			for _, edge := range r.automaton.edges.Of(state) {
				if edge.Label == Epsilon {
					closure = pair(paired, closure, edge.To)
				} else if edge.Label.kind() == pop {
					for _, step := range r.criterion[at.criterion] {
						if step.matches(edge.Label.selector()) {
							enter(edge.To, step.To)
						}
					}
				}
			}
		}
	}
}

// spreadAll intersects "every path" with the completing automaton.
func (r *Reach) spreadAll() {
	for len(r.floodAll) > 0 {
		state := r.floodAll[len(r.floodAll)-1]
		r.floodAll = r.floodAll[:len(r.floodAll)-1]
		for _, edge := range r.automaton.edges.Of(state) {
			if edge.Label == Epsilon {
				r.floodAll = pair(r.withAll, r.floodAll, edge.To)
			} else if edge.Label.keepsAll() && !r.withAll.has(edge.To) {
				r.reachWithAll(edge.To)
			}
		}
	}
}

// keepsAll reports whether a stack with every path on it still has after the label.
func (l Label) keepsAll() bool { return l == Epsilon || l.kind() == pop && !l.selector().hidden() }

// spread follows the edges that any demand can take.
func (r *Reach) spread() {
	for len(r.flood) > 0 {
		place := r.flood[len(r.flood)-1]
		if r.flood = r.flood[:len(r.flood)-1]; r.reached.has(place) {
			continue
		}
		if f := r.automaton.forest; f != nil {
			r.fill(f, place)
			continue
		}
		r.reached.add(place)
		for _, edge := range r.automaton.edges.Of(place) {
			r.follow(edge)
		}
	}
}

func (r *Reach) follow(edge Edge) {
	if edge.Label == All {
		r.reachWithAll(edge.To)
	} else if r.passes(edge.Label) {
		r.reach(edge.To)
	}
}

// passes reports whether any demand at all gets through a label.
func (r *Reach) passes(label Label) bool {
	return label.floods() || label.kind() == gate && r.Has(label.other())
}
