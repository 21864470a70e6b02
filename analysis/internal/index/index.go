package index

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
)

// An Index is safe for concurrent use. Its nodes stand for hubs at some level, and
// from the first hubs on a pick works on one set of bits, in four parts:
//
//   - a bit for each watched state, at its place;
//   - two for each gate, one for each of the states that open it;
//   - one for each node, higher than those of the nodes that it leads to;
//   - a second copy of all these, marking the gates and nodes that are done.
//
// A node is no more than a list of the bits that it sets.
type Index struct {
	edges   *digraph.Index[automata.Edge]
	places  []int32
	hubs    *hubs
	subsets *subsets

	// Where the later parts of the set start, each with a new word.
	firstGate, firstNode, firstDone int32

	gateBits map[gateEdge]int32
	// gateTargets gives the vertex that each gate leads to.
	gateTargets []int32
	// vertexBits gives the bit that stands for each vertex.
	vertexBits []int32
	nodes      []node
	chunks     []chunk

	// spare is an idle walker. To allocate one takes longer than most picks do.
	spare atomic.Pointer[indexedWalk]
}

// A gateEdge is one of the two directions of a gate.
type gateEdge struct{ from, other, to automata.State }

// A node is a range of chunks.
type node struct{ from, to int32 }

// vertexOf numbers a hub at a level. The subsets are numbered on from the hubs.
func vertexOf(number int32, at automata.Level) int32 { return 2*number + int32(at-automata.SomePath) }

func (x *Index) chunksOf(node int32) []chunk { return x.chunks[x.nodes[node].from:x.nodes[node].to] }

func (x *Index) newSet() bitset.Set { return bitset.New(2 * int(x.firstDone)) }

// Pick gives a set with the bit at a watched state's place set if it has any demand.
func (x *Index) Pick(start automata.Start, criterion automata.Criterion) bitset.Set {
	w := x.spare.Swap(nil)
	if w == nil {
		w = &indexedWalk{Index: x, explorer: newExplorer(x), set: x.newSet()}
	}
	paired := automata.Walk(w, start, criterion)
	watched := slices.Clone(w.set[:x.firstGate>>6])
	w.reset(paired)
	x.spare.Store(w)
	return watched
}

// An indexedWalk is the walker that uses an index.
type indexedWalk struct {
	*Index
	explorer *explorer
	set      bitset.Set
	// emptied holds sets that earlier products used.
	emptied []bitset.Set
}

// maxEmptied is enough for a criterion of a dozen steps.
const maxEmptied = 16

func (w *indexedWalk) reset(paired []bitset.Set) {
	w.explorer.reset()
	clear(w.set)
	for _, set := range paired {
		if set != nil && len(w.emptied) < maxEmptied {
			clear(set)
			w.emptied = append(w.emptied, set)
		}
	}
}

func (w *indexedWalk) EmptySet() (set bitset.Set) {
	last := len(w.emptied) - 1
	if last < 0 {
		return bitset.New(w.edges.Keys() + w.subsets.edges.Keys())
	}
	set, w.emptied = w.emptied[last], w.emptied[:last]
	return set
}

func (w *indexedWalk) Raise(state automata.State, to automata.Level) {
	if subset := state - w.subsets.first; subset >= 0 {
		w.set.Add(w.vertexBits[vertexOf(int32(len(w.hubs.states))+subset, to)])
	} else {
		w.explorer.Raise(state, to)
	}
}

func (w *indexedWalk) Spread() {
	vertices, bits := w.explorer.explore()
	for _, vertex := range vertices {
		w.set.Add(w.vertexBits[vertex])
	}
	for _, bit := range bits {
		w.set.Add(bit)
	}
	w.close(w.set)
}

func (w *indexedWalk) Onward(state automata.State) []automata.Edge {
	if subset := state - w.subsets.first; subset >= 0 {
		return w.subsets.edges.Of(subset)
	}
	if w.hubs.Has(state) {
		hub := w.hubs.number(state)
		if w.set.Has(w.vertexBits[vertexOf(hub, automata.EveryPath)]) {
			return nil
		}
		if entrance := w.subsets.entrance(hub); entrance != nil {
			return entrance
		}
	}
	return w.edges.Of(state)
}

// close adds to a set all that its nodes lead to.
func (x *Index) close(set bitset.Set) {
	for x.sweep(set); x.openGates(set); {
		x.sweep(set)
	}
}

// sweep needs no list of work, since a node sets the bits of lower nodes only.
func (x *Index) sweep(set bitset.Set) {
	done := set[x.firstDone>>6:]
	for word := x.firstDone>>6 - 1; word >= x.firstNode>>6; word-- {
		for set[word] != done[word] {
			bit := word<<6 + bitset.Highest(set[word]^done[word])
			done.Add(bit)
			for _, c := range x.chunksOf(bit - x.firstNode) {
				set[c.first>>6] |= uint64(c.mask) << (c.first & 63)
			}
		}
	}
}

// openGates reaches what is behind the gates that have both their bits, and reports
// whether there were any.
func (x *Index) openGates(set bitset.Set) (opened bool) {
	const evenBits = 0x5555555555555555
	done := set[x.firstDone>>6:]
	for word := x.firstGate >> 6; word < x.firstNode>>6; word++ {
		ready := set[word] & (set[word] >> 1) & evenBits &^ done[word]
		for done[word] |= ready; ready != 0; ready &= ready - 1 {
			bit := word<<6 + int32(bits.TrailingZeros64(ready))
			set.Add(x.vertexBits[x.gateTargets[(bit-x.firstGate)/2]])
			opened = true
		}
	}
	return opened
}
