package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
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

	g := automata.NewGraph(q.layer(), 2*len(q.rules))
	for i := range q.rules {
		r := &q.rules[i]
		add := func(from, to state) {
			if r.summary == 0 {
				g.Add(from, r.label, to)
			} else {
				languages.Embed(g, from, summaries.of(r.summary), to)
			}
		}
		upFrom, upTo := q.ups[r.from], q.ups[r.to]
		downTo := r.to
		switch r.route {
		case down:
			upTo = r.to
		case up:
			downTo = upTo
		}
		add(upFrom, upTo)
		if upFrom != r.from && r.route != climbing {
			add(r.from, downTo)
		}
	}
	return g, q.States, nil
}

// layer numbers the up layer, and gives the number of states in both.
func (q *equations) layer() int {
	q.ups = make([]state, len(q.owners))
	next := state(len(q.owners))
	for s, owner := range q.owners {
		if q.ups[s] = state(s); owner != flat.TopLevel {
			q.ups[s] = next
			next++
		}
	}
	return int(next)
}
