package invariant

import (
	"fmt"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/ir"
)

// Automaton checks the results of packages demand and automata, for a program with these units.
func Automaton(c *automata.Completing, units []ir.Unit) []string {
	var r report
	edges := c.Edges()
	for from := range automata.State(c.States()) {
		for _, edge := range edges.Of(from) {
			if edge.To < 0 || int(edge.To) >= c.States() {
				return []string{fmt.Sprintf("s%d has an edge to no state", from)}
			}
		}
	}
	for from := range automata.State(c.States()) {
		isUnit := int(from) < len(units)
		if isUnit && units[from].Parent != ir.NoUnit {
			leadsUp := func(edge automata.Edge) bool { return edge.To == automata.State(units[from].Parent) }
			r.require(slices.ContainsFunc(edges.Of(from), leadsUp), "unit %v can stay without its parent", units[from].Span)
		}
		for _, edge := range edges.Of(from) {
			r.require(!isUnit || !edge.Label.IsPush() && !edge.Label.IsPop(), "unit s%d has a value", from)
			if edge.Label.IsGate() {
				returns := func(other automata.Edge) bool {
					return other.Label.IsGate() && other.Label.Other() == from && other.To == edge.To
				}
				r.require(slices.ContainsFunc(edges.Of(edge.Label.Other()), returns), "the gate at s%d has only one direction", from)
			}
			if edge.Label.IsPush() {
				r.requireMatched(edges, from, edge)
			}
		}
	}
	return r.faults
}

// requireMatched checks completion: where a push meets its pop, ε-edges go round both.
func (r *report) requireMatched(edges *digraph.Index[automata.Edge], from automata.State, push automata.Edge) {
	var round map[automata.State]bool
	for state := range epsilonClosure(edges, push.To) {
		for _, pop := range edges.Of(state) {
			if pop.Label.Cancels(push.Label) {
				if round == nil {
					round = epsilonClosure(edges, from)
				}
				r.require(round[pop.To], "the push at s%d is not matched with the pop at s%d", from, state)
			}
		}
	}
}

func epsilonClosure(edges *digraph.Index[automata.Edge], start automata.State) map[automata.State]bool {
	seen := map[automata.State]bool{start: true}
	for work := []automata.State{start}; len(work) > 0; work = work[1:] {
		for _, edge := range edges.Of(work[0]) {
			if edge.Label.IsEpsilon() && !seen[edge.To] {
				seen[edge.To], work = true, append(work, edge.To)
			}
		}
	}
	return seen
}
