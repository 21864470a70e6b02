package automata

import (
	"iter"
	"math/bits"
	"slices"

	"schemeslice/analysis/internal/digraph"
)

type stateSet []uint64

func newStateSet(states int) stateSet { return make(stateSet, (states+63)>>6) }

func (s stateSet) has(state State) bool { return s[state>>6]&(1<<(state&63)) != 0 }
func (s stateSet) add(state State)      { s[state>>6] |= 1 << (state & 63) }

func (s stateSet) addAll(other stateSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s stateSet) all() iter.Seq[State] {
	return func(yield func(State) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(State(i<<6 | bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// A relation holds a set of states for each state.
type relation struct {
	width int
	words []uint64
}

func identityRelation(states int32) relation {
	r := relation{width: int(states+63) >> 6}
	r.words = make([]uint64, r.width*int(states))
	for state := range states {
		r.of(state).add(state)
	}
	return r
}

func (r relation) of(state State) stateSet { return r.words[int(state)*r.width:][:r.width] }

// connect adds a pair to a transitive relation and keeps it transitive.
func (r relation) connect(from, to State) (added bool) {
	if r.of(from).has(to) {
		return false
	}
	target := r.of(to)
	for rest := r.words; len(rest) > 0; rest = rest[r.width:] {
		if row := stateSet(rest[:r.width]); row.has(from) {
			row.addAll(target)
		}
	}
	return true
}

// A Canonical is a small graph in which every push has been cancelled against
// the pops that can follow it: the paper's function C, on automata.
type Canonical struct {
	edges digraph.Index[Edge]
	// unchanged relates states joined by a path that leaves the stack as it was,
	// and unpopped those joined by a path that can be taken with any stack.
	unchanged, unpopped relation
	// everything holds, for each state that All leads to, the states that it
	// reaches with the stack still holding every path.
	everything map[State]stateSet
}

// Canonicalise prepares a small graph for Languages.Between.
func Canonicalise(g *Graph) *Canonical {
	c := &Canonical{edges: g.index(), unchanged: identityRelation(g.states)}
	var pushes, pops digraph.Entries[Edge]
	for _, e := range g.edges {
		switch e.Item.Label.kind() {
		case Epsilon:
			c.unchanged.connect(e.Key, e.Item.To)
		case push:
			pushes = append(pushes, e)
		case pop:
			pops = append(pops, e)
		}
	}
	for changed := len(pops) > 0; changed; {
		changed = false
		for _, pushed := range pushes {
			wanted, reached := Pop(pushed.Item.Label.selector()), c.unchanged.of(pushed.Item.To)
			for _, popped := range pops {
				if popped.Item.Label == wanted && reached.has(popped.Key) && c.unchanged.connect(pushed.Key, popped.Item.To) {
					changed = true
				}
			}
		}
	}

	c.unpopped = relation{c.unchanged.width, slices.Clone(c.unchanged.words)}
	for _, e := range g.edges {
		if kind := e.Item.Label.kind(); kind == All {
			for state := range c.afterAll(e.Item.To).all() {
				c.unpopped.connect(e.Key, state)
			}
		} else if kind != pop {
			c.unpopped.connect(e.Key, e.Item.To)
		}
	}
	return c
}

func (c *Canonical) afterAll(start State) stateSet {
	if reached, known := c.everything[start]; known {
		return reached
	}
	reached := slices.Clone(c.unchanged.of(start))
	for changed := true; changed; {
		changed = false
		for state := range reached.all() {
			for _, edge := range c.edges.Of(state) {
				if edge.Label.kind() == pop && !edge.Label.selector().hidden() && !reached.has(edge.To) {
					reached.addAll(c.unchanged.of(edge.To))
					changed = true
				}
			}
		}
	}
	if c.everything == nil {
		c.everything = map[State]stateSet{}
	}
	c.everything[start] = reached
	return reached
}
