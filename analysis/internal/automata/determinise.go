package automata

import (
	"cmp"
	"math/bits"
	"slices"

	"schemeslice/analysis/internal/bitset"
)

// maxSubsets stops the subset construction, which can be exponential. Summaries
// that minimise to a usable size stay far below it.
const maxSubsets = 200

// A determiniser is the subset construction. Its buffers are kept from one use
// to the next, since a program needs thousands of small ones.
type determiniser struct {
	*Canonical
	width int
	// subsets holds the states of each subset, and pushing whether it comes after a
	// push or a clear, when a canonical string may only push.
	subsets []uint64
	pushing []bool
	hashes  []uint64
	// labels lists the moves from one subset, and targets holds where each leads.
	labels      []Label
	targets     []uint64
	beforeClear bitset.Set
	edges       []Edge
	automaton   dfa
}

func (d *determiniser) subset(i int) bitset.Set { return d.subsets[i*d.width:][:d.width] }
func (d *determiniser) target(i int) bitset.Set { return d.targets[i*d.width:][:d.width] }

func (d *determiniser) move(label Label, to bitset.Set) {
	if i := slices.Index(d.labels, label); i >= 0 {
		d.target(i).AddAll(to)
	} else {
		d.labels, d.targets = append(d.labels, label), append(d.targets, to...)
	}
}

// findMoves works out where the canonical strings go from a subset.
func (d *determiniser) findMoves(from bitset.Set, pushing bool) {
	d.labels, d.targets = d.labels[:0], d.targets[:0]
	clear(d.beforeClear)
	for state := range from.All() {
		if !pushing {
			d.beforeClear.AddAll(d.unpopped.of(state))
		}
		for _, edge := range d.Canonical.edges.Of(state) {
			if kind := edge.Label.kind(); kind == push || kind == pop && !pushing {
				d.move(edge.Label, d.unchanged.of(edge.To))
			}
		}
	}
	for state := range d.beforeClear.All() {
		for _, edge := range d.Canonical.edges.Of(state) {
			switch edge.Label {
			case Clear:
				d.move(Clear, d.unchanged.of(edge.To))
			case All:
				d.move(All, d.afterAll(edge.To))
			}
		}
	}
}

func (d *determiniser) number(states bitset.Set, pushing bool) State {
	var hash uint64
	for _, word := range states {
		hash = mix(hash, word)
	}
	for i, other := range d.hashes {
		if other == hash && d.pushing[i] == pushing && slices.Equal(d.subset(i), states) {
			return State(i)
		}
	}
	d.subsets, d.pushing, d.hashes = append(d.subsets, states...), append(d.pushing, pushing), append(d.hashes, hash)
	return State(len(d.hashes) - 1)
}

func mix(hash, word uint64) uint64 { return bits.RotateLeft64((hash^word)*0x9E3779B97F4A7C15, 29) }

// determinise gives an automaton that is valid until the next call.
func (d *determiniser) determinise(c *Canonical, start, final State) (automaton dfa, ok bool) {
	d.Canonical, d.width = c, c.unchanged.width
	d.subsets, d.pushing, d.hashes, d.edges, d.automaton = d.subsets[:0], d.pushing[:0], d.hashes[:0], d.edges[:0], d.automaton[:0]
	d.beforeClear = slices.Grow(d.beforeClear[:0], d.width)[:d.width]
	d.number(c.unchanged.of(start), false)
	for len(d.automaton) < len(d.hashes) {
		i := len(d.automaton)
		if i == maxSubsets {
			return nil, false
		}
		d.findMoves(d.subset(i), d.pushing[i])
		first := len(d.edges)
		for j, label := range d.labels {
			d.edges = append(d.edges, Edge{label, d.number(d.target(j), label.kind() != pop)})
		}
		slices.SortFunc(d.edges[first:], compareLabels)
		d.automaton = append(d.automaton, dfaState{d.edges[first:], d.subset(i).Has(final)})
	}
	return d.automaton, true
}

func compareLabels(a, b Edge) int { return cmp.Compare(a.Label, b.Label) }

// Between is the language of the paths from one state to another.
func (t *Languages) Between(c *Canonical, start, final State) Language {
	automaton, ok := t.determiniser.determinise(c, start, final)
	if ok {
		if automaton = automaton.minimise(); len(automaton) <= t.maxStates {
			return t.intern(automaton)
		}
	}
	t.Widenings++
	if ok {
		if widened, fits := automaton.widen(&t.determiniser, t.maxStates); fits {
			return t.intern(widened)
		}
	}
	return t.intern(c.anyOrder())
}
