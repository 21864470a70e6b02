package automata

import "slices"

// Sources is the converse of a pick: for each state, the least level at which a demand on
// it reaches some goal, or Unreached. Gates are left out, since they carry no influence.
type Sources []Level

// Sources finds the states from which a pick reaches one of the goals.
func (c *Completing) Sources(goals []State) Sources {
	least := make(Sources, c.edges.Keys())
	var work []State
	lower := func(state State, to Level) {
		if to != Unreached && (least[state] == Unreached || to < least[state]) {
			least[state], work = to, append(work, state)
		}
	}
	for _, goal := range goals {
		lower(goal, SomePath)
	}
	for len(work) > 0 {
		at := work[len(work)-1]
		work = work[:len(work)-1]
		for _, edge := range c.predecessors(at) {
			lower(edge.To, leastToPass(edge.Label, least[at]))
		}
	}
	return least
}

// Reaches reports whether a pick of the whole value at start reaches a goal.
func (s Sources) Reaches(start Start) bool {
	return slices.ContainsFunc(start.Values, func(state State) bool { return s[state] != Unreached }) ||
		slices.ContainsFunc(start.Roots, func(state State) bool { return s[state] == SomePath })
}
