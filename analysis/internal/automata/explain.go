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
			for _, step := range trace(parents, at, outside)[1:] {
				path = append(path, step.state)
			}
			return r.automaton.expand(path, maxExpansions)
		}
		passing := PassingFrom(SomePath)
		if at.criterion == floodingAll {
			passing = PassingFrom(EveryPath)
		}
		for _, edge := range r.automaton.edges.Of(at.state) {
			switch kind, passed := edge.Label.kind(), passing.Through(edge.Label); {
			case at.criterion >= 0 && kind == Epsilon:
				enter(visit{edge.To, at.criterion}, at)
			case at.criterion >= 0 && kind == pop:
				for _, step := range r.criterion[at.criterion] {
					if step.matches(edge.Label.selector()) {
						enter(visit{edge.To, step.To}, at)
					}
				}
			case passed == EveryPath:
				enter(visit{edge.To, floodingAll}, at)
			case passed == SomePath || passed == Gated && r.Has(edge.Label.Other()):
				enter(visit{edge.To, flooding}, at)
			}
		}
	}
	return nil
}

// trace lists the way that a search took from first to last.
func trace[T comparable](parents map[T]T, last, first T) []T {
	way := []T{last}
	for last != first {
		last = parents[last]
		way = append(way, last)
	}
	slices.Reverse(way)
	return way
}

// maxExpansions is how deeply cancelled pushes are spelt out in a path. It bounds
// the work, since each round can multiply a path's length.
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
					return trace(parents, queue[0], pushed.To)
				}
				if _, seen := parents[edge.To]; !seen && edge.Label.IsEpsilon() {
					parents[edge.To], queue = queue[0], append(queue, edge.To)
				}
			}
		}
	}
	return nil
}
