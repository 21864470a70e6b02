package automata

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"schemeslice/analysis/internal/digraph"
)

// An Index answers picks many times faster than the automaton does, but only says
// which of the watched states have any demand. It is safe for concurrent use.
//
// It is a far smaller graph with no cycles, whose nodes stand for hubs at some
// level. A pick explores the automaton only as far as the first hubs, and from
// there on works on one set of bits, in four parts:
//
//   - a bit for each watched state, at its place;
//   - two for each gate, one for each of the states that open it;
//   - one for each node, higher than those of the nodes that it leads to;
//   - a second copy of all these, marking the gates and nodes that are done.
//
// A node is no more than a list of the bits that it sets.
type Index struct {
	edges   *digraph.Index[Edge]
	places  []int32
	hubs    *hubs
	bundles *bundles

	// Where the later parts of the set start, each with a new word.
	firstGate, firstNode, firstDone int32

	gateBits map[gateEdge]int32
	// gateTargets gives the slot that each gate leads to.
	gateTargets []int32
	// slotBits gives the bit that stands for each slot.
	slotBits []int32
	nodes    []node
	chunks   []chunk

	// spare is an idle walker. To allocate one takes longer than most picks do.
	spare atomic.Pointer[indexedWalk]
}

// A gateEdge is one of the two directions of a gate.
type gateEdge struct{ from, other, to State }

// A node is a range of chunks.
type node struct{ from, to int32 }

// slot numbers a hub at a level. The bundles are numbered on from the hubs.
func slot(number int32, at level) int32 { return 2*number + int32(at-somePath) }

func (x *Index) chunksOf(node int32) []chunk { return x.chunks[x.nodes[node].from:x.nodes[node].to] }

func (x *Index) newSet() stateSet { return newStateSet(2 * int(x.firstDone)) }

// Pick gives a set with the bit at a watched state's place set if it has any demand.
func (x *Index) Pick(start Start, criterion Criterion) []uint64 {
	w := x.spare.Swap(nil)
	if w == nil {
		w = &indexedWalk{Index: x, scout: newScout(x), set: x.newSet()}
	}
	paired := walk(w, start, criterion)
	watched := slices.Clone(w.set[:x.firstGate>>6])
	w.reset(paired)
	x.spare.Store(w)
	return watched
}

// An indexedWalk is the walker that uses an index.
type indexedWalk struct {
	*Index
	scout *scout
	set   stateSet
	// emptied holds sets that earlier products used.
	emptied []stateSet
}

// maxEmptied is enough for a criterion of a dozen steps.
const maxEmptied = 16

func (w *indexedWalk) reset(paired []stateSet) {
	w.scout.reset()
	clear(w.set)
	for _, set := range paired {
		if set != nil && len(w.emptied) < maxEmptied {
			clear(set)
			w.emptied = append(w.emptied, set)
		}
	}
}

func (w *indexedWalk) emptySet() (set stateSet) {
	last := len(w.emptied) - 1
	if last < 0 {
		return newStateSet(w.edges.Keys() + w.bundles.edges.Keys())
	}
	set, w.emptied = w.emptied[last], w.emptied[:last]
	return set
}

func (w *indexedWalk) raise(state State, to level) {
	if bundle := state - w.bundles.first; bundle >= 0 {
		w.set.add(w.slotBits[slot(int32(len(w.hubs.states))+bundle, to)])
	} else {
		w.scout.raise(state, to)
	}
}

func (w *indexedWalk) spread() {
	slots, bits := w.scout.explore()
	for _, slot := range slots {
		w.set.add(w.slotBits[slot])
	}
	for _, bit := range bits {
		w.set.add(bit)
	}
	w.close(w.set)
}

func (w *indexedWalk) onward(state State) []Edge {
	if bundle := state - w.bundles.first; bundle >= 0 {
		return w.bundles.edges.Of(bundle)
	}
	if w.hubs.has(state) {
		hub := w.hubs.number(state)
		if w.set.has(w.slotBits[slot(hub, everyPath)]) {
			return nil
		}
		if entrance := w.bundles.entrance(hub); entrance != nil {
			return entrance
		}
	}
	return w.edges.Of(state)
}

// close adds to a set all that its nodes lead to.
func (x *Index) close(set stateSet) {
	for x.sweep(set); x.openGates(set); {
		x.sweep(set)
	}
}

// sweep needs no list of work, since a node sets the bits of lower nodes only.
func (x *Index) sweep(set stateSet) {
	done := set[x.firstDone>>6:]
	for word := x.firstDone>>6 - 1; word >= x.firstNode>>6; word-- {
		for set[word] != done[word] {
			bit := word<<6 + highest(set[word]^done[word])
			done.add(bit)
			for _, c := range x.chunksOf(bit - x.firstNode) {
				set[c.first>>6] |= uint64(c.mask) << (c.first & 63)
			}
		}
	}
}

// openGates reaches what is behind the gates that have both their bits, and reports
// whether there were any.
func (x *Index) openGates(set stateSet) (opened bool) {
	const evenBits = 0x5555555555555555
	done := set[x.firstDone>>6:]
	for word := x.firstGate >> 6; word < x.firstNode>>6; word++ {
		ready := set[word] & (set[word] >> 1) & evenBits &^ done[word]
		for done[word] |= ready; ready != 0; ready &= ready - 1 {
			bit := word<<6 + int32(bits.TrailingZeros64(ready))
			set.add(x.slotBits[x.gateTargets[(bit-x.firstGate)/2]])
			opened = true
		}
	}
	return opened
}
