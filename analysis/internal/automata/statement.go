package automata

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A statement is an automaton's problem, and what the nodes and objects stand for.
type statement struct {
	problem
	edges *digraph.Index[Edge]
	// popped lists, for each field, the states that its pops lead to.
	popped digraph.Index[State]
	// asked gives the query of each push, in the order of the edges, and askers counts
	// each query's pushes.
	asked, askers []int32
}

// noQuery is that of a push that meets no pop.
const noQuery = -1

// A nodeWalk gives the states as few nodes as it can. It visits only those that can
// have a pushed selector on the stack. Most of them just pass on one successor's
// set, or one field of it, and many have no set at all.
//
// It is depth first, so objects that share a set tend to get adjacent numbers.
type nodeWalk struct {
	*statement
	// nodeOf gives each state's node. It is NoNode if the set must stay empty, and
	// unvisited if no push asks for it.
	nodeOf []inclusion.Node
	// poppers lists the state of each object.
	poppers []State
	// latest gives each node's latest load, and previous each load's one before; or none.
	// They then do the same for queries.
	latest, previous []int32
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

const none = -1

// maxSearch is how many of a node's latest loads or queries are searched for the same
// one: enough for a pair or a record, and it keeps the search linear.
const maxSearch = 8

func stateProblem(edges *digraph.Index[Edge]) *statement {
	pushes := 0
	for _, edge := range edges.All() {
		if edge.Label.kind() == push {
			pushes++
		}
	}
	// Real programs have at most about a load, a flow and a query for each push.
	s := &statement{edges: edges, asked: make([]int32, 0, pushes), askers: make([]int32, 0, pushes)}
	s.loads, s.flows, s.queries = make([]load, 0, pushes), make([][2]inclusion.Node, 0, pushes), make([]field, 0, pushes)
	s.reset()
	w := nodeWalk{
		statement: s, nodeOf: slices.Repeat([]inclusion.Node{unvisited}, edges.Keys()),
		latest: make([]int32, 0, 2*pushes), previous: make([]int32, 0, pushes),
	}
	for _, edge := range edges.All() {
		if edge.Label.kind() == push {
			w.visit(edge.To)
		}
	}
	s.popped = digraph.NewIndex[State](2*len(w.poppers), 2*len(w.poppers))
	for _, state := range w.poppers {
		w.addFields(state)
	}
	for n := range w.latest {
		w.latest[n] = none
	}
	w.previous = w.previous[:0]
	for _, edge := range edges.All() {
		if edge.Label.kind() == push {
			s.asked = append(s.asked, w.query(w.nodeOf[edge.To], edge.Label.selector()))
		}
	}
	return s
}

func (w *nodeWalk) newNode() inclusion.Node {
	w.latest = digraph.Append(w.latest, none)
	w.nodes++
	return w.nodes - 1
}

func (w *nodeWalk) flow(from, to inclusion.Node) {
	w.flows = digraph.Append(w.flows, [2]inclusion.Node{from, to})
}

// loaded is a node that holds just one field of every object in base.
func (w *nodeWalk) loaded(base inclusion.Node, selector Selector) inclusion.Node {
	for at, searched := w.latest[base], 0; at != none && searched < maxSearch; at, searched = w.previous[at], searched+1 {
		if w.loads[at].selector == selector {
			return w.loads[at].dest
		}
	}
	dest := w.newNode()
	w.loads, w.previous = digraph.Append(w.loads, load{base, dest, selector}), digraph.Append(w.previous, w.latest[base])
	w.latest[base] = int32(len(w.loads) - 1)
	return dest
}

func (w *nodeWalk) query(node inclusion.Node, selector Selector) int32 {
	if node == inclusion.NoNode {
		return noQuery
	}
	for at, searched := w.latest[node], 0; at != none && searched < maxSearch; at, searched = w.previous[at], searched+1 {
		if w.queries[at].selector == selector {
			w.askers[at]++
			return at
		}
	}
	w.queries, w.askers = append(w.queries, field{selector, node}), append(w.askers, 1)
	w.previous, w.latest[node] = append(w.previous, w.latest[node]), int32(len(w.queries)-1)
	return w.latest[node]
}

// addFields gives the next object one field for each selector that its state pops.
func (w *nodeWalk) addFields(state State) {
	w.found = w.found[:0]
	for _, edge := range w.edges.Of(state) {
		if edge.Label.kind() == pop {
			w.found = append(w.found, edge)
		}
	}
	slices.SortStableFunc(w.found, compareLabels)
	for pops := w.found; len(pops) > 0; {
		first, node, joined := pops[0], inclusion.NoNode, false
		for ; len(pops) > 0 && pops[0].Label == first.Label; pops = pops[1:] {
			w.popped.Add(pops[0].To)
			switch next := w.nodeOf[pops[0].To]; {
			case next == inclusion.NoNode || next == node:
			case node == inclusion.NoNode:
				node = next
			default:
				if !joined {
					only := node
					node, joined = w.newNode(), true
					w.flow(only, node)
				}
				w.flow(next, node)
			}
		}
		w.fields.Add(field{first.Label.selector(), node})
		w.popped.NextKey()
	}
	w.fields.NextKey()
}

func (w *nodeWalk) visit(state State) {
	for w.roots = append(w.roots, state); len(w.roots) > 0; {
		root := w.roots[len(w.roots)-1]
		if w.roots = w.roots[:len(w.roots)-1]; w.nodeOf[root] == unvisited {
			w.enter(root)
		}
		for len(w.path) > 0 {
			w.advance()
		}
	}
}

func (w *nodeWalk) enter(state State) {
	w.nodeOf[state] = onPath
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
		switch w.nodeOf[edge.To] {
		case unvisited:
			w.enter(edge.To)
			return
		case inclusion.NoNode:
			continue
		case onPath:
			w.nodeOf[edge.To] = w.newNode()
		}
		source := w.nodeOf[edge.To]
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
	pops := false
	for _, edge := range edges {
		if edge.Label.kind() == pop {
			pops, w.roots = true, append(w.roots, edge.To)
		}
	}
	if w.nodeOf[state] == onPath {
		switch {
		case pops || len(sources) > 1:
			w.nodeOf[state] = w.newNode()
		case len(sources) == 1:
			w.nodeOf[state] = sources[0]
			return
		default:
			w.nodeOf[state] = inclusion.NoNode
		}
	}
	for _, source := range sources {
		w.flow(source, w.nodeOf[state])
	}
	if pops {
		w.homes, w.poppers = digraph.Append(w.homes, w.nodeOf[state]), digraph.Append(w.poppers, state)
	}
}
