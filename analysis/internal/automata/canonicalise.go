package automata

import (
	"slices"

	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
)

// A relation holds a set of states for each state.
type relation struct {
	width int
	words []uint64
}

func identityRelation(states int32) relation {
	r := relation{width: int(states+63) >> 6}
	r.words = make([]uint64, r.width*int(states))
	for state := range states {
		r.of(state).Add(state)
	}
	return r
}

func (r relation) of(state State) bitset.Set { return r.words[int(state)*r.width:][:r.width] }

// connect adds a pair to a transitive relation and keeps it transitive.
func (r relation) connect(from, to State) (added bool) {
	if r.of(from).Has(to) {
		return false
	}
	target := r.of(to)
	for rest := r.words; len(rest) > 0; rest = rest[r.width:] {
		if row := bitset.Set(rest[:r.width]); row.Has(from) {
			row.AddAll(target)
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
	everything map[State]bitset.Set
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
			reached := c.unchanged.of(pushed.Item.To)
			for _, popped := range pops {
				if popped.Item.Label.Cancels(pushed.Item.Label) && reached.Has(popped.Key) && c.unchanged.connect(pushed.Key, popped.Item.To) {
					changed = true
				}
			}
		}
	}

	c.unpopped = relation{c.unchanged.width, slices.Clone(c.unchanged.words)}
	for _, e := range g.edges {
		if kind := e.Item.Label.kind(); kind == All {
			for state := range c.afterAll(e.Item.To).All() {
				c.unpopped.connect(e.Key, state)
			}
		} else if kind != pop {
			c.unpopped.connect(e.Key, e.Item.To)
		}
	}
	return c
}

func (c *Canonical) afterAll(start State) bitset.Set {
	if reached, known := c.everything[start]; known {
		return reached
	}
	reached := slices.Clone(c.unchanged.of(start))
	for changed := true; changed; {
		changed = false
		for state := range reached.All() {
			for _, edge := range c.edges.Of(state) {
				if edge.Label.PopsVisible() && !reached.Has(edge.To) {
					reached.AddAll(c.unchanged.of(edge.To))
					changed = true
				}
			}
		}
	}
	if c.everything == nil {
		c.everything = map[State]bitset.Set{}
	}
	c.everything[start] = reached
	return reached
}
