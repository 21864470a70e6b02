package demand

import (
	"context"
	"slices"

	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// functionsPerCheck spaces the checks for cancellation about a millisecond apart.
const functionsPerCheck = 64

func (q *equations) writeFunctions(ctx context.Context) error {
	count, exprs := len(q.program.Funcs), len(q.program.Exprs)
	// Few programs need more room than this.
	ports, steps := digraph.NewIndex[rule.Port](count, 9*exprs/4), digraph.NewIndex[rule.Step](count, exprs/2)
	q.sharedRules = slices.Grow(q.sharedRules, 2*exprs/3)
	for q.function = range flat.FuncID(count) {
		if q.function%functionsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		d := &q.draft
		d.reset(&q.program.Funcs[q.function])
		q.functionRules()
		q.instances[q.function].Template = q.work.templates.Intern(q.blocks[q.function].Signature, d.rules)
		ports.AddKey(d.ports)
		steps.AddKey(d.steps)
	}
	q.function = flat.None
	for i := range int32(count) {
		q.instances[i].Ports, q.instances[i].Steps = ports.Of(i), steps.Of(i)
	}
	return nil
}

// A draft holds the function that is being written.
type draft struct {
	rules []rule.Rule
	ports []rule.Port
	steps []rule.Step
}

// rulesPerExpr is more than nearly any function has, so a draft seldom regrows.
const rulesPerExpr = 5

func (d *draft) reset(f *flat.Func) {
	room := rulesPerExpr * f.Size()
	d.rules, d.ports, d.steps = slices.Grow(d.rules[:0], room), slices.Grow(d.ports[:0], room), d.steps[:0]
}
