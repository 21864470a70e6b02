// Package indexer decides when a program gets the indexes that make picks fast.
//
// A pick can do without them. A file that is opened gets them at once. After an edit
// they would delay the slice and most likely go unused, since another edit is likelier
// than another pick. So they are built in the background, when a second pick comes.
package indexer

import (
	"context"
	"slices"
	"sync/atomic"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/index"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/parallel"
)

// An Indexer holds the indexes of one automaton. It is safe for concurrent use.
type Indexer struct {
	automaton *automata.Completing
	outline   *outline.Outline

	aids  atomic.Pointer[aids]
	picks atomic.Int64
	// origins indexes the edges that carry values. It is built at the second long walk over them.
	origins   atomic.Pointer[index.Index]
	longWalks atomic.Int64
	// panicked holds a panic of either build for the next pick, whose caller can recover.
	panicked atomic.Pointer[string]
}

type aids struct {
	// index and counted outlast an edit that changes no dependence, and extents no edit.
	index   *index.Index
	counted bitset.Set
	extents []outline.Extent
}

// New builds nothing. It takes over what still holds from previous, which may be nil.
func New(automaton *automata.Completing, o *outline.Outline, previous *Indexer) *Indexer {
	x, kept := &Indexer{automaton: automaton, outline: o}, new(aids)
	if previous != nil && previous.automaton == automaton && slices.Equal(previous.outline.Preorder, o.Preorder) {
		*kept = *previous.aids.Load()
		kept.extents = nil
	}
	x.aids.Store(kept)
	return x
}

// Build makes the index of picks now.
func (x *Indexer) Build(ctx context.Context) error {
	built := *x.aids.Load()
	err := parallel.Do(
		func() error { built.extents = x.outline.AllExtents(); return nil },
		func() (err error) {
			if built.index == nil {
				built.counted = x.outline.CountedPlaces()
				built.index, err = index.New(ctx, x.automaton, x.outline.Places)
			}
			return err
		})
	if err == nil {
		x.aids.Store(&built)
	}
	return err
}

// Extents is the outline's AllExtents, or nil if they have not been listed.
func (x *Indexer) Extents() []outline.Extent { return x.aids.Load().extents }

// Pick answers from the index, if there is one and it is of this automaton. No pick
// waits for it, since building it takes as long as ten of them.
func (x *Indexer) Pick(ctx context.Context, from *automata.Completing, start automata.Start, paths automata.Criterion) (kept outline.Kept, ok bool) {
	if report := x.panicked.Swap(nil); report != nil {
		panic(*report)
	}
	aids := x.aids.Load()
	if aids.extents == nil && x.picks.Add(1) == 2 {
		x.inBackground(ctx, x.Build)
	}
	if aids.index == nil || from != x.automaton {
		return kept, false
	}
	return x.outline.KeptCounted(aids.index.Pick(start, paths), aids.counted), true
}

// inBackground runs a build that outlasts the pick, and so cannot fail.
func (x *Indexer) inBackground(ctx context.Context, build func(context.Context) error) {
	go func() {
		if report := parallel.Catch(func() { _ = build(context.WithoutCancel(ctx)) }); report != "" {
			x.panicked.Store(&report)
		}
	}()
}

// longWalk is how many states take about a millisecond to walk. Few programs have
// origins that far away, so few pay for a second index.
const longWalk = 20_000

// Origins gives the places that a pick reaches by the edges that carry values.
func (x *Indexer) Origins(start automata.Start, paths automata.Criterion) bitset.Set {
	if built := x.origins.Load(); built != nil {
		return built.Pick(start, paths)
	}
	states, places := x.automaton.Follow(start, paths, automata.Label.CarriesValue), x.outline.NewPlaces()
	for _, state := range states {
		if int(state) < len(x.outline.Units) {
			places.Add(x.outline.Places[state])
		}
	}
	if len(states) >= longWalk && x.longWalks.Add(1) == 2 {
		x.inBackground(context.Background(), x.buildOrigins)
	}
	return places
}

func (x *Indexer) buildOrigins(ctx context.Context) error {
	built, err := index.New(ctx, x.automaton.Only(automata.Label.CarriesValue), x.outline.Places)
	x.origins.Store(built)
	return err
}
