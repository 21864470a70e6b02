package index

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/parallel"
)

// A survey says, of each slot in a run of them, what its region holds.
type survey struct {
	// links lists the slots at the region's edge, and marks the bits inside it.
	links digraph.Index[int32]
	marks digraph.Index[chunk]
}

// surveys are those of all the slots, in order.
type surveys []survey

// surveyAll makes the bundles, and explores their regions and those of the hubs.
// That is most of the work of an index, so it is shared among three goroutines.
func (x *Index) surveyAll(ctx context.Context, limits tuning) (surveys, error) {
	count := int32(len(x.hubs.states))
	parts := make(surveys, 3)
	half := func(i int32) func() error {
		return func() (err error) {
			parts[i], err = x.survey(ctx, i*count/2, (i+1)*count/2, func(s *scout, number int32, at automata.Level) {
				s.pass(x.hubs.states[number], at)
			})
			return err
		}
	}
	bundled := func() (err error) {
		var targets [][]automata.State
		if x.bundles, targets, err = newBundles(ctx, x.edges, x.hubs, limits); err != nil {
			return err
		}
		parts[2], err = x.survey(ctx, count, count+int32(len(targets)), func(s *scout, number int32, at automata.Level) {
			for _, state := range targets[number-count] {
				s.Raise(state, at)
			}
		})
		return err
	}
	return parts, parallel.Do(bundled, half(0), half(1))
}

// survey explores the regions of the hubs or bundles numbered from first up to end.
func (x *Index) survey(ctx context.Context, first, end int32, enter func(*scout, int32, automata.Level)) (survey, error) {
	// Most benchmarks have no more than these.
	const linksPerSlot, marksPerSlot = 6, 4
	slots := 2 * int(end-first)
	found := survey{digraph.NewIndex[int32](slots, linksPerSlot*slots), digraph.NewIndex[chunk](slots, marksPerSlot*slots)}
	s, g := newScout(x), newGatherer(x.firstNode)
	for number := first; number < end; number++ {
		if err := poll(ctx, number); err != nil {
			return survey{}, err
		}
		for at := automata.SomePath; at <= automata.EveryPath; at++ {
			enter(s, number, at)
			links, bits := s.explore()
			if at == automata.EveryPath {
				// The scout found only what this level adds to the lower.
				links = append(links, slot(number, automata.SomePath))
			}
			for _, bit := range bits {
				g.addBit(bit)
			}
			found.links.AddKey(links)
			found.marks.AddKey(g.take())
		}
		s.reset()
	}
	return found, nil
}

func (parts surveys) links() digraph.Index[int32] {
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

func (parts surveys) countMarks() (count int) {
	for _, part := range parts {
		count += part.marks.Items()
	}
	return count
}

func (parts surveys) marksOf(slot int32) []chunk {
	for int(slot) >= parts[0].marks.Keys() {
		slot, parts = slot-int32(parts[0].marks.Keys()), parts[1:]
	}
	return parts[0].marks.Of(slot)
}
