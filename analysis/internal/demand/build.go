package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/link"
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
	summaries, err := work.solver.Summarise(ctx, q.instances)
	if err != nil {
		return nil, nil, err
	}
	q.Limited = summaries.Merged
	assembly, layout, err := work.linker.Link(ctx, &link.Program{
		Funcs: q.program.Funcs, Instances: q.instances, Summaries: summaries, Languages: work.solver.Languages(),
		Library: q.library, Shared: q.sharedGraph(), Rules: q.sharedRules, Sink: q.sink,
	})
	if err != nil {
		return nil, nil, err
	}
	q.Layout = layout
	work.sweep()
	return assembly, q.States, nil
}

// sharedGraph has the edges among the units, and room for the other shared rules.
func (q *equations) sharedGraph() *automata.Graph {
	g := automata.NewGraph(int(q.sharedStates), len(q.program.Needs)+len(q.units)*9/8+len(q.sharedRules))
	q.unitEdges(g)
	return g
}
