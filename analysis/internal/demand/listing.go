package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// A ListedSummary is what a function asks of one variable, when demand enters it in one way.
type ListedSummary struct {
	Function  flat.FuncID
	Entry     rule.Entry
	Input     flat.VarID
	Automaton []automata.LanguageState
}

// ListSummaries gives those that Build would copy to some call, for a person to read.
func ListSummaries(ctx context.Context, facts *flow.Facts, units []ir.Unit, options Options) (listed []ListedSummary, err error) {
	work := new(Cache).open(options.Approximate)
	q, err := newEquations(ctx, facts, units, options.Forced, work)
	if err != nil {
		return nil, err
	}
	summaries, err := work.solver.Summarise(ctx, q.instances)
	if err != nil {
		return nil, err
	}
	for name := range summaries.Used() {
		index, captures := name.PathEdge/rule.Entries, q.blocks[name.Function].Captures
		input := q.program.Funcs[name.Function].Params + index - 1
		if index >= captures {
			input = q.captured(name.Function)[index-captures]
		}
		listed = append(listed, ListedSummary{name.Function, name.PathEdge % rule.Entries, input, work.solver.Languages().States(summaries.Of(name).Language)})
	}
	return listed, nil
}
