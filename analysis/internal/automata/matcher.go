package automata

import (
	"context"
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A solution says which fields each of a problem's queries finds.
type solution struct {
	// links has a vertex for each query, and then those that several share. A link is the
	// position of a field or, if it is negative, the complement of a shared vertex's number.
	links   digraph.Index[int32]
	queries int32
	limited bool
	key     string
}

// keep gives the solution's key, as a string that all who hold the solution share.
func (s *solution) keep(key []byte) string {
	if s.key == "" {
		s.key = string(key)
	}
	return s.key
}

// A matcher solves a problem.
type matcher struct {
	*problem
	solver *inclusion.Solver
	// overflowed lists the objects that inclusion.Top stands for, and topFields
	// joins their fields.
	overflowed []inclusion.Object
	topFields  map[Selector]inclusion.Node
}

func (p *problem) solve(ctx context.Context, budget inclusion.Budget) (*solution, error) {
	m := &matcher{problem: p, topFields: map[Selector]inclusion.Node{}}
	// Solving adds a few nodes, for the loads that share work.
	m.solver = inclusion.NewSolver(m, budget, int(p.nodes)*5/4)
	for range p.nodes {
		m.solver.NewNode()
	}
	for _, l := range p.loads {
		m.solver.Load(l.base, int32(l.selector), l.dest)
	}
	for _, flow := range p.flows {
		m.solver.Flow(flow[0], flow[1])
	}
	for object := inclusion.Top + 1; int(object) < len(p.homes); object++ {
		m.solver.Add(p.homes[object], object)
	}
	if err := m.solver.Solve(ctx); err != nil {
		return nil, err
	}
	return m.answer(), nil
}

func (m *matcher) answer() *solution {
	var links digraph.Entries[int32]
	queries, vertices := int32(len(m.queries)), int32(len(m.queries))
	fans := map[Selector]*inclusion.Fan[int32]{}
	newFan := func(selector Selector) *inclusion.Fan[int32] {
		top := int32(-1)
		fan := &inclusion.Fan[int32]{
			NewVertex: func() int32 { vertices++; return vertices - 1 },
			Link:      func(from, to int32) { links.Add(from, ^(to - queries)) },
		}
		fan.LinkObject = func(from int32, object inclusion.Object) {
			if object == inclusion.Top {
				if top < 0 {
					top = fan.NewVertex()
					for _, member := range m.overflowed {
						fan.LinkObject(top, member)
					}
				}
				fan.Link(from, top)
			}
			for i, f := range m.fields.Of(object) {
				if f.selector == selector {
					links.Add(from, m.fields.Start(object)+int32(i))
				}
			}
		}
		return fan
	}
	// Small sets come first, so that the larger ones can lead to them.
	order := make([]int32, len(m.queries))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		return m.solver.Set(m.queries[a].node).Len() - m.solver.Set(m.queries[b].node).Len()
	})
	for _, i := range order {
		query := m.queries[i]
		if fans[query.selector] == nil {
			fans[query.selector] = newFan(query.selector)
		}
		fan, set := fans[query.selector], m.solver.Set(query.node)
		if set.Has(inclusion.Top) {
			fan.LinkObject(i, inclusion.Top)
			set = m.solver.Unspilled(set)
		}
		fan.LinkSet(i, set)
	}
	return &solution{links: links.Index(int(vertices)), queries: queries, limited: m.solver.Limited()}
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
		if f.node != inclusion.NoNode {
			m.solver.Flow(f.node, m.topField(f.selector))
		}
	}
}

// Arrive implements inclusion.Client; a matcher watches nothing.
func (m *matcher) Arrive(int32, inclusion.Object) {}
