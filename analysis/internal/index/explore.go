package index

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
)

// An explorer walks regions. Building an index, it explores those of the hubs; in
// a pick, those of the states where demand starts.
type explorer struct {
	*Index
	levels []automata.Level
	// trail lists the states in the order that they were raised, up to twice each.
	// Those before explored have been dealt with.
	trail    []automata.State
	explored int

	// What was found: the vertices of hubs, and the bits of watched states and gates.
	vertices, bits []int32
}

func newExplorer(x *Index) *explorer {
	return &explorer{Index: x, levels: make([]automata.Level, x.edges.Keys())}
}

func (s *explorer) Raise(state automata.State, to automata.Level) {
	if to > s.levels[state] {
		s.levels[state] = to
		s.trail = digraph.Append(s.trail, state)
	}
}

// pass goes through a state, even if it is a hub.
func (s *explorer) pass(state automata.State, at automata.Level) {
	if int(state) < len(s.places) {
		s.bits = digraph.Append(s.bits, s.places[state])
	}
	levels, passing := s.levels, automata.PassingFrom(at)
	for _, edge := range s.edges.Of(state) {
		if passed := passing.Through(edge.Label); passed <= levels[edge.To] {
			continue
		} else if passed == automata.Gated {
			s.meetGate(gateEdge{state, edge.Label.Other(), edge.To})
		} else {
			levels[edge.To] = passed
			s.trail = digraph.Append(s.trail, edge.To)
		}
	}
}

func (s *explorer) meetGate(edge gateEdge) {
	bit := s.gateBits[edge]
	if s.bits = append(s.bits, bit); edge.from == edge.other {
		s.bits = append(s.bits, bit^1)
	}
}

// explore finishes the regions of the states raised so far. It gives what was found
// since the last call, in lists that last until the explorer is next used.
func (s *explorer) explore() (vertices, bits []int32) {
	for ; s.explored < len(s.trail); s.explored++ {
		if state := s.trail[s.explored]; s.hubs.Has(state) {
			s.vertices = digraph.Append(s.vertices, vertexOf(s.hubs.number(state), s.levels[state]))
		} else {
			s.pass(state, s.levels[state])
		}
	}
	vertices, bits, s.vertices, s.bits = s.vertices, s.bits, s.vertices[:0], s.bits[:0]
	return vertices, bits
}

// reset forgets all that was explored, in time that depends only on that.
func (s *explorer) reset() {
	for _, state := range s.trail {
		s.levels[state] = automata.Unreached
	}
	s.trail, s.explored = s.trail[:0], 0
}
