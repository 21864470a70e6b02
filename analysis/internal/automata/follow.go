package automata

import (
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
)

// Follow lists the states that a pick reaches by only some of the edges, and no gate.
func (c *Completing) Follow(start Start, criterion Criterion, follows func(Label) bool) []State {
	w := &partialWalk{edges: &c.edges, some: bitset.New(c.States()), every: bitset.New(c.States())}
	for label := range w.follows {
		w.follows[label] = !Label(label).IsGate() && follows(Label(label))
	}
	Walk(w, start, criterion)
	return w.reached
}

// Only is the automaton that Follow walks.
func (c *Completing) Only(follows func(Label) bool) *Completing {
	edges := digraph.NewIndex[Edge](c.States(), c.States())
	for state := range State(c.States()) {
		for _, edge := range c.edges.Of(state) {
			if !edge.Label.IsGate() && follows(edge.Label) {
				edges.Add(edge)
			}
		}
		edges.NextKey()
	}
	return Completed(edges)
}

// A partialWalk is the walker of Follow. It keeps to bits, since it seldom goes far.
type partialWalk struct {
	edges *digraph.Index[Edge]
	// follows goes by a label's low byte, which has its kind and its reason.
	follows       [256]bool
	some, every   bitset.Set
	reached, work []State
	onward        []Edge
}

func (w *partialWalk) Raise(state State, to Level) {
	switch {
	case to == Unreached || w.every.Has(state) || to == SomePath && w.some.Has(state):
		return
	case !w.some.Has(state):
		w.some.Add(state)
		w.reached = digraph.Append(w.reached, state)
	}
	if to == EveryPath {
		w.every.Add(state)
	}
	w.work = digraph.Append(w.work, state)
}

func (w *partialWalk) Spread() {
	for len(w.work) > 0 {
		state, level := w.work[len(w.work)-1], SomePath
		if w.work = w.work[:len(w.work)-1]; w.every.Has(state) {
			level = EveryPath
		}
		passing := PassingFrom(level)
		for _, edge := range w.edges.Of(state) {
			if w.follows[uint8(edge.Label)] {
				w.Raise(edge.To, passing.Through(edge.Label))
			}
		}
	}
}

func (w *partialWalk) Onward(state State) []Edge {
	if w.every.Has(state) {
		return nil
	}
	w.onward = w.onward[:0]
	for _, edge := range w.edges.Of(state) {
		if w.follows[uint8(edge.Label)] {
			w.onward = append(w.onward, edge)
		}
	}
	return w.onward
}

func (w *partialWalk) EmptySet() bitset.Set { return make(bitset.Set, len(w.some)) }
