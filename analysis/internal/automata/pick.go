package automata

import (
	"slices"

	"schemeslice/analysis/internal/bitset"
)

// AnySelector stands in a criterion for every selector that is not hidden.
const AnySelector Selector = -2

// A Step is a transition of a criterion.
type Step struct {
	Selector Selector
	To       int32
}

// A Criterion is a prefix-closed set of paths: a nondeterministic automaton that
// starts in state 0 and accepts in every state. It names no hidden selector.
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

// A Reach is the answer to a pick: the demand on every state.
type Reach struct {
	automaton *Completing
	start     Start
	criterion Criterion
	levels    []Level
	// paired has, for each state of the criterion, the states paired with it. It
	// may lack those that have every path anyway.
	paired []bitset.Set
}

// Has reports whether a state has any demand: the paper's inSlice.
func (r *Reach) Has(state State) bool { return r.levels[state] != Unreached }

// Automaton is the one that was picked from.
func (r *Reach) Automaton() *Completing { return r.automaton }

// Pick intersects a criterion with the completing automaton, and floods from
// all that this meets. It is linear, with no fixpoint over demands.
func (c *Completing) Pick(start Start, criterion Criterion) *Reach {
	f := newFlood(&c.edges)
	paired := Walk(f, start, criterion)
	return &Reach{c, start, criterion, f.levels, paired}
}
