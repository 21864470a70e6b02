package flow

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// findFailures marks what may raise under a handler. Elsewhere a failure ends the
// run, and a slice promises nothing about such a run.
func (f *Facts) findFailures() {
	guardedCalls := f.findGuarded()
	f.findWatched(guardedCalls)
	var work []flat.ExprID
	for id := range flat.ExprID(len(f.Program.Exprs)) {
		if (guardedCalls[id] || f.Funcs[f.Program.Exprs[id].Func]&Guarded != 0) && f.FailsItself(id) {
			work = append(work, id)
		}
	}
	for len(work) > 0 {
		id := work[len(work)-1]
		work = work[:len(work)-1]
		function := f.Program.Exprs[id].Func
		if guardedCalls[id] || f.Funcs[function]&Guarded != 0 {
			f.Traits[id] |= Fails
		}
		if !guardedCalls[id] && f.Funcs[function]&(Guarded|HasFailures) == Guarded {
			f.Funcs[function] |= HasFailures
			work = append(work, f.Callers.Of(function)...)
		}
	}
}

// findGuarded marks the functions that may run under a handler, and gives the
// calls that are the bodies of a Try.
func (f *Facts) findGuarded() (bodies map[flat.ExprID]bool) {
	bodies = map[flat.ExprID]bool{}
	var work []flat.FuncID
	guarded := make([]bool, len(f.Groups))
	guard := func(id flat.ExprID) {
		work = append(work, f.Callees.Of(id)...)
		if !f.Is(id, Unknown) {
			return
		}
		for _, g := range f.CallsThrough(id) {
			if !guarded[g] {
				guarded[g] = true
				for _, procedure := range f.Groups[g].Procedures {
					work = slices.AppendSeq(work, f.functionsOf(procedure))
				}
			}
		}
	}
	for id := range flat.ExprID(len(f.Program.Exprs)) {
		if e := &f.Program.Exprs[id]; e.Op == flat.Try {
			bodies[f.Program.Operands(id)[0]] = true
			guard(f.Program.Operands(id)[0])
		} else if f.Is(id, Unknown) && f.surelyCatches(id) {
			guard(id)
		}
	}
	if slices.ContainsFunc(f.UnknownCode, f.MayTrap) {
		work = append(work, flat.TopLevel)
	}
	for object := range f.givenToCatchers() {
		work = slices.AppendSeq(work, f.functionsOf(object))
	}
	for len(work) > 0 {
		function := work[len(work)-1]
		if work = work[:len(work)-1]; f.Funcs[function]&Guarded == 0 {
			f.Funcs[function] |= Guarded
			for id := f.Program.Funcs[function].First; id <= f.Program.Funcs[function].Body; id++ {
				guard(id)
			}
		}
	}
	return bodies
}

// findWatched marks the guarded functions that a handler is seen to be around: it
// leads to them by calls, and by the operands of unknown code.
func (f *Facts) findWatched(bodies map[flat.ExprID]bool) {
	var work []flat.FuncID
	seen := map[*inclusion.Set]bool{}
	watch := func(id flat.ExprID) {
		if work = append(work, f.Callees.Of(id)...); !f.Is(id, Unknown) {
			return
		}
		for _, operand := range f.Program.Operands(id) {
			if set := f.Values(operand); !seen[set] {
				seen[set] = true
				for object := range set.All() {
					work = slices.AppendSeq(work, f.functionsOf(object))
				}
			}
		}
	}
	for id := range bodies {
		watch(id)
	}
	for _, id := range f.UnknownCode {
		// What stands for eval has no site, and has every name as an operand.
		if f.hinted(id, ir.Handles) && f.Program.Exprs[id].Site != ir.NoUnit {
			watch(id)
		}
	}
	for function, traits := range f.Funcs {
		if traits&Guarded != 0 && (f.Program.Worst || f.Funcs[flat.TopLevel]&Guarded != 0) {
			f.Funcs[function] |= Watched
		}
	}
	for len(work) > 0 {
		function := work[len(work)-1]
		if work = work[:len(work)-1]; f.Funcs[function]&Watched == 0 {
			f.Funcs[function] |= Watched
			for id := f.Program.Funcs[function].First; id <= f.Program.Funcs[function].Body; id++ {
				watch(id)
			}
		}
	}
}

// FailsItself reports whether an expression may raise, apart from what the
// program's own functions do when it calls them.
func (f *Facts) FailsItself(id flat.ExprID) bool {
	e, operands := &f.Program.Exprs[id], f.Program.Operands(id)
	if e.Flags&flat.Doubtful != 0 || f.Is(id, Miscounts) {
		return true
	}
	switch e.Op {
	case flat.Raise, flat.Opaque, flat.Receive:
		return true
	case flat.Call:
		return f.Is(id, Unknown|Miscalls)
	case flat.Prim:
		return e.Arg == 0 || slices.ContainsFunc(operands, func(operand flat.ExprID) bool {
			return f.Kinds(f.Values(operand))&^ir.Types(e.Arg) != 0
		})
	case flat.Make:
		return slices.Contains(f.Program.MadeFields(id), flat.Size)
	case flat.Get, flat.Put:
		selector := flat.Selector(e.Arg)
		return selector.IsSlot() || selector == flat.Chars || f.anyObject(operands[0], func(object inclusion.Object) bool {
			return !f.surelyHas(object, selector)
		})
	}
	return false
}

func (f *Facts) surelyHas(object inclusion.Object, selector flat.Selector) bool {
	switch o := &f.Objects[object]; {
	case o.Kinds == ir.Pair || o.Global:
		return o.Supports(selector)
	case o.Kinds == ir.Record:
		return slices.Contains(f.Program.MadeFields(o.Site), selector)
	}
	return false
}

func (f *Facts) anyObject(id flat.ExprID, test func(inclusion.Object) bool) bool {
	for object := range f.Values(id).All() {
		if test(object) {
			return true
		}
	}
	return false
}
