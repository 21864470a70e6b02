package effects

// This file tells apart the procedures that a file defines under one name, as a file of
// exercises does:
//
//	(define (f n) (if (= n 0) 1 (f (- n 1))))
//	(f 3)
//	(define (f n) 0)
//
// Which f the inner call means depends on when it runs, and when it runs depends on
// which f each call means. So calls start with no callee, and gain those that they can
// see until nothing changes.

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
)

// maxRounds bounds the depth of calls among such procedures. Each round makes a Timeline.
const maxRounds = 8

// Callees lists the functions that a call may run.
func (f *Facts) Callees(call flat.ExprID) []flat.FuncID {
	if callees, isNarrow := f.callees[call]; isNarrow {
		return callees
	}
	return f.analysis.flow.Callees.Of(call)
}

// findOrder makes the Timeline, and finds the writes that each read of a variable sees.
func (a *analysis) findOrder() {
	calls := a.redefinedCalls()
	a.callees = map[flat.ExprID][]flat.FuncID{}
	for _, call := range calls {
		a.callees[call] = nil
	}
	for round, grown := 0, true; grown; round++ {
		if round == maxRounds {
			a.callees, calls = nil, nil
		}
		clear(a.Reads)
		a.Timeline, grown = newTimeline(a), false
		a.findVariableReads()
		for _, call := range calls {
			if a.Timeline.reached[a.program.Exprs[call].Func] {
				grown = a.addCallees(call) || grown
			}
		}
	}
	// A call that never runs may still be a target.
	for _, call := range calls {
		if len(a.callees[call]) == 0 {
			delete(a.callees, call)
		}
	}
}

// redefinedCalls lists the calls of variables that are given only lambdas, and more than one.
func (a *analysis) redefinedCalls() (calls []flat.ExprID) {
	p := a.program
	for id := range flat.ExprID(len(p.Exprs)) {
		if p.Exprs[id].Op != flat.Call || len(a.flow.Callees.Of(id)) < 2 || a.flow.Is(id, flow.Unknown) {
			continue
		}
		if operator := &p.Exprs[p.Operands(id)[0]]; operator.Op == flat.Ref && p.Vars[operator.Arg].Func == flat.TopLevel && len(a.stores.Of(operator.Arg)) > 1 &&
			!slices.ContainsFunc(a.stores.Of(operator.Arg), func(store flat.ExprID) bool {
				return p.Exprs[p.Operands(store)[0]].Op != flat.Lambda || !a.isCertain(store)
			}) {
			calls = append(calls, id)
		}
	}
	return calls
}

func (a *analysis) addCallees(call flat.ExprID) (grown bool) {
	p := a.program
	operator := p.Operands(call)[0]
	read, isNarrow := a.Reads[operator]
	for _, callee := range a.flow.Callees.Of(call) {
		isSeen := !isNarrow || slices.ContainsFunc(a.stores.Of(p.Exprs[operator].Arg), func(store flat.ExprID) bool {
			return p.Exprs[p.Operands(store)[0]].Arg == p.Funcs[callee].Closure &&
				(p.Exprs[store].Op == flat.Define && read.Initial || slices.Contains(read.Sources[0].Writes, store))
		})
		if isSeen && !slices.Contains(a.callees[call], callee) {
			a.callees[call], grown = append(a.callees[call], callee), true
		}
	}
	return grown
}
