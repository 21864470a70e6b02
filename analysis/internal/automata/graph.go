package automata

import (
	"encoding/binary"

	"schemeslice/analysis/internal/digraph"
)

// A State is a state of an automaton.
type State = int32

// An Edge leads to a state.
type Edge struct {
	Label Label
	To    State
}

// A Graph is a nondeterministic automaton with no fixed start or final states.
type Graph struct {
	states int32
	edges  digraph.Entries[Edge]
}

// NewGraph makes a graph with that many states and room for that many edges.
func NewGraph(states, edges int) *Graph {
	return &Graph{int32(states), make(digraph.Entries[Edge], 0, edges)}
}

// Reset leaves the graph with that many states and no edges, and keeps its room.
func (g *Graph) Reset(states int) { g.states, g.edges = int32(states), g.edges[:0] }

// NewState adds a state.
func (g *Graph) NewState() State {
	g.states++
	return g.states - 1
}

// States counts the states.
func (g *Graph) States() State { return g.states }

// Add adds an edge.
func (g *Graph) Add(from State, label Label, to State) { g.edges.Add(from, Edge{label, to}) }

func (g *Graph) index() digraph.Index[Edge] { return g.edges.Index(int(g.states)) }

// KeyOf spells a list of states as a key for a map.
func KeyOf(states []State) string {
	var key []byte
	for _, state := range states {
		key = binary.AppendUvarint(key, uint64(state))
	}
	return string(key)
}
