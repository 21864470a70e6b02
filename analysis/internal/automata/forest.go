package automata

import (
	"math/bits"

	"schemeslice/analysis/internal/digraph"
)

// A forest lays the states out so that a flood is mostly filling ranges of bits.
//
// States are numbered in depth-first order over the edges that any demand can
// take. To reach a state is then to reach a range, its subtree, and only the
// edges that leave the subtree are left to follow, one after another in memory.
type forest struct {
	// position gives each state's number, and end that of the first state that is
	// not in the subtree at a position.
	position, end []int32
	// exits lists, by position, where the edges outside the forest lead. A negative
	// one is the complement of an index into conditional.
	exits digraph.Index[int32]
	// conditional holds the edges that are gates or All.
	conditional []Edge
}

func (l Label) floods() bool { return l.kind() != pop && l.kind() != gate }

// Arrange makes later picks several times faster, for the cost of a few picks.
// It must not run at the same time as one.
func (c *Completing) Arrange() {
	count := int32(c.edges.Keys())
	f := &forest{position: make([]int32, count), end: make([]int32, count)}
	order := f.number(&c.edges)
	f.exits = digraph.NewIndex[int32](int(count), c.edges.Items()/2)
	for at, state := range order {
		for _, edge := range c.edges.Of(state) {
			switch to := f.position[edge.To]; {
			case edge.Label.kind() == pop:
			case edge.Label.kind() == gate || edge.Label == All:
				f.exits.Add(^int32(len(f.conditional)))
				f.conditional = append(f.conditional, edge)
			case to < int32(at) || to >= f.end[at]:
				f.exits.Add(to)
			}
		}
		f.exits.NextKey()
	}
	c.forest = f
}

func (f *forest) number(edges *digraph.Index[Edge]) (order []State) {
	type frame struct {
		position int32
		rest     []Edge
	}
	order = make([]State, 0, len(f.position))
	seen := newStateSet(len(f.position))
	var path []frame
	enter := func(state State) {
		seen.add(state)
		f.position[state] = int32(len(order))
		path, order = append(path, frame{int32(len(order)), edges.Of(state)}), append(order, state)
	}
	// An expression has a higher number than its operands, so it becomes their root.
	for root := State(len(f.position)) - 1; root >= 0; root-- {
		if !seen.has(root) {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.rest) == 0 {
				f.end[top.position], path = int32(len(order)), path[:len(path)-1]
				continue
			}
			edge := top.rest[0]
			if top.rest = top.rest[1:]; edge.Label.floods() && !seen.has(edge.To) {
				enter(edge.To)
			}
		}
	}
	return order
}

// fill reaches the subtree at a position, skipping the parts already reached.
func (r *Reach) fill(f *forest, root int32) {
	for from, end := root, f.end[root]; from < end; {
		until := r.reached.fillGap(from, end)
		for _, to := range f.exits.Between(from, until) {
			if to < 0 {
				r.follow(f.conditional[^to])
			} else if !r.reached.has(to) {
				r.flood = digraph.Append(r.flood, to)
			}
		}
		if from = until; from < end {
			from = f.end[from]
		}
	}
}

// fillGap adds the states from start up to the first that is in the set, or to
// end, and says where it stopped.
func (s stateSet) fillGap(start, end State) State {
	for start < end {
		word := &s[start>>6]
		run := min(State(bits.TrailingZeros64(*word>>(start&63))), 64-start&63, end-start)
		if run == 0 {
			break
		}
		*word |= (1<<run - 1) << (start & 63)
		start += run
	}
	return start
}
