package automata

import (
	"maps"
	"slices"
)

// A ViewState is a state of one expression's completing automaton.
type ViewState struct {
	Final bool
	Steps []Step
}

// MaxViewStates bounds a view before it is minimised. It is far more than anyone reads.
const MaxViewStates = 500

// View is the completing automaton of the goals alone, as the paper draws it:
// minimal, deterministic, and stopping at the first final state. A criterion
// keeps a goal when it shares a path with it. It is empty if no criterion does.
func (c *Completing) View(start Start, goals []State) (view []ViewState, fits bool) {
	sources := c.Sources(goals)
	if sources.Reaches(Start{Roots: start.Roots}) {
		return []ViewState{{Final: true}}, true
	}
	var subsets [][]State
	numbers := map[string]State{}
	number := func(states []State) State {
		states = c.closure(states, sources)
		key := KeyOf(states)
		if _, known := numbers[key]; !known {
			numbers[key] = State(len(subsets))
			subsets = append(subsets, states)
		}
		return numbers[key]
	}
	number(start.Values)
	var automaton dfa
	for len(automaton) < len(subsets) {
		i := len(automaton)
		if i == MaxViewStates {
			return nil, false
		}
		state := dfaState{accepting: sources.Reaches(Start{Roots: subsets[i]})}
		if !state.accepting {
			moves := c.visiblePops(subsets[i])
			for _, label := range slices.Sorted(maps.Keys(moves)) {
				state.edges = append(state.edges, Edge{label, number(moves[label])})
			}
		}
		automaton = append(automaton, state)
	}
	for _, state := range automaton.minimise() {
		steps := make([]Step, len(state.edges))
		for i, edge := range state.edges {
			steps[i] = Step{edge.Label.selector(), edge.To}
		}
		view = append(view, ViewState{state.accepting, steps})
	}
	return view, true
}

// closure lists the sources that ε-edges lead to, in order.
func (c *Completing) closure(states []State, sources Sources) []State {
	seen := map[State]bool{}
	for work := slices.Clone(states); len(work) > 0; {
		state := work[len(work)-1]
		if work = work[:len(work)-1]; seen[state] || sources[state] == Unreached {
			continue
		}
		seen[state] = true
		for _, edge := range c.edges.Of(state) {
			if edge.Label.IsEpsilon() {
				work = append(work, edge.To)
			}
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

func (c *Completing) visiblePops(states []State) map[Label][]State {
	moves := map[Label][]State{}
	for _, state := range states {
		for _, edge := range c.edges.Of(state) {
			if edge.Label.PopsVisible() {
				moves[edge.Label] = append(moves[edge.Label], edge.To)
			}
		}
	}
	return moves
}
