package automata

import (
	"slices"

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
	// objects gives each object's state.
	objects []State
	joined  map[[2]int32]inclusion.Node
	// overflowed lists the objects that overflowObject stands for.
	overflowed []inclusion.Object
}

// overflowObject stands for the members of all sets that overran the budget.
const overflowObject inclusion.Object = 0

const (
	unvisited = inclusion.NoNode - 1 - iota
	onPath
)

func newMatcher(edges *digraph.Index[Edge], budget inclusion.Budget) *matcher {
	m := &matcher{
		edges: edges, nodes: slices.Repeat([]inclusion.Node{unvisited}, edges.Keys()),
		joined: map[[2]int32]inclusion.Node{}, objects: []State{-1},
	}
	m.pushes = edges.Filter(func(edge Edge) bool { return edge.Label.kind() == push })
	m.solver = inclusion.NewSolver(m, overflowObject, budget, len(m.pushes))
	w := nodeWalk{matcher: m, popping: newStateSet(edges.Keys())}
	for _, pushed := range m.pushes {
		w.visitAll(pushed.Item.To)
	}
	for state := range w.popping.all() {
		m.solver.Add(m.nodes[state], inclusion.Object(len(m.objects)))
		m.objects = digraph.Append(m.objects, state)
	}
	for _, pushed := range m.pushes {
		if base, dest := m.nodes[pushed.Item.To], m.nodes[pushed.Key]; base != inclusion.NoNode && dest != unvisited {
			m.solver.Load(base, int32(pushed.Item.Label.selector()), dest)
		}
	}
	return m
}

// edgesOf lists the edges of an object's state, its pops among them.
func (m *matcher) edgesOf(object inclusion.Object) []Edge {
	if object == overflowObject {
		return nil
	}
	return m.edges.Of(m.objects[object])
}

// Field implements inclusion.Client.
func (m *matcher) Field(object inclusion.Object, selector int32) inclusion.Node {
	field, count := inclusion.NoNode, 0
	wanted := Pop(Selector(selector))
	for _, edge := range m.edgesOf(object) {
		if edge.Label == wanted && m.nodes[edge.To] != inclusion.NoNode {
			field = m.nodes[edge.To]
			count++
		}
	}
	if count < 2 && object != overflowObject {
		return field
	}
	field, known := m.joined[[2]int32{object, selector}]
	if known {
		return field
	}
	field = m.solver.NewNode()
	m.joined[[2]int32{object, selector}] = field
	for _, edge := range m.edgesOf(object) {
		if edge.Label == wanted && m.nodes[edge.To] != inclusion.NoNode {
			m.solver.Flow(m.nodes[edge.To], field)
		}
	}
	return field
}

// Overflow implements inclusion.Client.
func (m *matcher) Overflow(object inclusion.Object) {
	if object == overflowObject {
		return
	}
	m.overflowed = append(m.overflowed, object)
	for _, edge := range m.edgesOf(object) {
		if field := m.nodes[edge.To]; edge.Label.kind() == pop && field != inclusion.NoNode {
			m.solver.Flow(field, m.Field(overflowObject, int32(edge.Label.selector())))
		}
	}
}

// Arrive implements inclusion.Client; a matcher watches nothing.
func (m *matcher) Arrive(int32, inclusion.Object) {}

// addEpsilons adds an ε-edge from each push to where its pops lead. Large sets go
// through new states, which many pushes share.
func (m *matcher) addEpsilons() {
	first := State(m.edges.Keys())
	// The edges of the new states are kept apart, and counted from the first of those.
	direct, shared := make(digraph.Entries[Edge], 0, len(m.pushes)), NewGraph(0, 0)
	link := func(from, to State) {
		if from < first {
			direct.Add(from, Edge{Epsilon, to})
		} else {
			shared.Add(from-first, Epsilon, to)
		}
	}
	fans := map[Selector]*inclusion.Fan[State]{}
	for _, pushed := range m.pushes {
		if m.nodes[pushed.Item.To] == inclusion.NoNode {
			continue
		}
		selector, set := pushed.Item.Label.selector(), m.solver.Set(m.nodes[pushed.Item.To])
		fan := fans[selector]
		if fan == nil {
			fan = m.newFan(Pop(selector), func() State { return first + shared.NewState() }, link)
			fans[selector] = fan
		}
		if set.Has(overflowObject) {
			fan.LinkObject(pushed.Key, overflowObject)
			set = m.solver.Unspilled(set)
		}
		fan.LinkSet(pushed.Key, set)
	}
	m.edges.Merge(direct)
	m.edges.AddIndex(&shared.Piece().edges)
}

func (m *matcher) newFan(wanted Label, newState func() State, link func(from, to State)) *inclusion.Fan[State] {
	overflow := State(-1)
	fan := &inclusion.Fan[State]{NewVertex: newState, Link: link}
	fan.LinkObject = func(from State, object inclusion.Object) {
		if object == overflowObject {
			if overflow < 0 {
				overflow = newState()
				for _, member := range m.overflowed {
					fan.LinkObject(overflow, member)
				}
			}
			link(from, overflow)
		}
		for _, edge := range m.edgesOf(object) {
			if edge.Label == wanted {
				link(from, edge.To)
			}
		}
	}
	return fan
}
