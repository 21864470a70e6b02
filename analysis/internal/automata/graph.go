// Package automata works with automata over the paper's demand symbols. It
// knows nothing of Scheme.
//
// A demand string is read in the direction that demand travels, as operations
// on a stack that holds an access path: the paper's 0 and 1 push a selector,
// their barred forms pop it, and 2 clears the stack. An expression is in the
// slice when its state can be reached from the target's, starting with some
// path of the criterion on the stack.
//
// Languages holds function summaries in canonical form. Complete turns a whole
// program's Graph into its completing automaton, which answers picks.
package automata

import (
	"encoding/binary"

	"schemeslice/analysis/internal/digraph"
)

// A State is a state of an automaton.
type State = int32

// A Selector is a stack symbol.
type Selector int32

// NewSelector numbers a selector. A hidden one is no part of "everything".
func NewSelector(number int32, hidden bool) Selector {
	if hidden {
		return Selector(number<<1 | 1)
	}
	return Selector(number << 1)
}

// Number is the number that the selector was made with.
func (s Selector) Number() int32 { return int32(s >> 1) }

func (s Selector) hidden() bool { return s&1 != 0 }

// A Label is an operation on the stack: a kind in its low bits, and an operand.
type Label int32

const (
	// Epsilon leaves the stack alone.
	Epsilon Label = iota
	// Clear is the paper's 2: it leaves the empty path.
	Clear
	// All leaves every path of selectors that are not hidden. It abbreviates
	// Clear followed by any pushes.
	All
	push
	pop
	// gate is Clear, but only once the state in its operand has been reached.
	gate

	kindBits = 3
)

// Push is the paper's 0 or 1.
func Push(s Selector) Label { return Label(s)<<kindBits | push }

// Pop is the paper's barred 0 or 1.
func Pop(s Selector) Label { return Label(s)<<kindBits | pop }

// Gate is Clear once the other state has been reached too. It must be added in
// both directions, since either state may be reached first.
func Gate(other State) Label { return Label(other)<<kindBits | gate }

func (l Label) kind() Label        { return l & (1<<kindBits - 1) }
func (l Label) selector() Selector { return Selector(l >> kindBits) }

// IsGate reports whether Gate made the label.
func (l Label) IsGate() bool { return l.kind() == gate }

// Other is the state that a gate waits for.
func (l Label) Other() State { return State(l >> kindBits) }

// PopsVisible reports whether the label pops a selector that is not hidden.
func (l Label) PopsVisible() bool { return l.kind() == pop && !l.selector().hidden() }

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
