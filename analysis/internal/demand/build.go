package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// Options adjust the equations.
type Options struct {
	// Approximate leaves the summaries as Mohri-Nederhof makes them.
	Approximate bool
	// Forced, if it is not nil, marks the units that must run without holes.
	Forced []bool
	// Cache may hold work from earlier builds. The result is the same without it.
	Cache *Cache
}

// Build gives the automaton of all the program's demands, and the meaning of its states.
func Build(ctx context.Context, facts *flow.Facts, units []ir.Unit, options Options) (*automata.Assembly, *States, error) {
	cache := options.Cache
	if cache == nil {
		cache = new(Cache)
	}
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	work := cache.open(options.Approximate)

	q, err := newEquations(ctx, facts, units, options.Forced, work)
	if err != nil {
		return nil, nil, err
	}
	summaries, err := summarise(ctx, q.instances, work)
	if err != nil {
		return nil, nil, err
	}
	q.Limited = summaries.merged
	assembly, err := q.assemble(ctx, summaries)
	if err != nil {
		return nil, nil, err
	}
	work.sweep()
	return assembly, q.States, nil
}
