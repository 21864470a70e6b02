package demand

import (
	"context"

	"schemeslice/analysis/internal/demand/link"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// equations builds the rules of a program.
type equations struct {
	*States
	work  *work
	units []ir.Unit
	// forced says which units must run in plain Scheme; it is nil except for an export.
	forced []bool

	// function is the one whose rules are being made, or None. Its rules, ports
	// and steps so far are in the draft.
	function  flat.FuncID
	draft     draft
	instances []rule.Instance
	// sharedRules are the rules from shared states, apart from those of unitEdges.
	sharedRules  []rule.Shared
	sharedStates int32
	library      link.LibraryUse

	// handlers gives the failure entry of the Try whose body is the key.
	handlers map[flat.ExprID]state
	cells    map[cell]state
	// cellsOf lists the written selectors of each object.
	cellsOf map[inclusion.Object][]flat.Selector
	// objects leads from each allocation to what may be written into it later.
	objects []state
	narrowReads
	world
	execution
}

type fan = inclusion.Fan[state]

// newEquations makes every shared state first, so that no function's rules depend
// on another's having been written.
func newEquations(ctx context.Context, facts *flow.Facts, units []ir.Unit, forced []bool, work *work) (*equations, error) {
	p := facts.Program
	q := &equations{
		States: newStates(facts, len(units)), work: work, units: units, forced: forced, function: flat.None,
		instances: make([]rule.Instance, len(p.Funcs)), sharedStates: int32(len(units)) + 1,
		handlers: map[flat.ExprID]state{},
		cells:    map[cell]state{}, cellsOf: map[inclusion.Object][]flat.Selector{},
	}
	q.Effects = effects.Analyse(facts, units)
	q.always = q.newShared()
	q.placeStates()
	q.cellRules()
	q.narrowReadRules()
	q.worldRules()
	q.objectRules()
	q.resultRules()
	q.executionRules()
	return q, q.writeFunctions(ctx)
}

// newState makes a state of the current function.
func (q *equations) newState() state {
	b := &q.blocks[q.function]
	b.States++
	return stateOf(q.function, b.States-1)
}

// newShared makes a state that belongs to no function.
func (q *equations) newShared() state {
	if q.function != flat.None {
		panic("a function's rules made a shared state")
	}
	q.sharedStates++
	return state{index: q.sharedStates - 1}
}
