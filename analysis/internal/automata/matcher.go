package automata

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A matcher finds the pops that each push meets, as subset constraints. Its
// objects are the states that pop. A state's set holds those that it reaches
// with the stack unchanged, so a push is a load from its destination's set.
type matcher struct {
	edges  *digraph.Index[Edge]
	pushes digraph.Entries[Edge]
	solver *inclusion.Solver
	// nodes gives each state's node. It is NoNode if the set must stay empty, and
	// unvisited if no push asks for it.
	nodes []inclusion.Node
	// pops lists each object's pop edges, and fields what a load finds in it.
	pops   digraph.Index[Edge]
	fields digraph.Index[field]
	// overflowed lists the objects that inclusion.Top stands for, and topFields
	// joins their fields.
	overflowed []inclusion.Object
	topFields  map[Selector]inclusion.Node
}

type field struct {
	selector Selector
	node     inclusion.Node
}

func newMatcher(edges *digraph.Index[Edge], budget inclusion.Budget) *matcher {
	m := &matcher{edges: edges, topFields: map[Selector]inclusion.Node{}}
	m.pushes = edges.Filter(func(edge Edge) bool { return edge.Label.kind() == push })
	m.solver = inclusion.NewSolver(m, budget, len(m.pushes))
	m.assignNodes()
	m.fields = digraph.NewIndex[field](m.pops.Keys(), m.pops.Items())
	var fields []field
	for object := range inclusion.Object(m.pops.Keys()) {
		fields = m.appendFields(fields[:0], m.pops.Of(object))
		m.fields.AddKey(fields)
	}
	return m
}

// appendFields appends one field for each selector that is popped.
func (m *matcher) appendFields(fields []field, pops []Edge) []field {
	for len(pops) > 0 {
		first, node, joined := pops[0], inclusion.NoNode, false
		for ; len(pops) > 0 && pops[0].Label == first.Label; pops = pops[1:] {
			switch next := m.nodes[pops[0].To]; {
			case next == inclusion.NoNode || next == node:
			case node == inclusion.NoNode:
				node = next
			default:
				if !joined {
					only := node
					node, joined = m.solver.NewNode(), true
					m.solver.Flow(only, node)
				}
				m.solver.Flow(next, node)
			}
		}
		if node != inclusion.NoNode {
			fields = append(fields, field{first.Label.selector(), node})
		}
	}
	return fields
}

// Field implements inclusion.Client.
func (m *matcher) Field(object inclusion.Object, selector int32) inclusion.Node {
	if object == inclusion.Top {
		return m.topField(Selector(selector))
	}
	for _, f := range m.fields.Of(object) {
		if f.selector == Selector(selector) {
			return f.node
		}
	}
	return inclusion.NoNode
}

func (m *matcher) topField(selector Selector) inclusion.Node {
	node, known := m.topFields[selector]
	if !known {
		node = m.solver.NewNode()
		m.topFields[selector] = node
	}
	return node
}

// Overflow implements inclusion.Client.
func (m *matcher) Overflow(object inclusion.Object) {
	if object == inclusion.Top {
		return
	}
	m.overflowed = append(m.overflowed, object)
	for _, f := range m.fields.Of(object) {
		m.solver.Flow(f.node, m.topField(f.selector))
	}
}

// Arrive implements inclusion.Client; a matcher watches nothing.
func (m *matcher) Arrive(int32, inclusion.Object) {}
