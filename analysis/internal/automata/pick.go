package automata

import (
	"context"
	"slices"
)

// AnySelector, in a criterion, is every selector that is not hidden.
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

// A level says how much is known to be demanded of a state.
type level uint8

const (
	unreached level = iota
	reached
	// reachedWithAll has every path on its stack, so it can pop anything.
	reachedWithAll
)

// A visit is a state of the product of a criterion and a completing automaton.
type visit struct{ state, criterion int32 }

// A Reach is the answer to a pick: the states that have some demand.
type Reach struct {
	automaton *Completing
	start     Start
	criterion Criterion
	levels    []level
	// product has, for each state of the criterion, the states paired with it.
	product []stateSet
	// flood and floodAll are the states still to leave at each level.
	flood, floodAll []State
}

// Has reports whether a state has any demand: the paper's inSlice.
func (r *Reach) Has(state State) bool { return r.levels[state] != unreached }

// Pick intersects a criterion with the completing automaton, and then follows
// the edges that do not pop. It is linear, with no fixpoint over demands.
func (c *Completing) Pick(start Start, criterion Criterion) *Reach {
	r := &Reach{
		automaton: c, start: start, criterion: criterion,
		levels: make([]level, c.edges.Keys()), product: make([]stateSet, len(criterion)),
	}
	for _, state := range start.Roots {
		r.reach(state)
	}
	r.intersect()
	r.spread()
	return r
}

func (r *Reach) reach(state State) {
	if r.levels[state] == unreached {
		r.levels[state] = reached
		r.flood = append(r.flood, state)
	}
}

func (r *Reach) reachWithAll(state State) {
	if r.levels[state] != reachedWithAll {
		r.levels[state] = reachedWithAll
		r.floodAll = append(r.floodAll, state)
	}
}

func (r *Reach) intersect() {
	var work []visit
	enter := func(state State, q int32) {
		if r.criterion.whole(q) {
			r.reachWithAll(state)
			return
		}
		if r.product[q] == nil {
			r.product[q] = make(stateSet, (len(r.levels)+63)>>6)
		}
		if !r.product[q].has(state) {
			r.product[q].add(state)
			r.reach(state)
			work = append(work, visit{state, q})
		}
	}
	for _, state := range r.start.Values {
		enter(state, 0)
	}
	for len(work) > 0 {
		at := work[len(work)-1]
		work = work[:len(work)-1]
		for _, edge := range r.automaton.edges.Of(at.state) {
			switch edge.Label.kind() {
			case Epsilon:
				enter(edge.To, at.criterion)
			case pop:
				for _, step := range r.criterion[at.criterion] {
					if step.matches(edge.Label.selector()) {
						enter(edge.To, step.To)
					}
				}
			}
		}
	}
}

func (r *Reach) spread() {
	for {
		var state State
		withAll := len(r.floodAll) > 0
		switch {
		case withAll:
			state, r.floodAll = r.floodAll[len(r.floodAll)-1], r.floodAll[:len(r.floodAll)-1]
		case len(r.flood) > 0:
			state, r.flood = r.flood[len(r.flood)-1], r.flood[:len(r.flood)-1]
			if r.levels[state] == reachedWithAll {
				continue
			}
		default:
			r.flood, r.floodAll = nil, nil
			return
		}
		for _, edge := range r.automaton.edges.Of(state) {
			switch r.after(edge.Label, withAll) {
			case reached:
				r.reach(edge.To)
			case reachedWithAll:
				r.reachWithAll(edge.To)
			case unreached:
			}
		}
	}
}

// after is the level that an edge passes on, apart from the criterion's paths.
func (r *Reach) after(label Label, withAll bool) level {
	switch label.kind() {
	case All:
		return reachedWithAll
	case Epsilon:
		if withAll {
			return reachedWithAll
		}
	case pop:
		if withAll && !label.selector().hidden() {
			return reachedWithAll
		}
		return unreached
	case gate:
		return min(r.levels[label.other()], reached)
	}
	return reached
}

// Simplify is the paper's non-incremental method. It makes the criterion part
// of the graph, as pushes, cancels pushes against pops, drops the pops that are
// left, and tests each state's language for emptiness. It takes the graph over.
// Selectors lists what AnySelector stands for.
func Simplify(ctx context.Context, g *Graph, start Start, criterion Criterion, selectors []Selector) (*Reach, error) {
	first := g.states
	for range criterion {
		start.Roots = append(slices.Clip(start.Roots), g.NewState())
	}
	for q, steps := range criterion {
		here := first + State(q)
		if criterion.whole(int32(q)) {
			g.Add(here, All, here)
			continue
		}
		for _, step := range steps {
			for _, selector := range selectors {
				if step.matches(selector) {
					g.Add(first+step.To, Push(selector), here)
				}
			}
		}
	}
	for _, state := range start.Values {
		g.Add(first, Epsilon, state)
	}
	simplified, err := Complete(ctx, g)
	if err != nil {
		return nil, err
	}
	return simplified.Pick(Start{Roots: start.Roots}, nil), nil
}
