package automata

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A nodeWalk gives a matcher's states as few nodes as it can. It visits only those
// that can have a pushed selector on the stack. Most of them just pass on one
// successor's set, or one field of it, and many have no set at all.
//
// It is depth first, so objects that share a set tend to get adjacent numbers.
type nodeWalk struct {
	*matcher
	// roots lists states to be visited, and path those being visited.
	roots []State
	path  []walkFrame
	// sources holds what flows into each state of the path, one after another.
	sources []inclusion.Node
	found   []Edge
}

type walkFrame struct {
	state State
	// edge counts the edges that are done, and sources is where the state's start.
	edge, sources int32
}

// These stand in for the node of a state that has none yet.
const (
	unvisited = inclusion.NoNode - 1 - iota
	onPath
)

func (m *matcher) assignNodes() {
	m.nodes = slices.Repeat([]inclusion.Node{unvisited}, m.edges.Keys())
	m.pops = digraph.NewIndex[Edge](len(m.pushes)/2, len(m.pushes))
	// The first object is inclusion.Top.
	m.pops.NextKey()
	w := nodeWalk{matcher: m}
	for _, pushed := range m.pushes {
		for w.roots = append(w.roots, pushed.Item.To); len(w.roots) > 0; {
			root := w.roots[len(w.roots)-1]
			if w.roots = w.roots[:len(w.roots)-1]; m.nodes[root] == unvisited {
				w.enter(root)
			}
			for len(w.path) > 0 {
				w.advance()
			}
		}
	}
}

func (w *nodeWalk) enter(state State) {
	w.nodes[state] = onPath
	w.path = append(w.path, walkFrame{state: state, sources: int32(len(w.sources))})
}

// advance goes through the edges of the last state of the path, until one leads to
// a new state or the state is done.
func (w *nodeWalk) advance() {
	top := &w.path[len(w.path)-1]
	edges := w.edges.Of(top.state)
	for ; int(top.edge) < len(edges); top.edge++ {
		edge := edges[top.edge]
		if edge.Label != Epsilon && edge.Label.kind() != push {
			continue
		}
		switch w.nodes[edge.To] {
		case unvisited:
			w.enter(edge.To)
			return
		case inclusion.NoNode:
			continue
		case onPath:
			w.nodes[edge.To] = w.solver.NewNode()
		}
		source := w.nodes[edge.To]
		if edge.Label != Epsilon {
			source = w.solver.Loaded(source, int32(edge.Label.selector()))
		}
		if int(top.sources) == len(w.sources) || w.sources[top.sources] != source {
			w.sources = append(w.sources, source)
		}
	}
	w.finish(top.state, edges, w.sources[top.sources:])
	w.sources, w.path = w.sources[:top.sources], w.path[:len(w.path)-1]
}

func (w *nodeWalk) finish(state State, edges []Edge, sources []inclusion.Node) {
	w.found = w.found[:0]
	for _, edge := range edges {
		if edge.Label.kind() == pop {
			w.found, w.roots = append(w.found, edge), append(w.roots, edge.To)
		}
	}
	if w.nodes[state] == onPath {
		switch {
		case len(w.found) > 0 || len(sources) > 1:
			w.nodes[state] = w.solver.NewNode()
		case len(sources) == 1:
			w.nodes[state] = sources[0]
			return
		default:
			w.nodes[state] = inclusion.NoNode
		}
	}
	for _, source := range sources {
		w.solver.Flow(source, w.nodes[state])
	}
	if len(w.found) > 0 {
		slices.SortStableFunc(w.found, compareLabels)
		w.solver.Add(w.nodes[state], inclusion.Object(w.pops.Keys()))
		w.pops.AddKey(w.found)
	}
}
