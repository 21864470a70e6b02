package automata

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// epsilons collects an ε-edge from each push to where its pops lead. Large sets go
// through new states, which many pushes share.
type epsilons struct {
	*statement
	overflowed []inclusion.Object
	// first is the first new state. The edges of those are in shared, counted from it.
	first  State
	direct digraph.Entries[Edge]
	shared *Graph
	fans   map[Selector]*inclusion.Fan[State]
}

// addEpsilons adds the solution to the automaton.
func (s *statement) addEpsilons(m *matcher) {
	e := &epsilons{
		statement: s, overflowed: m.overflowed, first: State(s.edges.Keys()),
		direct: make(digraph.Entries[Edge], 0, len(s.pushes)*3/2), shared: NewGraph(0, 0),
		fans: map[Selector]*inclusion.Fan[State]{},
	}
	// Other analyses may be using the same matcher.
	solution := m.solver.Solution()
	for _, pushed := range s.pushes {
		if s.nodes[pushed.Item.To] == inclusion.NoNode {
			continue
		}
		fan, set := e.fan(pushed.Item.Label.selector()), solution.Set(s.nodes[pushed.Item.To])
		if set.Has(inclusion.Top) {
			fan.LinkObject(pushed.Key, inclusion.Top)
			set = solution.Unspilled(set)
		}
		fan.LinkSet(pushed.Key, set)
	}
	s.edges.Merge(e.direct)
	s.edges.AddIndex(&e.shared.Piece().edges)
}

func (e *epsilons) newState() State { return e.first + e.shared.NewState() }

func (e *epsilons) link(from, to State) {
	if from < e.first {
		e.direct.Add(from, Edge{Epsilon.Because(Matched), to})
	} else {
		e.shared.Add(from-e.first, Epsilon.Because(Matched), to)
	}
}

func (e *epsilons) fan(selector Selector) *inclusion.Fan[State] {
	if e.fans[selector] == nil {
		e.fans[selector] = e.newFan(Pop(selector))
	}
	return e.fans[selector]
}

func (e *epsilons) newFan(wanted Label) *inclusion.Fan[State] {
	top := State(-1)
	fan := &inclusion.Fan[State]{NewVertex: e.newState, Link: e.link}
	fan.LinkObject = func(from State, object inclusion.Object) {
		if object == inclusion.Top {
			if top < 0 {
				top = e.newState()
				for _, member := range e.overflowed {
					fan.LinkObject(top, member)
				}
			}
			e.link(from, top)
		}
		for _, edge := range e.pops.Of(object) {
			if edge.Label == wanted {
				e.link(from, edge.To)
			}
		}
	}
	return fan
}
