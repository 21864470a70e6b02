package scope

import (
	"iter"
	"math/bits"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
)

// marks holds what a cut knows of each state. Most cuts are tiny, so it makes pages on
// first use. A few take half of the automaton, so it goes through states in the order
// of memory, which on a compiler is three times as fast as depth first.
type marks struct {
	pages []*page
	// busy holds the pages that have a state waiting.
	busy bitset.Set
}

const pageSize = 64

type page struct {
	marks   [pageSize]mark
	waiting uint64
}

type mark struct {
	// first is the state's node in its lowest context. Those in the others follow it.
	first automata.State
	// some has the contexts in which the state has any demand, every those in which it has
	// every path, and risen those whose edges are still to be followed.
	some, every, risen contexts
	// popped has the contexts in which a pop into the state was reached, and matched
	// the highest level that a Matched edge has brought to it.
	popped  contexts
	matched automata.Level
}

// node is that of the state in a context that it has.
func (m *mark) node(in context) automata.State {
	return m.first + automata.State(bits.OnesCount8(m.some&(1<<in-1)))
}

func (m *mark) level(in context) automata.Level {
	return automata.SomePath + automata.Level(m.every>>in&1)
}

func lowest(set contexts) context { return context(bits.TrailingZeros8(set)) }

func newMarks(states int) marks {
	count := states/pageSize + 1
	return marks{make([]*page, count), bitset.New(count)}
}

func (m *marks) of(state automata.State) *mark {
	p := &m.pages[uint32(state)/pageSize]
	if *p == nil {
		*p = new(page)
	}
	return &(*p).marks[uint32(state)%pageSize]
}

var unmarked mark

// peek is of, for reading alone.
func (m *marks) peek(state automata.State) *mark {
	if p := m.pages[uint32(state)/pageSize]; p != nil {
		return &p.marks[uint32(state)%pageSize]
	}
	return &unmarked
}

func (m *marks) raise(state automata.State, in contexts, level automata.Level) {
	// A push finds its cells by its Matched edges, so only a whole value need go on.
	if level != automata.EveryPath {
		in &^= inBefore
	}
	if level == automata.Unreached || in == 0 {
		return
	}
	at := m.of(state)
	risen := in &^ at.some
	if level == automata.EveryPath {
		risen, at.every = in&^at.every, at.every|in
	}
	if risen != 0 {
		at.some, at.risen = at.some|in, at.risen|risen
		m.pages[state/pageSize].waiting |= 1 << (state % pageSize)
		m.busy.Add(state / pageSize)
	}
}

// drain visits each state that has risen, and those that rise meanwhile.
func (m *marks) drain(visit func(automata.State, context, automata.Level)) {
	for again := true; again; {
		again = false
		for i := range slices.Backward(m.busy) {
			for ; m.busy[i] != 0; again = true {
				bit := bitset.Highest(m.busy[i])
				m.drainPage(int32(i)<<6+bit, visit)
				m.busy[i] &^= 1 << bit
			}
		}
	}
}

func (m *marks) drainPage(number int32, visit func(automata.State, context, automata.Level)) {
	for p := m.pages[number]; p.waiting != 0; {
		i := bitset.Highest(p.waiting)
		at, risen := &p.marks[i], p.marks[i].risen
		for p.waiting, at.risen = p.waiting&^(1<<i), 0; risen != 0; risen &= risen - 1 {
			visit(number*pageSize+i, lowest(risen), at.level(lowest(risen)))
		}
	}
}

// all lists the states that have any demand, in order.
func (m *marks) all() iter.Seq2[automata.State, *mark] {
	return func(yield func(automata.State, *mark) bool) {
		for number, p := range m.pages {
			for i := 0; p != nil && i < pageSize; i++ {
				if p.marks[i].some != 0 && !yield(automata.State(number*pageSize+i), &p.marks[i]) {
					return
				}
			}
		}
	}
}
