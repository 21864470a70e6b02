package automata

import (
	"context"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// solutions holds those of the parts of a problem, each under all that its part says.
type solutions map[string]*solution

// epsilons collects an ε-edge from each push to where its pops lead. Long lists of them
// go through new states, which many pushes share.
type epsilons struct {
	*statement
	// first is the first new state. The edges of those are in shared, counted from it.
	first  State
	shared digraph.Index[Edge]
	// answers gives, for each query, the range of ends that its pushes lead to.
	answers [][2]int32
	ends    []State
}

// addEpsilons solves the problem, and adds the solution to the automaton. It takes
// from earlier the parts that are the same.
func (s *statement) addEpsilons(ctx context.Context, budget inclusion.Budget, earlier solutions) (solved solutions, limited bool, err error) {
	e := &epsilons{
		statement: s, first: State(s.edges.Keys()), shared: digraph.NewIndex[Edge](len(s.queries)/4, len(s.queries)),
		answers: make([][2]int32, len(s.queries)), ends: make([]State, 0, 2*len(s.queries)),
	}
	solved = make(solutions, len(earlier))
	parts, one := newPartition(&s.problem), new(problem)
	var key []byte
	for part := int32(len(parts.sizes)) - 1; part >= 0; part-- {
		if len(parts.objects.Of(part)) == 0 {
			continue
		}
		parts.extract(part, one)
		key = one.spell(key[:0])
		found := solved[string(key)]
		if found == nil {
			if found = earlier[string(key)]; found == nil {
				if found, err = one.solve(ctx, budget); err != nil {
					return nil, false, err
				}
			}
			solved[found.keep(key)] = found
		}
		limited = limited || found.limited
		e.place(found, parts.queries.Of(part), parts.fields)
		parts.passOn(found)
	}
	s.problem = problem{}
	e.finish()
	return solved, limited, nil
}

// place puts a part's solution in terms of the automaton's states.
func (e *epsilons) place(found *solution, queries, fields []int32) {
	base := e.first + State(e.shared.Keys())
	appendEnds := func(ends []State, vertex int32) []State {
		for _, to := range found.links.Of(vertex) {
			if to < 0 {
				ends = append(ends, base+^to)
			} else {
				ends = append(ends, e.popped.Of(fields[to])...)
			}
		}
		return ends
	}
	// share moves the last ends into a new state.
	share := func(from int) {
		for _, to := range e.ends[from:] {
			e.shared.Add(Edge{Epsilon.Because(Matched), to})
		}
		e.shared.NextKey()
		e.ends = e.ends[:from]
	}
	for vertex := found.queries; int(vertex) < found.links.Keys(); vertex++ {
		from := len(e.ends)
		e.ends = appendEnds(e.ends, vertex)
		share(from)
	}
	for i, query := range queries {
		from := len(e.ends)
		e.ends = appendEnds(e.ends, int32(i))
		// A state of its own costs as much as half an edge.
		if ends, pushes := len(e.ends)-from, int(e.askers[query]); ends*pushes > ends+pushes+1 {
			share(from)
			e.ends = append(e.ends, e.first+State(e.shared.Keys()-1))
		}
		e.answers[query] = [2]int32{int32(from), int32(len(e.ends))}
	}
}

// finish writes the automaton again, with no room to spare.
func (e *epsilons) finish() {
	count := e.edges.Items() + e.shared.Items()
	for query, answer := range e.answers {
		count += int(e.askers[query]) * int(answer[1]-answer[0])
	}
	edges, asked := digraph.NewIndex[Edge](e.edges.Keys()+e.shared.Keys(), count), e.asked
	for state := range e.first {
		edges.Add(e.edges.Of(state)...)
		for _, edge := range e.edges.Of(state) {
			if edge.Label.kind() != push {
				continue
			}
			if query := asked[0]; query != noQuery {
				for _, to := range e.ends[e.answers[query][0]:e.answers[query][1]] {
					edges.Add(Edge{Epsilon.Because(Matched), to})
				}
			}
			asked = asked[1:]
		}
		edges.NextKey()
	}
	edges.AddIndex(&e.shared)
	*e.edges = edges
}
