package automata

import (
	"context"

	"schemeslice/analysis/internal/inclusion"
)

// A matcher solves a problem, and then holds the solution.
type matcher struct {
	*problem
	solver *inclusion.Solver
	// overflowed lists the objects that inclusion.Top stands for, and topFields
	// joins their fields.
	overflowed []inclusion.Object
	topFields  map[Selector]inclusion.Node
}

func (p *problem) solve(ctx context.Context, budget inclusion.Budget) (*matcher, error) {
	m := &matcher{problem: p, topFields: map[Selector]inclusion.Node{}}
	// Solving adds a few nodes, for the loads that share work.
	m.solver = inclusion.NewSolver(m, budget, len(p.lastLoad)*9/8)
	for range p.lastLoad {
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
	m.solver = m.solver.Solution()
	return m, nil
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
