package index

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/parallel"
)

// A regionTable says, of each vertex in a run of them, what its region holds.
type regionTable struct {
	// links lists the vertices at the region's edge, and marks the bits inside it.
	links digraph.Index[int32]
	marks digraph.Index[chunk]
}

// regionTables are those of all the vertices, in order.
type regionTables []regionTable

// exploreAll makes the subsets, and explores their regions and those of the hubs.
// That is most of the work of an index, so it is shared among three goroutines.
func (x *Index) exploreAll(ctx context.Context, limits tuning) (regionTables, error) {
	count := int32(len(x.hubs.states))
	parts := make(regionTables, 3)
	half := func(i int32) func() error {
		return func() (err error) {
			parts[i], err = x.exploreRun(ctx, i*count/2, (i+1)*count/2, func(s *explorer, number int32, at automata.Level) {
				s.pass(x.hubs.states[number], at)
			})
			return err
		}
	}
	withSubsets := func() (err error) {
		var targets [][]automata.State
		if x.subsets, targets, err = newSubsets(ctx, x.edges, x.hubs, limits); err != nil {
			return err
		}
		parts[2], err = x.exploreRun(ctx, count, count+int32(len(targets)), func(s *explorer, number int32, at automata.Level) {
			for _, state := range targets[number-count] {
				s.Raise(state, at)
			}
		})
		return err
	}
	return parts, parallel.Do(withSubsets, half(0), half(1))
}

// exploreRun explores the regions of the hubs or subsets numbered from first up to end.
func (x *Index) exploreRun(ctx context.Context, first, end int32, enter func(*explorer, int32, automata.Level)) (regionTable, error) {
	// Most benchmarks have no more than these.
	const linksPerVertex, marksPerVertex = 6, 4
	vertices := 2 * int(end-first)
	found := regionTable{digraph.NewIndex[int32](vertices, linksPerVertex*vertices), digraph.NewIndex[chunk](vertices, marksPerVertex*vertices)}
	s, g := newExplorer(x), newChunkMerger(x.firstNode)
	for number := first; number < end; number++ {
		if err := poll(ctx, number); err != nil {
			return regionTable{}, err
		}
		for at := automata.SomePath; at <= automata.EveryPath; at++ {
			enter(s, number, at)
			links, bits := s.explore()
			if at == automata.EveryPath {
				// The explorer found only what this level adds to the lower.
				links = append(links, vertexOf(number, automata.SomePath))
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

func (parts regionTables) links() digraph.Index[int32] {
	vertices, count := 0, 0
	for _, part := range parts {
		vertices, count = vertices+part.links.Keys(), count+part.links.Items()
	}
	links := digraph.NewIndex[int32](vertices, count)
	for _, part := range parts {
		links.AddIndex(&part.links)
	}
	return links
}

func (parts regionTables) countMarks() (count int) {
	for _, part := range parts {
		count += part.marks.Items()
	}
	return count
}

func (parts regionTables) marksOf(vertex int32) []chunk {
	for int(vertex) >= parts[0].marks.Keys() {
		vertex, parts = vertex-int32(parts[0].marks.Keys()), parts[1:]
	}
	return parts[0].marks.Of(vertex)
}
