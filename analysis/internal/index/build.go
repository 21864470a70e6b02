package index

import (
	"context"
	"math/bits"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
)

// A tuning trades the time to build an index against that of a pick. No choice
// of them changes an answer.
type tuning struct {
	// A state is a hub if its region has more than region states, which must be
	// less than measuring, or if more than copied would be copied into other regions.
	// A watched state is one if its region has more than watchedRegion.
	region, copied, watchedRegion int
	// closure is the fewest states, and targets the fewest ends of pops, that are
	// worth a subset.
	closure, targets int
}

// limitsFor gives the limits that built the benchmarks' indexes soonest, of those
// that left the walk a small part of a pick.
func limitsFor(states int) tuning {
	return tuning{
		region: 200, copied: 24, watchedRegion: 32,
		closure: max(64, states/256), targets: max(16, states/1024),
	}
}

// New builds an index of the automaton. The states below len(places) are the
// watched ones, and places says at which bit a pick is to report each.
func New(ctx context.Context, c *automata.Completing, places []int32) (*Index, error) {
	return build(ctx, c, places, limitsFor(c.States()))
}

func build(ctx context.Context, c *automata.Completing, places []int32, limits tuning) (*Index, error) {
	hubs, gates, err := chooseHubs(ctx, c.Edges(), len(places), limits)
	if err != nil {
		return nil, err
	}
	x := &Index{edges: c.Edges(), places: places, hubs: hubs, firstGate: wholeWords(int(slices.Max(places)) + 1)}
	x.numberGates(gates)
	found, err := x.exploreAll(ctx, limits)
	if err != nil {
		return nil, err
	}
	if err := x.condense(ctx, found); err != nil {
		return nil, err
	}
	return x, nil
}

// poll looks at a context on some turns of a loop, most often a millisecond or less apart.
func poll(ctx context.Context, turn int32) error {
	const turnsPerPoll = 1 << 9
	if turn%turnsPerPoll != 0 {
		return nil
	}
	return ctx.Err()
}

// wholeWords rounds a number of bits up.
func wholeWords(bits int) int32 { return int32(bits+63) &^ 63 }

func (x *Index) numberGates(gates []gateEdge) {
	x.gateBits = make(map[gateEdge]int32, len(gates))
	for _, edge := range gates {
		if _, known := x.gateBits[edge]; !known {
			bit := x.firstGate + 2*int32(len(x.gateTargets))
			x.gateBits[edge], x.gateBits[gateEdge{edge.other, edge.from, edge.to}] = bit, bit+1
			x.gateTargets = append(x.gateTargets, vertexOf(x.hubs.number(edge.to), automata.SomePath))
		}
	}
	x.firstNode = x.firstGate + wholeWords(2*len(x.gateTargets))
}

// condense makes a node of each strongly connected set of vertices.
func (x *Index) condense(ctx context.Context, found regionTables) error {
	links := found.links()
	component, count := digraph.Components(&links)
	members := digraph.Members(component, count)
	x.vertexBits = make([]int32, links.Keys())
	// Merging leaves about half of the links.
	x.nodes, x.chunks = make([]node, 0, count), make([]chunk, 0, found.countMarks()+links.Items()/2)
	g := newChunkMerger(x.firstNode + int32(count))
	for c := range int32(count) {
		if err := poll(ctx, c); err != nil {
			return err
		}
		vertices := members.Of(c)
		for _, vertex := range vertices {
			for _, mark := range found.marksOf(vertex) {
				g.add(mark)
			}
			for _, next := range links.Of(vertex) {
				if component[next] != c {
					g.addBit(x.vertexBits[next])
				}
			}
		}
		bit := x.firstNode + int32(len(x.nodes))
		if chunks := g.take(); len(chunks) == 1 && bits.OnesCount32(chunks[0].mask) == 1 {
			// What would set only one bit can be that bit.
			bit = chunks[0].lowest()
		} else {
			x.nodes = append(x.nodes, x.newNode(chunks))
		}
		for _, vertex := range vertices {
			x.vertexBits[vertex] = bit
		}
	}
	x.firstDone = x.firstNode + wholeWords(len(x.nodes))
	return nil
}

func (x *Index) newNode(chunks []chunk) node {
	from := len(x.chunks)
	x.chunks = append(x.chunks, chunks...)
	return node{int32(from), int32(len(x.chunks))}
}
