package automata

import (
	"math/bits"

	"schemeslice/analysis/internal/digraph"
)

// A flood is the walker that needs no index: it follows every edge.
type flood struct {
	edges  *digraph.Index[Edge]
	levels []level
	agenda agenda
}

func newFlood(edges *digraph.Index[Edge]) *flood {
	return &flood{edges, make([]level, edges.Keys()), newAgenda(edges.Keys())}
}

func (f *flood) raise(state State, to level) {
	if to > f.levels[state] {
		f.levels[state] = to
		f.agenda.add(state)
	}
}

func (f *flood) spread() {
	edges, levels := *f.edges, f.levels
	for first, batch := f.agenda.take(); batch != 0; first, batch = f.agenda.take() {
		for ; batch != 0; batch &= batch - 1 {
			state := first + State(bits.TrailingZeros64(batch))
			passing := &passings[levels[state]]
			for _, edge := range edges.Of(state) {
				if passed := passing.through(edge.Label); passed == gated {
					f.raise(edge.To, throughGate(edge.Label, levels))
				} else if passed > levels[edge.To] {
					levels[edge.To] = passed
					f.agenda.add(edge.To)
				}
			}
		}
	}
}

// throughGate is the level that a gate passes on.
func throughGate(label Label, levels []level) level { return min(levels[label.other()], somePath) }

func (f *flood) onward(state State) []Edge {
	if f.levels[state] == everyPath {
		return nil
	}
	return f.edges.Of(state)
}

// An agenda holds the states whose edges are still to be followed. It gives them
// out from high to low, and then starts again from the top. A flood then reads the
// edges nearly in the order of memory, which is up to three times as fast as
// depth first.
type agenda struct {
	states stateSet
	// words marks the words of states that are not 0, and groups those of words.
	words, groups stateSet
	// group is the one that is being emptied.
	group int32
}

func newAgenda(states int) agenda {
	a := agenda{states: newStateSet(states + 1)}
	a.words = newStateSet(len(a.states))
	a.groups = newStateSet(len(a.words))
	return a
}

func (a *agenda) add(state State) {
	if a.states[state>>6] == 0 {
		a.words.add(state >> 6)
		a.groups.add(state >> 12)
	}
	a.states.add(state)
}

// take removes some of the 64 states from first on, or none if none are left.
func (a *agenda) take() (first State, batch uint64) {
	if a.words[a.group] == 0 && !a.nextGroup() {
		return 0, 0
	}
	word := a.group<<6 + highest(a.words[a.group])
	a.words[a.group] &^= 1 << (word & 63)
	batch, a.states[word] = a.states[word], 0
	return word << 6, batch
}

func (a *agenda) nextGroup() (found bool) {
	at, bit := int(a.group>>6), uint64(1)<<(a.group&63)
	a.groups[at] &^= bit
	rest := a.groups[at] & (bit - 1)
	for turns := 0; rest == 0; turns++ {
		if turns == len(a.groups) {
			return false
		}
		if at--; at < 0 {
			at = len(a.groups) - 1
		}
		rest = a.groups[at]
	}
	a.group = int32(at)<<6 + highest(rest)
	return true
}

// highest is the position of the highest bit of a word that is not 0.
func highest(word uint64) int32 { return int32(bits.Len64(word)) - 1 }
