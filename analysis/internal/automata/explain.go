package automata

import "slices"

// Path is a shortest chain of states from the start of a pick to one of the
// goals, or nil if none was reached.
func (r *Reach) Path(goals []State) []State {
	// Two more criterion states stand for any demand and for all.
	const flooding, floodingAll = -1, -2
	parents := map[visit]visit{}
	var queue []visit
	enter := func(next, parent visit) {
		if next.criterion >= 0 && r.criterion.whole(next.criterion) {
			next.criterion = floodingAll
		}
		if _, seen := parents[next]; !seen {
			parents[next] = parent
			queue = append(queue, next)
		}
	}
	outside := visit{state: -1}
	for _, state := range r.start.Values {
		enter(visit{state, 0}, outside)
	}
	for _, state := range r.start.Roots {
		enter(visit{state, flooding}, outside)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if slices.Contains(goals, at.state) {
			var path []State
			for ; at != outside; at = parents[at] {
				path = append(path, at.state)
			}
			slices.Reverse(path)
			return r.automaton.expand(path, maxExpansions)
		}
		for _, edge := range r.automaton.edges.Of(at.state) {
			switch kind := edge.Label.kind(); {
			case at.criterion >= 0 && kind == Epsilon:
				enter(visit{edge.To, at.criterion}, at)
			case at.criterion >= 0 && kind == pop:
				for _, step := range r.criterion[at.criterion] {
					if step.matches(edge.Label.selector()) {
						enter(visit{edge.To, step.To}, at)
					}
				}
			case kind == All || at.criterion == floodingAll && edge.Label.keepsAll():
				enter(visit{edge.To, floodingAll}, at)
			case r.passes(edge.Label):
				enter(visit{edge.To, flooding}, at)
			}
		}
	}
	return nil
}

// maxExpansions is how deeply cancelled pushes are spelt out in a path.
const maxExpansions = 3

// expand puts back, where a push was cancelled against a pop, the states between
// them: how the data got from where it was built to where it is taken apart.
func (c *Completing) expand(path []State, depth int) []State {
	path = slices.DeleteFunc(path, func(state State) bool { return state >= c.firstAdded })
	var expanded []State
	for i, state := range path {
		if expanded = append(expanded, state); depth > 0 && i+1 < len(path) {
			expanded = append(expanded, c.expand(c.between(state, path[i+1]), depth-1)...)
		}
	}
	return expanded
}

// between is a shortest path from after a push of from to before a pop into to.
func (c *Completing) between(from, to State) []State {
	for _, pushed := range c.edges.Of(from) {
		if pushed.Label.kind() != push || pushed.To == to {
			continue
		}
		parents := map[State]State{pushed.To: from}
		for queue := []State{pushed.To}; len(queue) > 0; queue = queue[1:] {
			for _, edge := range c.edges.Of(queue[0]) {
				if edge == (Edge{Pop(pushed.Label.selector()), to}) {
					path := []State{queue[0]}
					for path[0] != pushed.To {
						path = slices.Insert(path, 0, parents[path[0]])
					}
					return path
				}
				if _, seen := parents[edge.To]; !seen && edge.Label == Epsilon {
					parents[edge.To], queue = queue[0], append(queue, edge.To)
				}
			}
		}
	}
	return nil
}

// A Demand is the set of paths that a pick asks of some states. It is explored
// one selector at a time, by walking back to where each selector was pushed.
type Demand struct {
	reach *Reach
	// Whole reports that every path is demanded.
	Whole  bool
	pushed map[Selector][]State
	steps  []Step
}

// Demand is the demand on a set of states.
func (r *Reach) Demand(states []State) Demand { return r.demand(states, nil) }

func (r *Reach) demand(states []State, criterionStates []int32) Demand {
	d := Demand{reach: r, pushed: map[Selector][]State{}}
	seen := map[State]bool{}
	asked := make([]bool, len(r.criterion))
	for _, q := range criterionStates {
		asked[q] = true
	}
	for work := slices.Clone(states); len(work) > 0; {
		state := work[len(work)-1]
		if work = work[:len(work)-1]; seen[state] || !r.Has(state) {
			continue
		}
		if seen[state] = true; r.withAll.has(state) {
			return Demand{reach: r, Whole: true}
		}
		for q, paired := range r.product {
			asked[q] = asked[q] || paired != nil && paired.has(state)
		}
		for _, edge := range r.automaton.predecessors(state) {
			if edge.Label == Epsilon {
				work = append(work, edge.To)
			} else if edge.Label.kind() == push && r.Has(edge.To) {
				d.pushed[edge.Label.selector()] = append(d.pushed[edge.Label.selector()], edge.To)
			}
		}
	}
	for q, steps := range r.criterion {
		if asked[q] {
			d.Whole = d.Whole || r.criterion.whole(int32(q))
			d.steps = append(d.steps, steps...)
		}
	}
	return d
}

// Part is the demand on one part of the value, if there is any.
func (d Demand) Part(selector Selector) (part Demand, demanded bool) {
	if d.Whole {
		return d, !selector.hidden()
	}
	var next []int32
	for _, step := range d.steps {
		if step.matches(selector) {
			next = append(next, step.To)
		}
	}
	if len(next) == 0 && len(d.pushed[selector]) == 0 {
		return Demand{}, false
	}
	return d.reach.demand(d.pushed[selector], next), true
}

// Sources is the converse of a pick: it says from which states some goal is
// reached. Gates are left out, since they carry no influence.
type Sources struct{ withRoot, withAll []bool }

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
			case kind == pop && !edge.Label.selector().hidden():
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
