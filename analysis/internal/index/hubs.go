package index

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
)

// hubs are the states at which an index cuts the automaton. The region of a state
// is what it reaches without going through a hub or a gate.
type hubs struct {
	bitset.Set
	// states lists them in order, and before counts those below each word of the set.
	states []automata.State
	before []int32
}

// number is a hub's position in states.
func (h *hubs) number(hub automata.State) int32 {
	return h.before[hub>>6] + int32(bits.OnesCount64(h.Set[hub>>6]&(1<<(hub&63)-1)))
}

func newHubs(set bitset.Set) *hubs {
	h, count := &hubs{Set: set, before: make([]int32, len(set))}, 0
	for i, word := range set {
		h.before[i] = int32(count)
		count += bits.OnesCount64(word)
	}
	h.states = slices.AppendSeq(make([]automata.State, 0, count), set.All())
	return h
}

// A hubChooser works as a compiler chooses what not to inline. Working back from
// the leaves, it cuts where a region is large, or would be copied into many others.
type hubChooser struct {
	edges   *digraph.Index[automata.Edge]
	limits  tuning
	watched automata.State
	// entering counts the edges into each state, as far as it can.
	entering []uint8
	// sizes has the size of each state's region, which is 1 for a hub.
	sizes []uint8
	path  []searchFrame

	hubs  bitset.Set
	gates []gateEdge
}

type searchFrame struct{ state, edge, size int32 }

// The sizes of regions that are not yet known.
const (
	unmeasured = 0
	measuring  = math.MaxUint8
)

// gateSize is how many states cost as much to explore as one gate.
const gateSize = 4

// chooseHubs also lists the gates, since it meets them all.
func chooseHubs(ctx context.Context, edges *digraph.Index[automata.Edge], watched int, limits tuning) (*hubs, []gateEdge, error) {
	count := edges.Keys()
	c := hubChooser{
		edges: edges, limits: limits, watched: automata.State(watched),
		entering: make([]uint8, count), sizes: make([]uint8, count), hubs: bitset.New(count),
	}
	for _, edge := range edges.All() {
		c.entering[edge.To] = min(c.entering[edge.To], math.MaxUint8-1) + 1
	}
	for root := range automata.State(count) {
		if err := poll(ctx, root); err != nil {
			return nil, nil, err
		}
		if c.sizes[root] == unmeasured {
			c.search(root)
		}
	}
	return newHubs(c.hubs), c.gates, nil
}

// search is depth first, with its own stack, since a path may be as long as the program.
func (c *hubChooser) search(root automata.State) {
	edges, sizes := *c.edges, c.sizes
	at := searchFrame{state: root, size: 1}
	sizes[root] = measuring
	for {
		for out := edges.Of(at.state); int(at.edge) < len(out); {
			edge := out[at.edge]
			switch size := sizes[edge.To]; {
			case edge.Label.IsGate():
				c.hubs.Add(edge.To)
				c.gates = digraph.Append(c.gates, gateEdge{at.state, edge.Label.Other(), edge.To})
				at.size += gateSize
			case size == unmeasured:
				c.path = digraph.Append(c.path, at)
				at, out, sizes[edge.To] = searchFrame{state: edge.To, size: 1}, edges.Of(edge.To), measuring
				continue
			case size == measuring:
				// A cycle has no size unless it is cut. Those of watched states are tiny.
				if edge.To != at.state && edge.To >= c.watched {
					c.hubs.Add(edge.To)
				}
			case edge.To < c.watched && at.state >= c.watched:
				// The watched states of one region lead to much the same others.
				at.size++
			default:
				at.size += int32(size)
			}
			at.edge++
		}
		if c.isHub(at) {
			c.hubs.Add(at.state)
			at.size = 1
		}
		sizes[at.state] = uint8(at.size)
		if len(c.path) == 0 {
			return
		}
		at, c.path = c.path[len(c.path)-1], c.path[:len(c.path)-1]
	}
}

func (c *hubChooser) isHub(at searchFrame) bool {
	size, copies := int(at.size), int(c.entering[at.state])-1
	switch {
	case c.hubs.Has(at.state):
		return true
	case at.state < c.watched:
		return size > c.limits.watchedRegion
	}
	return size > c.limits.region || (size-1)*copies > c.limits.copied
}
