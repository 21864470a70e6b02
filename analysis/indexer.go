package analysis

import (
	"context"
	"slices"
	"sync/atomic"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/index"
	"schemeslice/analysis/internal/parallel"
)

// aids are what makes picks fast. A pick can do without either.
type aids struct {
	// index outlasts an edit that changes no dependence, and extents no edit.
	index   *pickIndex
	extents []extent
}

// An indexer decides when a program gets its aids. A file that is opened gets them
// at once. After an edit, or with FewPicks, they would delay the slice and most
// likely go unused, so they are built only if a second pick comes.
type indexer struct {
	aids  atomic.Pointer[aids]
	picks atomic.Int64
	// origins indexes the edges that carry values. It is built at the second long walk over them.
	origins   atomic.Pointer[index.Index]
	longWalks atomic.Int64
	// panicked holds a panic of either build for the next pick, whose caller can recover.
	panicked atomic.Pointer[string]
}

func newIndexer(index *pickIndex) *indexer {
	x := new(indexer)
	x.aids.Store(&aids{index: index})
	return x
}

// withIndexer finishes an analysis.
func (p *Program) withIndexer(ctx context.Context, options Options) (*Program, error) {
	var index *pickIndex
	previous := options.Previous
	if previous != nil && previous.automaton == p.automaton && slices.Equal(previous.preorder, p.preorder) {
		index = previous.indexer.aids.Load().index
	}
	if p.indexer = newIndexer(index); previous == nil && !options.FewPicks {
		if err := p.buildAids(ctx); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *Program) buildAids(ctx context.Context) error {
	built := *p.indexer.aids.Load()
	err := parallel.Do(
		func() error { built.extents = p.allExtents(); return nil },
		func() (err error) {
			if built.index == nil {
				built.index, err = newPickIndex(ctx, p.automaton, p.outline)
			}
			return err
		})
	if err == nil {
		p.indexer.aids.Store(&built)
	}
	return err
}

// indexForPick is the index, or nil if the pick must do without. No pick waits for
// it, since building it takes as long as ten of them.
func (p *Program) indexForPick(ctx context.Context) *pickIndex {
	if report := p.indexer.panicked.Swap(nil); report != nil {
		panic(*report)
	}
	aids := p.indexer.aids.Load()
	if aids.extents == nil && p.indexer.picks.Add(1) == 2 {
		p.indexer.inBackground(ctx, p.buildAids)
	}
	return aids.index
}

// inBackground runs a build that outlasts the pick, and so cannot fail.
func (x *indexer) inBackground(ctx context.Context, build func(context.Context) error) {
	go func() {
		if report := parallel.Catch(func() { _ = build(context.WithoutCancel(ctx)) }); report != "" {
			x.panicked.Store(&report)
		}
	}()
}

// longWalk is how many states take about a millisecond to walk. Few programs have
// origins that far away, so few pay for a second index.
const longWalk = 20_000

func (p *Program) noteOriginsWalk(states int) {
	if states >= longWalk && p.indexer.longWalks.Add(1) == 2 {
		p.indexer.inBackground(context.Background(), p.indexOrigins)
	}
}

func (p *Program) indexOrigins(ctx context.Context) error {
	built, err := index.New(ctx, p.automaton.Only(automata.Label.CarriesValue), p.places)
	p.indexer.origins.Store(built)
	return err
}
