package automata

import "slices"

// Sources is the converse of a pick: it says from which states some goal is
// reached. Gates are left out, since they carry no influence.
type Sources struct {
	// withRoot marks the states where any demand will do, and withAll those where
	// every path will.
	withRoot, withAll []bool
}

// Sources finds the states from which a pick reaches one of the goals.
func (c *Completing) Sources(goals []State) Sources {
	s := Sources{make([]bool, c.edges.Keys()), make([]bool, c.edges.Keys())}
	type source struct {
		state   State
		withAll bool
	}
	var work []source
	enter := func(state State, withAll bool) {
		if !s.withAll[state] {
			s.withAll[state] = true
			work = append(work, source{state, true})
		}
		if !withAll && !s.withRoot[state] {
			s.withRoot[state] = true
			work = append(work, source{state, false})
		}
	}
	for _, goal := range goals {
		enter(goal, false)
	}
	for len(work) > 0 {
		at := work[len(work)-1]
		work = work[:len(work)-1]
		for _, edge := range c.predecessors(at.state) {
			switch kind := edge.Label.kind(); {
			case kind == All:
				enter(edge.To, false)
			case kind == Epsilon:
				enter(edge.To, at.withAll)
			case edge.Label.PopsVisible():
				enter(edge.To, true)
			case (kind == push || kind == Clear) && !at.withAll:
				enter(edge.To, false)
			}
		}
	}
	return s
}

// Reaches reports whether a pick of the whole value at start reaches a goal.
func (s Sources) Reaches(start Start) bool {
	return slices.ContainsFunc(start.Values, func(state State) bool { return s.withAll[state] }) ||
		slices.ContainsFunc(start.Roots, func(state State) bool { return s.withRoot[state] })
}
