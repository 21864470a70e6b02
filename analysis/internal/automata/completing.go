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
	// Limited reports that canonicalisation ran out of budget, and so has more
	// ε-edges than it should.
	Limited bool

	// solved is kept for the next edit.
	solved solutions

	reverseOnce sync.Once
	reversed    digraph.Index[Edge]
}

// matchingBudget bounds the pops that one push can meet. About one real file in
// ninety passes it, mostly compilers and interpreters, where nearly every list
// meets every other anyway. It makes the worst of them twenty times as fast.
var matchingBudget = inclusion.Budget{FreeSize: 16_384, FreeWork: 20, Size: 4096, Work: 300_000, LeastSize: 64}

// Complete canonicalises an automaton, by adding an ε-edge wherever a push meets
// its pop, and takes the automaton over. Earlier, unless it is nil, is the automaton
// before an edit. That may save work, and changes no result.
func Complete(ctx context.Context, a *Assembly, earlier *Completing) (*Completing, error) {
	return complete(ctx, a, earlier, matchingBudget)
}

func complete(ctx context.Context, a *Assembly, earlier *Completing, budget inclusion.Budget) (_ *Completing, err error) {
	c, known := new(Completing), solutions(nil)
	if earlier != nil {
		known = earlier.solved
	}
	if c.solved, c.Limited, err = stateProblem(&a.edges).addEpsilons(ctx, budget, known); err != nil {
		return nil, err
	}
	c.edges = a.edges
	return c, nil
}

// Completed takes edges that already have their Matched ε-edges as an automaton.
func Completed(edges digraph.Index[Edge]) *Completing { return &Completing{edges: edges} }

// Reopen gives a copy of the automaton, to be added to and completed again.
func (c *Completing) Reopen() *Assembly {
	a := &Assembly{digraph.NewIndex[Edge](c.edges.Keys(), c.edges.Items())}
	a.edges.AddIndex(&c.edges)
	return a
}

// With gives a copy of the automaton that has more states, each with its edges. They
// must have no push, since the copy is not completed again.
func (c *Completing) With(states [][]Edge) *Completing {
	edges := c.Reopen().edges
	for _, added := range states {
		for _, edge := range added {
			edges.Add(edge)
		}
		edges.NextKey()
	}
	return Completed(edges)
}

// Edges lists the automaton's edges by state. They must not be changed.
func (c *Completing) Edges() *digraph.Index[Edge] { return &c.edges }

// States counts the automaton's states.
func (c *Completing) States() int { return c.edges.Keys() }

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
