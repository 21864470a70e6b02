package automata

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"golang.org/x/sync/errgroup"

	"schemeslice/analysis/internal/digraph"
)

// indexLimits trade the time to build an index against that of a pick. No choice
// of them changes an answer.
type indexLimits struct {
	// A state is a hub if its region has more than region states, which must be
	// less than measuring, or if more than copied would be copied into other regions.
	// A watched state is one if its region has more than watchedRegion.
	region, copied, watchedRegion int
	// closure is the fewest states, and targets the fewest ends of pops, that are
	// worth a bundle.
	closure, targets int
	// landmark is the fewest slots in a node that is worth making a landmark.
	landmark int
}

// limitsFor gives the limits that built the benchmarks' indexes soonest, of those
// that left the walk a small part of a pick.
func limitsFor(states int) indexLimits {
	return indexLimits{
		region: 200, copied: 16, watchedRegion: 32,
		closure: max(64, states/256), targets: max(16, states/1024), landmark: 32,
	}
}

// NewIndex builds an index of the automaton. The states below len(places) are the
// watched ones, and places says at which bit a pick is to report each.
func (c *Completing) NewIndex(ctx context.Context, places []int32) (*Index, error) {
	return c.newIndex(ctx, places, limitsFor(c.States()))
}

func (c *Completing) newIndex(ctx context.Context, places []int32, limits indexLimits) (*Index, error) {
	hubs, gates, err := chooseHubs(ctx, &c.edges, len(places), limits)
	if err != nil {
		return nil, err
	}
	x := &Index{edges: &c.edges, places: places, hubs: hubs, firstGate: wholeWords(int(slices.Max(places)) + 1)}
	x.numberGates(gates)
	parts, err := x.surveyAll(ctx, limits)
	if err != nil {
		return nil, err
	}
	large := x.condense(parts, limits.landmark)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	x.makeLandmarks(large)
	return x, nil
}

// wholeWords rounds a number of bits up.
func wholeWords(bits int) int32 { return int32(bits+63) &^ 63 }

func (x *Index) numberGates(gates []gateEdge) {
	x.gateBits = make(map[gateEdge]int32, len(gates))
	for _, edge := range gates {
		if _, known := x.gateBits[edge]; !known {
			bit := x.firstGate + 2*int32(len(x.gateTargets))
			x.gateBits[edge], x.gateBits[gateEdge{edge.other, edge.from, edge.to}] = bit, bit+1
			x.gateTargets = append(x.gateTargets, slot(x.hubs.number(edge.to), somePath))
		}
	}
	x.firstNode = x.firstGate + wholeWords(2*len(x.gateTargets))
}

// A survey says, of each slot in a run of them, what its region holds.
type survey struct {
	// links lists the slots at the region's edge, and marks the bits inside it.
	links digraph.Index[int32]
	marks digraph.Index[chunk]
}

// surveyAll gives the surveys of all the slots, in order. It makes the bundles too.
func (x *Index) surveyAll(ctx context.Context, limits indexLimits) ([]survey, error) {
	count := int32(len(x.hubs.states))
	parts := make([]survey, 3)
	var group errgroup.Group
	group.Go(func() (err error) {
		var targets [][]State
		if x.bundles, targets, err = newBundles(ctx, x.edges, x.hubs, limits); err != nil {
			return err
		}
		parts[2], err = x.survey(ctx, count, count+int32(len(targets)), func(s *scout, number int32, at level) {
			for _, state := range targets[number-count] {
				s.raise(state, at)
			}
		})
		return err
	})
	for half := range int32(2) {
		group.Go(func() (err error) {
			parts[half], err = x.survey(ctx, half*count/2, (half+1)*count/2, func(s *scout, number int32, at level) {
				s.pass(x.hubs.states[number], at)
			})
			return err
		})
	}
	return parts, group.Wait()
}

// survey explores the regions of the hubs or bundles numbered from first up to end.
func (x *Index) survey(ctx context.Context, first, end int32, enter func(*scout, int32, level)) (survey, error) {
	// The benchmarks have up to about so many of each for a slot.
	const links, marks, hubsPerPoll = 5, 3, statesPerPoll / 32
	slots := 2 * int(end-first)
	found := survey{digraph.NewIndex[int32](slots, links*slots), digraph.NewIndex[chunk](slots, marks*slots)}
	s, g := newScout(x), newGatherer(x.firstNode)
	for number := first; number < end; number++ {
		if number%hubsPerPoll == 0 && ctx.Err() != nil {
			return survey{}, ctx.Err()
		}
		for at := somePath; at <= everyPath; at++ {
			enter(s, number, at)
			links, bits := s.explore()
			if at == everyPath {
				// The scout found only what this level adds to the lower.
				links = append(links, slot(number, somePath))
			}
			for _, bit := range bits {
				g.addBit(bit)
			}
			found.links.AddKey(links)
			found.marks.AddKey(g.take())
		}
		s.reset()
	}
	x.spare.Store(s)
	return found, nil
}

// A largeNode is a node's bit, and how many slots it stands for.
type largeNode struct {
	bit   int32
	slots int
}

// condense makes a node of each strongly connected set of slots. It lists those of
// at least the given size.
func (x *Index) condense(parts []survey, size int) (large []largeNode) {
	links, marks := joinLinks(parts), 0
	for _, part := range parts {
		marks += part.marks.Items()
	}
	component, count := digraph.Components(&links)
	members := digraph.Members(component, count)
	x.slotBits = make([]int32, links.Keys())
	x.nodes, x.chunks = make([]node, 0, count), make([]chunk, 0, marks+links.Items()/2)
	g := newGatherer(x.firstNode + int32(count))
	for c := range int32(count) {
		slots := members.Of(c)
		for _, slot := range slots {
			for _, mark := range marksOf(parts, slot) {
				g.add(mark)
			}
			for _, next := range links.Of(slot) {
				if component[next] != c {
					g.addBit(x.slotBits[next])
				}
			}
		}
		chunks := g.take()
		var bit int32
		if len(chunks) == 1 && bits.OnesCount32(chunks[0].mask) == 1 {
			// What would set only one bit can be that bit.
			bit = chunks[0].first + int32(bits.TrailingZeros32(chunks[0].mask))
		} else {
			bit = x.firstNode + int32(len(x.nodes))
			x.nodes = append(x.nodes, x.newNode(chunks))
			if len(slots) >= size {
				large = append(large, largeNode{bit, len(slots)})
			}
		}
		for _, slot := range slots {
			x.slotBits[slot] = bit
		}
	}
	x.firstDone = x.firstNode + wholeWords(len(x.nodes))
	return large
}

func joinLinks(parts []survey) digraph.Index[int32] {
	slots, count := 0, 0
	for _, part := range parts {
		slots, count = slots+part.links.Keys(), count+part.links.Items()
	}
	links := digraph.NewIndex[int32](slots, count)
	for _, part := range parts {
		links.AddIndex(&part.links)
	}
	return links
}

func marksOf(parts []survey, slot int32) []chunk {
	for int(slot) >= parts[0].marks.Keys() {
		slot, parts = slot-int32(parts[0].marks.Keys()), parts[1:]
	}
	return parts[0].marks.Of(slot)
}

func (x *Index) newNode(chunks []chunk) node {
	from := len(x.chunks)
	x.chunks = append(x.chunks, chunks...)
	return node{int32(from), int32(len(x.chunks))}
}

// maxLandmarks keeps building linear. No benchmark gains from more than six.
const maxLandmarks = 8

// makeLandmarks has each of the largest nodes set all the bits that it leads to,
// those that say "done" among them, so that a sweep goes no further from it. In a
// real program nearly every pick meets one, and it is most of the answer.
func (x *Index) makeLandmarks(large []largeNode) {
	slices.SortStableFunc(large, func(a, b largeNode) int { return cmp.Compare(b.slots, a.slots) })
	for _, landmark := range large[:min(len(large), maxLandmarks)] {
		set := x.newSet()
		set.add(landmark.bit)
		x.close(set)
		var chunks []chunk
		for first := int32(0); first < 2*x.firstDone; first += 32 {
			if mask := uint32(set[first>>6] >> (first & 63)); mask != 0 {
				chunks = append(chunks, chunk{first, mask})
			}
		}
		x.nodes[landmark.bit-x.firstNode] = x.newNode(chunks)
	}
}

// A gatherer merges bits into as few chunks as will hold them.
type gatherer struct {
	// masks has an entry for every possible chunk; only those in chunks are not 0.
	masks  []uint32
	chunks []chunk
}

func newGatherer(bits int32) *gatherer { return &gatherer{masks: make([]uint32, bits/32+1)} }

func (g *gatherer) add(c chunk) {
	mask := &g.masks[c.first>>5]
	if *mask == 0 {
		g.chunks = append(g.chunks, c)
	}
	*mask |= c.mask
}

func (g *gatherer) addBit(bit int32) { g.add(chunk{bit &^ 31, 1 << (bit & 31)}) }

// take empties the gatherer. The list lasts until it is next used.
func (g *gatherer) take() []chunk {
	chunks := g.chunks
	for i := range chunks {
		mask := &g.masks[chunks[i].first>>5]
		chunks[i].mask, *mask = *mask, 0
	}
	g.chunks = chunks[:0]
	return chunks
}
