package demand

import (
	"context"
	"runtime"
	"slices"

	"schemeslice/analysis/internal/demand/link"
	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/parallel"
)

// A batch writes the rules of the functions from first up to end, on a core of its
// own. Batches are joined in order, so their number changes nothing.
type batch struct {
	// equations is a copy, which has its own draft and collects its own rules.
	equations
	first, end flat.FuncID
	exprs      int
}

// minBatchExprs is about a third of a millisecond of work, which pays for waking a core.
const minBatchExprs = 2000

func (q *equations) writeFunctions(ctx context.Context) error {
	batches := q.batches(min(runtime.GOMAXPROCS(0), 1+len(q.program.Exprs)/minBatchExprs))
	tasks := make([]func() error, len(batches))
	for i, b := range batches {
		tasks[i] = func() error { return b.write(ctx) }
	}
	err := parallel.Do(tasks...)
	for _, b := range batches {
		q.batchRules = append(q.batchRules, b.sharedRules)
		q.library.Join(&b.library)
	}
	return err
}

// batches divides the functions into at most count batches of about equal size.
func (q *equations) batches(count int) (batches []*batch) {
	var b *batch
	for function := range flat.FuncID(len(q.program.Funcs)) {
		if b == nil || b.exprs*count >= len(q.program.Exprs) {
			b = &batch{equations: *q, first: function}
			b.sharedRules, b.library = nil, link.LibraryUse{}
			batches = append(batches, b)
		}
		b.end, b.exprs = function+1, b.exprs+q.program.Funcs[function].Size()
	}
	return batches
}

// functionsPerCheck spaces the checks for cancellation about a millisecond apart.
const functionsPerCheck = 64

func (b *batch) write(ctx context.Context) error {
	count := int(b.end - b.first)
	// Few programs need more room than this.
	ports, steps := digraph.NewIndex[rule.Port](count, 9*b.exprs/4), digraph.NewIndex[rule.Step](count, b.exprs/2)
	b.sharedRules = make([]rule.Shared, 0, 2*b.exprs/3)
	for b.function = b.first; b.function < b.end; b.function++ {
		if b.function%functionsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		d := &b.draft
		d.reset(&b.program.Funcs[b.function])
		b.functionRules()
		b.instances[b.function].Template = b.work.templates.Intern(b.blocks[b.function].Signature, d.rules, &d.key)
		ports.AddKey(d.ports)
		steps.AddKey(d.steps)
	}
	for i := range int32(count) {
		b.instances[b.first+i].Ports, b.instances[b.first+i].Steps = ports.Of(i), steps.Of(i)
	}
	return nil
}

// A draft holds the function that is being written.
type draft struct {
	rules []rule.Rule
	ports []rule.Port
	steps []rule.Step
	key   memo.Key
}

// rulesPerExpr is more than nearly any function has, so a draft seldom regrows.
const rulesPerExpr = 5

func (d *draft) reset(f *flat.Func) {
	room := rulesPerExpr * f.Size()
	d.rules, d.ports, d.steps = slices.Grow(d.rules[:0], room), slices.Grow(d.ports[:0], room), d.steps[:0]
}
