package automata

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"

	"schemeslice/analysis/internal/digraph"
)

type stateSet []uint64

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

// A subset is a state of the deterministic automaton. After its first push or
// clear a canonical string may only push.
type subset struct {
	states  stateSet
	pushing bool
}

type move struct {
	label Label
	to    stateSet
}

// moves lists, in label order, where the canonical strings go from a subset.
func (c *Canonical) moves(from subset) []move {
	var moves []move
	add := func(label Label, to stateSet) {
		i, found := slices.BinarySearchFunc(moves, label, func(m move, l Label) int { return cmp.Compare(m.label, l) })
		if found {
			moves[i].to.addAll(to)
		} else {
			moves = slices.Insert(moves, i, move{label, slices.Clone(to)})
		}
	}
	beforeClear := make(stateSet, len(from.states))
	for state := range from.states.all() {
		if !from.pushing {
			beforeClear.addAll(c.unpopped.of(state))
		}
		for _, edge := range c.edges.Of(state) {
			if kind := edge.Label.kind(); kind == push || kind == pop && !from.pushing {
				add(edge.Label, c.unchanged.of(edge.To))
			}
		}
	}
	for state := range beforeClear.all() {
		for _, edge := range c.edges.Of(state) {
			switch edge.Label {
			case Clear:
				add(Clear, c.unchanged.of(edge.To))
			case All:
				add(All, c.afterAll(edge.To))
			}
		}
	}
	return moves
}

// maxSubsets stops the subset construction, which can be exponential. Summaries
// that minimise to a usable size stay far below it.
const maxSubsets = 400

func (c *Canonical) determinise(start, final State) (automaton dfa, ok bool) {
	subsets := []subset{{states: c.unchanged.of(start)}}
	numbers := map[string]State{string(subsets[0].appendKey(nil)): 0}
	var key []byte
	for i := 0; i < len(subsets); i++ {
		if i == maxSubsets {
			return nil, false
		}
		moves := c.moves(subsets[i])
		state := dfaState{make([]Edge, len(moves)), subsets[i].states.has(final)}
		for j, m := range moves {
			next := subset{m.to, m.label.kind() != pop}
			key = next.appendKey(key[:0])
			number, known := numbers[string(key)]
			if !known {
				number = State(len(subsets))
				numbers[string(key)] = number
				subsets = append(subsets, next)
			}
			state.edges[j] = Edge{m.label, number}
		}
		automaton = append(automaton, state)
	}
	return automaton, true
}

func (s subset) appendKey(key []byte) []byte {
	for _, word := range s.states {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	if s.pushing {
		key = append(key, 1)
	}
	return key
}

// Between is the language of the paths from one state to another.
func (t *Languages) Between(c *Canonical, start, final State) Language {
	automaton, ok := c.determinise(start, final)
	if ok {
		if automaton = automaton.minimise(); len(automaton) <= t.maxStates {
			return t.intern(automaton)
		}
	}
	t.Widenings++
	if ok {
		if widened, fits := automaton.widen(t.maxStates); fits {
			return t.intern(widened)
		}
	}
	return t.intern(c.anyOrder())
}
