package index

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
)

// subsets are extra states that shorten the product with a criterion. Each stands
// for a set of states with a large ε-closure, and has the pops of all of that. Many
// pops of one selector lead to one more subset, as in the subset construction.
// Without them a pick in 20,000 lines of mutual recursion takes 8 ms, and not 0.5.
type subsets struct {
	// first is the state of subset 0, which follows the automaton's own.
	first automata.State
	edges digraph.Index[automata.Edge]
	// entrances has, by number, an ε-edge from each hub to the subset that stands
	// for it. It leads to state 0 if there is none.
	entrances []automata.Edge
}

// entrance is the edge to follow instead of a hub's own, or nil.
func (b *subsets) entrance(hub int32) []automata.Edge {
	if b.entrances[hub].To == 0 {
		return nil
	}
	return b.entrances[hub : hub+1]
}

const (
	// maxSubsets is more than the generated benchmarks need. In a real program the
	// subsets seldom repeat, and the product is short anyway. A quarter may stand for hubs.
	maxSubsets = 128
	// subsetPasses bounds the work of making subsets, in passes over the automaton's
	// edges. One huge recursive component takes nearly one.
	subsetPasses = 2
)

type subsetBuilder struct {
	*subsets
	automaton *digraph.Index[automata.Edge]
	hubs      *hubs
	limits    tuning
	// targets has the states of each subset that pops lead to, and nil for the others.
	targets [][]automata.State
	numbers map[string]automata.State
	// budget is how many more edges may be looked at.
	budget int

	seen    bitset.Set
	closure []automata.State
}

// newSubsets also gives the states of each subset that pops lead to.
func newSubsets(ctx context.Context, edges *digraph.Index[automata.Edge], hubs *hubs, limits tuning) (*subsets, [][]automata.State, error) {
	b := &subsetBuilder{
		subsets:   &subsets{automata.State(edges.Keys()), digraph.NewIndex[automata.Edge](0, 0), make([]automata.Edge, len(hubs.states))},
		automaton: edges, hubs: hubs, limits: limits,
		numbers: map[string]automata.State{}, budget: subsetPasses * edges.Items(), seen: bitset.New(edges.Keys()),
	}
	cycles := b.heavyCycles()
	b.targets = make([][]automata.State, len(cycles))
	// Expanding one subset may make others.
	for b.edges.Keys() < len(b.targets) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		switch subset := b.edges.Keys(); {
		case b.budget < 0:
			for _, state := range b.targets[subset] {
				b.edges.Add(automata.Edge{Label: automata.Epsilon, To: state})
			}
		case subset < len(cycles):
			b.expand(cycles[subset])
			for _, hub := range cycles[subset] {
				b.entrances[hubs.number(hub)] = automata.Edge{Label: automata.Epsilon, To: b.first + automata.State(subset)}
			}
		default:
			b.expand(b.targets[subset])
		}
		b.edges.NextKey()
	}
	return b.subsets, b.targets, nil
}

// heavyCycles finds the strongly connected sets of hubs, under ε-edges, whose
// closures seem largest. Each comes after those that it leads to.
func (b *subsetBuilder) heavyCycles() (cycles [][]automata.State) {
	states := b.hubs.states
	links, sizes := digraph.NewIndex[int32](len(states), len(states)), make([]int32, len(states))
	for i, hub := range states {
		for _, state := range b.close(states[i:i+1], func(other automata.State) bool { return other != hub })[1:] {
			if b.hubs.Has(state) {
				links.Add(b.hubs.number(state))
			}
		}
		links.NextKey()
		sizes[i] = int32(len(b.closure))
	}
	component, count := digraph.Components(&links)
	members := digraph.Members(component, count)
	// The hubs before a heavy one can share its subset, so it passes no weight back.
	type weighed struct{ component, weight int32 }
	var heavy []weighed
	weights := make([]int32, count)
	for c := range int32(count) {
		var own, beyond int32
		for _, hub := range members.Of(c) {
			own += sizes[hub]
			for _, next := range links.Of(hub) {
				// Closures overlap, so their sum is only a guess.
				beyond = min(beyond+weights[component[next]], int32(b.limits.closure))
			}
		}
		if weights[c] = own + beyond; int(weights[c]) >= b.limits.closure {
			heavy, weights[c] = append(heavy, weighed{c, weights[c]}), 0
		}
	}
	slices.SortStableFunc(heavy, func(a, b weighed) int { return cmp.Compare(b.weight, a.weight) })
	heavy = heavy[:min(len(heavy), maxSubsets/4)]
	slices.SortFunc(heavy, func(a, b weighed) int { return cmp.Compare(a.component, b.component) })
	for _, h := range heavy {
		var own []automata.State
		for _, hub := range members.Of(h.component) {
			own = append(own, states[hub])
		}
		cycles = append(cycles, own)
	}
	return cycles
}

// close lists some distinct states and then all that their ε-edges lead to, going
// through no hub that stops. The list lasts until the next call.
func (b *subsetBuilder) close(from []automata.State, stops func(hub automata.State) bool) []automata.State {
	closure := b.closure[:0]
	closure = append(closure, from...)
	for _, state := range from {
		b.seen.Add(state)
	}
	for i := 0; i < len(closure); i++ {
		if b.hubs.Has(closure[i]) && stops(closure[i]) {
			continue
		}
		for _, edge := range b.automaton.Of(closure[i]) {
			if edge.Label.IsEpsilon() && !b.seen.Has(edge.To) {
				b.seen.Add(edge.To)
				closure = digraph.Append(closure, edge.To)
			}
		}
	}
	for _, state := range closure {
		b.seen[state>>6] = 0
	}
	b.closure = closure
	return closure
}

// expand adds the edges of the next subset, which stands for some states.
func (b *subsetBuilder) expand(states []automata.State) {
	entered := func(hub automata.State) bool { return b.entrance(b.hubs.number(hub)) != nil }
	moves := map[automata.Label][]automata.State{}
	for _, state := range b.close(states, entered) {
		if b.hubs.Has(state) && entered(state) {
			moves[automata.Epsilon] = append(moves[automata.Epsilon], b.entrance(b.hubs.number(state))[0].To)
			continue
		}
		out := b.automaton.Of(state)
		b.budget -= 1 + len(out)
		for _, edge := range out {
			if edge.Label.PopsVisible() {
				moves[edge.Label] = append(moves[edge.Label], edge.To)
			}
		}
	}
	for _, label := range slices.Sorted(maps.Keys(moves)) {
		slices.Sort(moves[label])
		targets := slices.Compact(moves[label])
		if label != automata.Epsilon && len(targets) >= b.limits.targets {
			targets = b.subsetOf(targets)
		}
		for _, to := range targets {
			b.edges.Add(automata.Edge{Label: label, To: to})
		}
	}
}

// subsetOf is the one subset for some states or, if there is no room, those states.
func (b *subsetBuilder) subsetOf(targets []automata.State) []automata.State {
	key := automata.KeyOf(targets)
	if _, known := b.numbers[key]; !known {
		if len(b.targets) == maxSubsets {
			return targets
		}
		b.numbers[key] = b.first + automata.State(len(b.targets))
		b.targets = append(b.targets, targets)
	}
	return []automata.State{b.numbers[key]}
}
