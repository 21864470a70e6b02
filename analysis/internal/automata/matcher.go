package automata

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A matcher finds the pops that each push meets, as subset constraints. Its
// objects are the states that pop. A state's set holds those that it reaches
// with the stack unchanged, so a push is a load from its destination's set.
type matcher struct {
	graph  *Graph
	edges  digraph.Index[Edge]
	solver *inclusion.Solver
	// nodes gives each state's node, or NoNode if its set must stay empty.
	nodes []inclusion.Node
	// objects gives each object's state.
	objects []State
	joined  map[[2]int32]inclusion.Node
	// overflowed lists the objects that overflowObject stands for.
	overflowed []inclusion.Object
}

// overflowObject stands for the members of all sets that overran the budget.
const overflowObject inclusion.Object = 0

func newMatcher(g *Graph, budget inclusion.Budget) *matcher {
	m := &matcher{graph: g, edges: g.index(), joined: map[[2]int32]inclusion.Node{}, objects: []State{-1}}
	relevant := m.relevant()
	// From here on the graph collects only the added edges.
	g.edges = g.edges[:0]
	epsilons := digraph.NewIndex[int32](int(g.states), int(g.states))
	active := make([]bool, g.states)
	sources := 0
	for state := range g.states {
		pops := false
		for _, edge := range m.edges.Of(state) {
			if !relevant[state] {
				break
			}
			switch edge.Label.kind() {
			case Epsilon:
				epsilons.Add(edge.To)
			case pop:
				pops = true
				fallthrough
			case push:
				active[state] = true
				sources++
			}
		}
		if epsilons.NextKey(); pops {
			m.objects = digraph.Append(m.objects, state)
		}
	}
	m.solver = inclusion.NewSolver(m, overflowObject, budget, sources)
	m.assignNodes(&epsilons, active)
	for object, state := range m.objects[1:] {
		m.solver.Add(m.nodes[state], inclusion.Object(object+1))
	}
	for state := range g.states {
		for _, edge := range m.edges.Of(state) {
			if active[state] && edge.Label.kind() == push && m.nodes[edge.To] != inclusion.NoNode {
				m.solver.Load(m.nodes[edge.To], int32(edge.Label.selector()), m.nodes[state])
			}
		}
	}
	return m
}

// relevant marks the states that can be reached with a pushed selector on the
// stack. No other state's set is ever asked for.
func (m *matcher) relevant() []bool {
	relevant := make([]bool, m.graph.states)
	var work []State
	mark := func(state State) {
		if !relevant[state] {
			relevant[state] = true
			work = append(work, state)
		}
	}
	for _, e := range m.graph.edges {
		if e.Item.Label.kind() != push {
			continue
		}
		for mark(e.Item.To); len(work) > 0; {
			state := work[len(work)-1]
			work = work[:len(work)-1]
			for _, edge := range m.edges.Of(state) {
				if kind := edge.Label.kind(); kind == Epsilon || kind == pop {
					mark(edge.To)
				}
			}
		}
	}
	return relevant
}

// edgesOf lists the edges of an object's state, its pops among them.
func (m *matcher) edgesOf(object inclusion.Object) []Edge {
	if object == overflowObject {
		return nil
	}
	return m.edges.Of(m.objects[object])
}

// assignNodes gives the states as few nodes as it can: most states only pass on
// the set of one successor, and many have none.
func (m *matcher) assignNodes(successors *digraph.Index[int32], active []bool) {
	component, count := digraph.Components(successors)
	members := digraph.Members(component, count)
	m.nodes = make([]inclusion.Node, len(component))
	var sources []inclusion.Node
	for c := range int32(count) {
		own := false
		sources = sources[:0]
		for _, state := range members.Of(c) {
			own = own || active[state]
			for _, next := range successors.Of(state) {
				if n := m.nodes[next]; component[next] != c && n != inclusion.NoNode && (len(sources) == 0 || sources[0] != n) {
					sources = append(sources, n)
				}
			}
		}
		node := inclusion.NoNode
		if own || len(sources) > 1 {
			node = m.solver.NewNode()
			for _, source := range sources {
				m.solver.Flow(source, node)
			}
		} else if len(sources) == 1 {
			node = sources[0]
		}
		for _, state := range members.Of(c) {
			m.nodes[state] = node
		}
	}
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

func (m *matcher) addEpsilons() {
	fans := map[Selector]*inclusion.Fan{}
	for state := range State(m.edges.Keys()) {
		for _, edge := range m.edges.Of(state) {
			if edge.Label.kind() != push || m.nodes[edge.To] == inclusion.NoNode {
				continue
			}
			selector, set := edge.Label.selector(), m.solver.Set(m.nodes[edge.To])
			if fans[selector] == nil {
				fans[selector] = m.newFan(Pop(selector))
			}
			if set.Has(overflowObject) {
				fans[selector].LinkObject(state, overflowObject)
				set = m.solver.Unspilled(set)
			}
			fans[selector].LinkSet(state, set)
		}
	}
}

func (m *matcher) newFan(wanted Label) *inclusion.Fan {
	g, overflow := m.graph, State(-1)
	fan := &inclusion.Fan{NewVertex: g.NewState, Link: func(from, to State) { g.Add(from, Epsilon, to) }}
	fan.LinkObject = func(from State, object inclusion.Object) {
		if object == overflowObject {
			if overflow < 0 {
				overflow = g.NewState()
				for _, member := range m.overflowed {
					fan.LinkObject(overflow, member)
				}
			}
			g.Add(from, Epsilon, overflow)
		}
		for _, edge := range m.edgesOf(object) {
			if edge.Label == wanted {
				g.Add(from, Epsilon, edge.To)
			}
		}
	}
	return fan
}
