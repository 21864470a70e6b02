package automata

import (
	"math/bits"
	"slices"

	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
)

// A flood is the walker that needs no index: it follows every edge.
//
// It finishes one page of states before it turns to the next lower page that has
// work, and starts again from the top after the last. So it reads the edges nearly
// in the order of memory, which is up to three times as fast as depth first.
type flood struct {
	edges  *digraph.Index[Edge]
	levels []Level
	// waiting holds the states whose edges are still to be followed, and pages
	// the pages that have any.
	waiting, pages bitset.Set
}

// pageBits makes pages of 4,096 states, whose edges fit the processor's own cache.
const pageBits = 12

func newFlood(edges *digraph.Index[Edge]) *flood {
	pages := edges.Keys()>>pageBits + 1
	return &flood{edges, make([]Level, edges.Keys()), bitset.New(pages << pageBits), bitset.New(pages)}
}

func (f *flood) Raise(state State, to Level) {
	if to > f.levels[state] {
		f.levels[state] = to
		f.postpone(state)
	}
}

func (f *flood) postpone(state State) {
	f.waiting.Add(state)
	f.pages.Add(state >> pageBits)
}

func (f *flood) Spread() {
	var work []State
	for busy := true; busy; {
		busy = false
		for i := range slices.Backward(f.pages) {
			for below := ^uint64(0); f.pages[i]&below != 0; busy = true {
				bit := bitset.Highest(f.pages[i] & below)
				below = 1<<bit - 1
				f.pages[i] &^= 1 << bit
				work = f.finish(int32(i)<<6+bit, work[:0])
			}
		}
	}
}

// finish follows the edges of a page until none of its states is waiting. It gives
// back the list that it worked in.
func (f *flood) finish(page int32, work []State) []State {
	for word := page << pageBits >> 6; word < (page+1)<<pageBits>>6; word++ {
		for ; f.waiting[word] != 0; f.waiting[word] &= f.waiting[word] - 1 {
			work = append(work, word<<6+State(bits.TrailingZeros64(f.waiting[word])))
		}
	}
	edges, levels := *f.edges, f.levels
	for i := 0; i < len(work); i++ {
		passing := PassingFrom(levels[work[i]])
		for _, edge := range edges.Of(work[i]) {
			passed := passing.Through(edge.Label)
			if passed == Gated {
				passed = min(levels[edge.Label.Other()], SomePath)
			}
			if passed <= levels[edge.To] {
				continue
			}
			if levels[edge.To] = passed; edge.To>>pageBits == page {
				work = append(work, edge.To)
			} else {
				f.postpone(edge.To)
			}
		}
	}
	return work
}

func (f *flood) Onward(state State) []Edge {
	if f.levels[state] == EveryPath {
		return nil
	}
	return f.edges.Of(state)
}

func (f *flood) EmptySet() bitset.Set { return bitset.New(len(f.levels)) }
