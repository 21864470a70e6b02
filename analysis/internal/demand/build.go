package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// ExactPositions is how many positions of a list the refinement tells apart.
const ExactPositions = 4

// maxSummaryStates bounds a summary, which is copied to every call. It leaves
// room for a list walker with ExactPositions exact positions.
const maxSummaryStates = 24

// Options adjust the equations.
type Options struct {
	// Approximate leaves the summaries as Mohri-Nederhof makes them.
	Approximate bool
	// Forced, if it is not nil, marks the units that must run without holes.
	Forced []bool
}

// Build gives the automaton of all the program's demands, and the meaning of its states.
func Build(ctx context.Context, facts *flow.Facts, units []ir.Unit, options Options) (*automata.Graph, *States, error) {
	q := newEquations(facts, units, options.Forced)
	rounds := ExactPositions
	if options.Approximate {
		rounds = 0
	}
	languages := automata.NewLanguages(maxSummaryStates)
	summaries, err := summarise(ctx, q.grammar(languages), languages, rounds)
	if err != nil {
		return nil, nil, err
	}
	q.Limited = summaries.merged
	return q.graph(summaries), q.States, nil
}
