package automata

import "schemeslice/analysis/internal/inclusion"

// A nodeWalk gives a matcher's states as few nodes as it can. It visits only those
// that can have a pushed selector on the stack. Most of them just pass on the set
// of one successor, and many have none.
type nodeWalk struct {
	*matcher
	popping stateSet
	// roots lists states to be visited, and path those being visited.
	roots []State
	path  []walkFrame
}

type walkFrame struct {
	state State
	// edge counts the edges that are done, and source is the node that they led to
	// if the state has none of its own.
	edge   int32
	source inclusion.Node
}

// visitAll visits the states that ε and pop edges lead to from a root.
func (w *nodeWalk) visitAll(root State) {
	for w.roots = append(w.roots, root); len(w.roots) > 0; {
		root, w.roots = w.roots[len(w.roots)-1], w.roots[:len(w.roots)-1]
		if w.nodes[root] == unvisited {
			w.enter(root)
		}
		for len(w.path) > 0 {
			w.advance()
		}
	}
}

func (w *nodeWalk) enter(state State) {
	w.nodes[state] = onPath
	w.path = append(w.path, walkFrame{state: state, source: inclusion.NoNode})
}

// own is the node of a state on the path that cannot borrow one.
func (w *nodeWalk) own(state State) inclusion.Node {
	if w.nodes[state] == onPath {
		w.nodes[state] = w.solver.NewNode()
	}
	return w.nodes[state]
}

// advance goes through the edges of the last state of the path, until one leads to
// a new state or the state is done.
func (w *nodeWalk) advance() {
	top := &w.path[len(w.path)-1]
	for edges := w.edges.Of(top.state); int(top.edge) < len(edges); top.edge++ {
		switch edge := edges[top.edge]; edge.Label.kind() {
		case pop:
			w.popping.add(top.state)
			w.roots = append(w.roots, edge.To)
			w.own(top.state)
		case push:
			w.own(top.state)
		case Epsilon:
			if w.nodes[edge.To] == unvisited {
				w.enter(edge.To)
				return
			}
			if source := w.own(edge.To); top.source == inclusion.NoNode {
				top.source = source
			} else if source != top.source && source != inclusion.NoNode {
				w.solver.Flow(source, w.own(top.state))
			}
		}
	}
	if w.nodes[top.state] == onPath {
		w.nodes[top.state] = top.source
	} else if top.source != inclusion.NoNode {
		w.solver.Flow(top.source, w.nodes[top.state])
	}
	w.path = w.path[:len(w.path)-1]
}
