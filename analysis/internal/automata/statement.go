package automata

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A statement is an automaton's problem, and what the nodes and objects stand for.
type statement struct {
	*problem
	edges  *digraph.Index[Edge]
	pushes digraph.Entries[Edge]
	// nodes gives each state's node. It is NoNode if the set must stay empty, and
	// unvisited if no push asks for it.
	nodes []inclusion.Node
	// pops lists each object's pop edges.
	pops digraph.Index[Edge]
}

// A nodeWalk gives the states as few nodes as it can. It visits only those that can
// have a pushed selector on the stack. Most of them just pass on one successor's
// set, or one field of it, and many have no set at all.
//
// It is depth first, so objects that share a set tend to get adjacent numbers.
type nodeWalk struct {
	*statement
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

func stateProblem(edges *digraph.Index[Edge]) *statement {
	s := &statement{
		problem: &problem{homes: []inclusion.Node{inclusion.Top: inclusion.NoNode}}, edges: edges,
		pushes: edges.Filter(func(edge Edge) bool { return edge.Label.kind() == push }),
		nodes:  slices.Repeat([]inclusion.Node{unvisited}, edges.Keys()),
	}
	s.pops = digraph.NewIndex[Edge](len(s.pushes)/2, len(s.pushes))
	s.pops.NextKey()
	w := nodeWalk{statement: s}
	for _, pushed := range s.pushes {
		w.visit(pushed.Item.To)
	}
	s.fields = digraph.NewIndex[field](s.pops.Keys(), s.pops.Items())
	for object := range inclusion.Object(s.pops.Keys()) {
		s.addFields(s.pops.Of(object))
	}
	return s
}

// addFields gives the next object one field for each selector that it pops.
func (s *statement) addFields(pops []Edge) {
	for len(pops) > 0 {
		first, node, joined := pops[0], inclusion.NoNode, false
		for ; len(pops) > 0 && pops[0].Label == first.Label; pops = pops[1:] {
			switch next := s.nodes[pops[0].To]; {
			case next == inclusion.NoNode || next == node:
			case node == inclusion.NoNode:
				node = next
			default:
				if !joined {
					only := node
					node, joined = s.newNode(), true
					s.flow(only, node)
				}
				s.flow(next, node)
			}
		}
		if node != inclusion.NoNode {
			s.fields.Add(field{first.Label.selector(), node})
		}
	}
	s.fields.NextKey()
}

func (w *nodeWalk) visit(state State) {
	for w.roots = append(w.roots, state); len(w.roots) > 0; {
		root := w.roots[len(w.roots)-1]
		if w.roots = w.roots[:len(w.roots)-1]; w.nodes[root] == unvisited {
			w.enter(root)
		}
		for len(w.path) > 0 {
			w.advance()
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
		if !edge.Label.IsEpsilon() && edge.Label.kind() != push {
			continue
		}
		switch w.nodes[edge.To] {
		case unvisited:
			w.enter(edge.To)
			return
		case inclusion.NoNode:
			continue
		case onPath:
			w.nodes[edge.To] = w.newNode()
		}
		source := w.nodes[edge.To]
		if !edge.Label.IsEpsilon() {
			source = w.loaded(source, edge.Label.selector())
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
			w.nodes[state] = w.newNode()
		case len(sources) == 1:
			w.nodes[state] = sources[0]
			return
		default:
			w.nodes[state] = inclusion.NoNode
		}
	}
	for _, source := range sources {
		w.flow(source, w.nodes[state])
	}
	if len(w.found) > 0 {
		slices.SortStableFunc(w.found, compareLabels)
		w.homes = digraph.Append(w.homes, w.nodes[state])
		w.pops.AddKey(w.found)
	}
}
