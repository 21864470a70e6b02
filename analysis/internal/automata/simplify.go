package automata

import (
	"context"
	"slices"
)

// Simplify is the paper's non-incremental method. It makes the criterion part
// of the automaton, as pushes, cancels pushes against pops, drops the pops that
// are left, and tests each state's language for emptiness. It takes the automaton
// over. Selectors lists what AnySelector stands for.
func Simplify(ctx context.Context, a *Assembly, start Start, criterion Criterion, selectors []Selector) (*Reach, error) {
	g, roots := NewGraph(len(criterion), 0), slices.Clone(start.Roots)
	for q := range State(len(criterion)) {
		roots = append(roots, State(a.edges.Keys())+q)
		if criterion.whole(q) {
			g.Add(q, All, q)
			continue
		}
		for _, step := range criterion[q] {
			if step.Selector != AnySelector && step.Selector.isTag() {
				g.Add(step.To, Push(step.Selector), q)
			}
			for _, selector := range selectors {
				if step.matches(selector) {
					g.Add(step.To, Push(selector), q)
				}
			}
		}
	}
	for i := range start.Values {
		g.Add(0, Epsilon, Port(int32(i)))
	}
	a.place(Placement{g.Piece(), start.Values})
	simplified, err := Complete(ctx, a, nil)
	if err != nil {
		return nil, err
	}
	return simplified.Pick(Start{Roots: roots}, nil), nil
}
