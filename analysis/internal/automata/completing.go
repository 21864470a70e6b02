package automata

import (
	"context"
	"sync"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A Completing is the completing automaton of every expression of a program at
// once. Its ε and pop edges are the paper's automaton; the final states for an
// expression are those from which the other edges lead to it.
type Completing struct {
	edges digraph.Index[Edge]
	// firstAdded is the first of the states that only pass on added ε-edges.
	firstAdded State
	// Limited reports that canonicalisation ran out of budget, and so has more
	// ε-edges than it should.
	Limited bool

	reverseOnce sync.Once
	reversed    digraph.Index[Edge]
}

// matchingBudget bounds the pops that one push can meet.
var matchingBudget = inclusion.Budget{Size: 1024, Work: 2_000_000, LaterSize: 64}

// Complete canonicalises a graph, by adding an ε-edge wherever a push meets its
// pop, and takes the graph over.
func Complete(ctx context.Context, g *Graph) (*Completing, error) {
	return complete(ctx, g, matchingBudget)
}

func complete(ctx context.Context, g *Graph, budget inclusion.Budget) (*Completing, error) {
	m := newMatcher(g, budget)
	if err := m.solver.Solve(ctx); err != nil {
		return nil, err
	}
	firstAdded := g.states
	m.addEpsilons()
	return &Completing{edges: g.index(), firstAdded: firstAdded, Limited: m.solver.Limited()}, nil
}

// Size counts the automaton's states and edges.
func (c *Completing) Size() (states, edges int) { return c.edges.Keys(), c.edges.Items() }

// predecessors lists the edges into a state, with their sources in To. Only
// explanations need it, so it is built on first use.
func (c *Completing) predecessors(state State) []Edge {
	c.reverseOnce.Do(func() {
		reversed := make(digraph.Entries[Edge], 0, c.edges.Items())
		for from := range State(c.edges.Keys()) {
			for _, edge := range c.edges.Of(from) {
				reversed.Add(edge.To, Edge{edge.Label, from})
			}
		}
		c.reversed = reversed.Index(c.edges.Keys())
	})
	return c.reversed.Of(state)
}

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
	epsilons := make(digraph.Entries[int32], 0, g.states)
	active := make([]bool, g.states)
	sources := 0
	for state := range g.states {
		if !relevant[state] {
			continue
		}
		pops := false
		for _, edge := range m.edges.Of(state) {
			switch edge.Label.kind() {
			case Epsilon:
				epsilons.Add(state, edge.To)
			case pop:
				pops = true
				fallthrough
			case push:
				active[state] = true
				sources++
			}
		}
		if pops {
			m.objects = digraph.Append(m.objects, state)
		}
	}
	m.solver = inclusion.NewSolver(m, overflowObject, budget, sources)
	successors := epsilons.Index(int(g.states))
	m.assignNodes(&successors, active)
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
	for _, e := range m.graph.edges {
		base, selector := m.nodes[e.Item.To], e.Item.Label.selector()
		if e.Item.Label.kind() != push || base == inclusion.NoNode {
			continue
		}
		if fans[selector] == nil {
			fans[selector] = m.newFan(Pop(selector))
		}
		set := m.solver.Set(base)
		if set.Has(overflowObject) {
			fans[selector].LinkObject(e.Key, overflowObject)
			set = m.solver.Unspilled(set)
		}
		fans[selector].LinkSet(e.Key, set)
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
