package automata

import "schemeslice/analysis/internal/digraph"

// A Piece is a graph, with no gates, that can be placed anywhere in a larger one.
// Its edges lead to its own states or to its ports.
type Piece struct{ edges digraph.Index[Edge] }

// Port is the state that stands for a piece's n-th port.
func Port(n int32) State { return ^n }

// Piece gives the graph's states and edges as a piece.
func (g *Graph) Piece() *Piece { return &Piece{g.index()} }

// States counts a piece's own states.
func (p *Piece) States() int32 { return int32(p.edges.Keys()) }

// Placed is the number of a state of a piece that starts at first and has these ports.
func Placed(state, first State, ports []State) State {
	if state < 0 {
		return ports[^state]
	}
	return first + state
}

// A Placement says where a piece's ports lead.
type Placement struct {
	Piece *Piece
	Ports []State
}

// An Assembly is the automaton of a whole program, ready to be completed.
type Assembly struct{ edges digraph.Index[Edge] }

// Assemble lays pieces out one after another, after the states of a graph whose
// edges may lead into them.
func Assemble(g *Graph, placements ...Placement) *Assembly {
	states, edges := 0, 0
	for _, p := range placements {
		states, edges = states+p.Piece.edges.Keys(), edges+p.Piece.edges.Items()
	}
	a := &Assembly{g.edges.IndexWithRoom(int(g.states), states, edges)}
	for _, p := range placements {
		a.place(p)
	}
	return a
}

func (a *Assembly) place(p Placement) {
	first := State(a.edges.Keys())
	edges := a.edges.AddIndex(&p.Piece.edges)
	for i := range edges {
		edges[i].To = Placed(edges[i].To, first, p.Ports)
	}
}
