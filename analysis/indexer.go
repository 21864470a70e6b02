package analysis

import (
	"context"
	"slices"
	"sync/atomic"

	"schemeslice/analysis/internal/automata"
)

// A pickIndex answers picks with the places of the units that stay.
type pickIndex struct {
	index *automata.Index
	// places gives each unit's place in the preorder, or the spare one if it has none.
	places []int32
	// counted has the places of the expressions of file 0.
	counted bitset
}

func newPickIndex(ctx context.Context, automaton *automata.Completing, o *outline) (x *pickIndex, err error) {
	x = &pickIndex{places: slices.Repeat([]int32{int32(len(o.preorder))}, len(o.units)), counted: o.newPlaces()}
	for at, entry := range o.preorder {
		if x.places[entry.unit] = int32(at); entry.counted {
			x.counted.add(int32(at))
		}
	}
	x.index, err = automaton.NewIndex(ctx, x.places)
	return x, err
}

func (x *pickIndex) pick(start automata.Start, paths automata.Criterion) keptUnits {
	kept := bitset(x.index.Pick(start, paths))
	return keptUnits{placedUnits{kept, x.places}, kept, kept.countShared(x.counted)}
}

type placedUnits struct {
	kept   bitset
	places []int32
}

func (u placedUnits) Has(unit int32) bool { return u.kept.has(u.places[unit]) }

// An indexer decides when a program gets its index. A file that is opened gets it
// at once. After an edit it would delay the slice, and the next edit would most
// likely waste it, so it is built only if a second pick comes.
type indexer struct {
	built atomic.Pointer[pickIndex]
	picks atomic.Int64
}

// withIndexer finishes an analysis.
func (p *Program) withIndexer(ctx context.Context, previous *Program) (*Program, error) {
	p.indexer = new(indexer)
	if previous == nil {
		if err := p.buildIndex(ctx); err != nil {
			return nil, err
		}
	} else if previous.automaton == p.automaton && slices.Equal(previous.preorder, p.preorder) {
		p.indexer.built.Store(previous.indexer.built.Load())
	}
	return p, nil
}

func (p *Program) buildIndex(ctx context.Context) error {
	index, err := newPickIndex(ctx, p.automaton, p.outline)
	if err == nil {
		p.indexer.built.Store(index)
	}
	return err
}

// indexForPick is the index, or nil if the pick must do without. No pick waits for
// it, since building it takes as long as ten of them.
func (p *Program) indexForPick(ctx context.Context) *pickIndex {
	index := p.indexer.built.Load()
	if index == nil && p.indexer.picks.Add(1) == 2 {
		// The build outlasts this pick, and fails only if its context ends.
		go func() { _ = p.buildIndex(context.WithoutCancel(ctx)) }()
	}
	return index
}
