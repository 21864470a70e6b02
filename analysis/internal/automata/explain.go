package automata

import "slices"

// A Link is one edge of a path. The first link of a path has only its To.
type Link struct {
	From State
	Edge
}

// A manner is how a path has come to a state, which decides what it may pop there.
type manner = int32

const (
	withSomePath manner = iota
	withCriterion
	withEveryPath
	manners
)

// reasonCosts make a path prefer data to control, and both to an assumption. A
// variable takes about three data edges, and is one step to a reader.
var reasonCosts = [...]int{Data: 1, Matched: 1, Test: 3, Caller: 3, Write: 3, Jump: 5, Syntax: 6, Unknown: 14, Stale: 20}

// Path is a cheapest chain of edges from the start of a pick to one of the goals,
// or nil if none was reached. It is Dijkstra's search, with a bucket for each cost.
func (r *Reach) Path(goals []State) []Link {
	// A node is a state and a manner. Parents holds 2 more than each node's parent.
	type arrival struct{ node, parent int32 }
	const outside = -1
	parents := make([]int32, int(manners)*r.automaton.States())
	buckets := make([][]arrival, slices.Max(reasonCosts[:])+1)
	for _, state := range r.start.Values {
		buckets[0] = append(buckets[0], arrival{state*manners + withCriterion, outside})
	}
	for _, state := range r.start.Roots {
		buckets[1] = append(buckets[1], arrival{state * manners, outside})
	}
	for cost, idle := 0, 0; idle < len(buckets); cost++ {
		bucket := &buckets[cost%len(buckets)]
		if idle++; len(*bucket) > 0 {
			idle = 0
		}
		for _, at := range *bucket {
			if parents[at.node] != 0 {
				continue
			}
			if parents[at.node] = at.parent + 2; slices.Contains(goals, at.node/manners) {
				return r.trace(parents, at.node)
			}
			for _, edge := range r.automaton.edges.Of(at.node / manners) {
				if next, ok := r.advance(at.node, edge); ok && parents[next] == 0 {
					later := &buckets[(cost+reasonCosts[edge.Label.Reason()])%len(buckets)]
					*later = append(*later, arrival{next, at.node})
				}
			}
		}
		*bucket = (*bucket)[:0]
	}
	return nil
}

// advance is the node that an edge leads to from another, if it can be taken.
func (r *Reach) advance(node int32, edge Edge) (next int32, ok bool) {
	state, how, level := node/manners, node%manners, SomePath
	followsCriterion := how == withCriterion && (edge.Label.IsEpsilon() || edge.Label.IsPop() && r.asks(state, edge.Label.selector()))
	if how == withEveryPath || followsCriterion {
		level = EveryPath
	}
	switch passed := PassingFrom(level).Through(edge.Label); {
	case passed == Gated:
		return edge.To*manners + withSomePath, r.Has(edge.Label.Other())
	case passed != EveryPath:
		return edge.To*manners + withSomePath, passed != Unreached
	case followsCriterion:
		return edge.To*manners + withCriterion, true
	}
	return edge.To*manners + withEveryPath, true
}

// asks reports whether the criterion may ask for a part of a state.
func (r *Reach) asks(state State, selector Selector) bool {
	for q, paired := range r.paired {
		if paired != nil && paired.Has(state) && slices.ContainsFunc(r.criterion[q], func(s Step) bool { return s.matches(selector) }) {
			return true
		}
	}
	return r.levels[state] == EveryPath
}

func (r *Reach) trace(parents []int32, last int32) (path []Link) {
	for ; parents[last] > 1; last = parents[last] - 2 {
		link := Link{From: (parents[last] - 2) / manners, Edge: Edge{To: -1}}
		for _, edge := range r.automaton.edges.Of(link.From) {
			next, ok := r.advance(parents[last]-2, edge)
			if ok && next == last && (link.To < 0 || reasonCosts[edge.Label.Reason()] < reasonCosts[link.Label.Reason()]) {
				link.Edge = edge
			}
		}
		path = append(path, link)
	}
	path = append(path, Link{From: -1, Edge: Edge{To: last / manners}})
	slices.Reverse(path)
	return path
}

// Pushed lists the selectors that a state pushes: a Matched edge cancels one of them.
func (c *Completing) Pushed(state State) (selectors []Selector) {
	for _, edge := range c.edges.Of(state) {
		if selector := edge.Label.selector(); edge.Label.kind() == push && !selector.isTag() && !slices.Contains(selectors, selector.plain()) {
			selectors = append(selectors, selector.plain())
		}
	}
	return selectors
}
