package automata

import (
	"slices"
)

// minimise gives the least automaton for the same strings, numbered breadth
// first so that equal languages have equal automata.
func (d dfa) minimise() dfa {
	// dropImplied needs a state that accepts and has no edges.
	d = append(d, dfaState{accepting: true})
	if !d.trim() {
		return nil
	}
	buffer := make([]State, 2*len(d))
	classes, spare := buffer[:len(d)], buffer[len(d):]
	edgeCount := 0
	for i, state := range d {
		if edgeCount += len(state.edges); state.accepting {
			classes[i] = 1
		}
	}
	count := 0
	for before := -1; count != before; classes, spare = spare, classes {
		before, count = count, d.split(classes, spare)
	}

	numbers := spare
	clear(numbers)
	numbers[classes[0]] = 1
	representatives := append(make([]State, 0, count), 0)
	minimal, edges := make(dfa, 0, count), make([]Edge, 0, edgeCount)
	for i := 0; i < len(representatives); i++ {
		state, first := d[representatives[i]], len(edges)
		for _, edge := range state.edges {
			if numbers[classes[edge.To]] == 0 {
				representatives = append(representatives, edge.To)
				numbers[classes[edge.To]] = State(len(representatives))
			}
			edges = append(edges, Edge{edge.Label, numbers[classes[edge.To]] - 1})
		}
		minimal = append(minimal, dfaState{edges[first:], state.accepting})
	}
	return minimal
}

// trim drops the edges that lead to no accepting state, and reports whether any
// string is left.
func (d dfa) trim() bool {
	live := make([]bool, len(d))
	for changed := true; changed; {
		changed = false
		for i, state := range slices.Backward(d) {
			if !live[i] && (state.accepting || slices.ContainsFunc(state.edges, func(e Edge) bool { return live[e.To] })) {
				live[i], changed = true, true
			}
		}
	}
	for i := range d {
		d[i].edges = slices.DeleteFunc(d[i].edges, func(e Edge) bool { return !live[e.To] })
	}
	for i := range d {
		d.dropImplied(&d[i])
	}
	return live[0]
}

// dropImplied removes the strings from a state that ask for no more than another
// does. None asks for more than a final All, and none for less than a final Clear.
func (d dfa) dropImplied(state *dfaState) {
	for _, edge := range state.edges {
		if edge.Label == All && d[edge.To].accepting {
			*state = dfaState{edges: []Edge{{All, State(len(d) - 1)}}}
			return
		}
	}
	if len(state.edges) == 0 || state.edges[0].Label != Clear || len(d[state.edges[0].To].edges) > 0 {
		return
	}
	if state.accepting || slices.ContainsFunc(state.edges[1:], func(e Edge) bool { return e.Label.kind() != pop }) {
		state.edges = state.edges[1:]
	}
}

// split is one round of Moore's algorithm: it parts states whose edges differ.
func (d dfa) split(classes, finer []State) (count int) {
	var hashBuffer [64]uint64
	var firstBuffer [64]int
	hashes, firsts := hashBuffer[:0], firstBuffer[:0]
	alike := func(a, b Edge) bool { return a.Label == b.Label && classes[a.To] == classes[b.To] }
states:
	for i, state := range d {
		hash := uint64(classes[i])
		for _, edge := range state.edges {
			hash = mix(hash, uint64(edge.Label)<<32|uint64(classes[edge.To]))
		}
		for class, other := range hashes {
			if first := firsts[class]; other == hash && classes[first] == classes[i] && slices.EqualFunc(d[first].edges, state.edges, alike) {
				finer[i] = State(class)
				continue states
			}
		}
		finer[i] = State(len(hashes))
		hashes, firsts = append(hashes, hash), append(firsts, i)
	}
	return len(hashes)
}

// widenDepth is how many steps ahead two states must agree to be merged, at the
// first try.
const widenDepth = 3

// widen merges states that behave alike for a few steps, which only adds strings.
func (d dfa) widen(subsets *determiniser, maxStates int) (widened dfa, fits bool) {
	classes := make([]State, len(d))
	for _, state := range d {
		for _, edge := range state.edges {
			classes[edge.To] = 1
			if edge.Label.kind() != pop {
				classes[edge.To] = 2
			}
		}
	}
	for i, state := range d {
		if state.accepting {
			classes[i] += 3
		}
	}
	partitions := [][]State{classes}
	for range widenDepth {
		finer := make([]State, len(d))
		d.split(partitions[len(partitions)-1], finer)
		partitions = append(partitions, finer)
	}
	for _, classes := range slices.Backward(partitions) {
		final := slices.Max(classes) + 1
		if int(final) > maxStates {
			continue
		}
		g := NewGraph(int(final)+1, 2*len(d))
		for i, state := range d {
			for _, edge := range state.edges {
				g.Add(classes[i], edge.Label, classes[edge.To])
			}
			if state.accepting {
				g.Add(classes[i], Epsilon, final)
			}
		}
		if widened, ok := subsets.determinise(Canonicalise(g), classes[0], final); ok {
			if widened = widened.minimise(); len(widened) <= maxStates {
				return widened, true
			}
		}
	}
	return nil, false
}

// anyOrder is the last resort: every canonical string over the graph's labels.
func (c *Canonical) anyOrder() dfa {
	automaton := dfa{{accepting: true}, {accepting: true}}
	for state := range State(c.edges.Keys()) {
		for _, edge := range c.edges.Of(state) {
			switch edge.Label.kind() {
			case pop:
				automaton[0].edges = append(automaton[0].edges, Edge{edge.Label, 0})
			case push:
				automaton[1].edges = append(automaton[1].edges, Edge{edge.Label, 1})
				fallthrough
			case Clear, All:
				automaton[0].edges = append(automaton[0].edges, Edge{edge.Label, 1})
			}
		}
	}
	for i := range automaton {
		slices.SortFunc(automaton[i].edges, compareLabels)
		automaton[i].edges = slices.Compact(automaton[i].edges)
	}
	return automaton.minimise()
}
