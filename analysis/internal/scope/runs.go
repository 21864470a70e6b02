package scope

import (
	"iter"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// runs says what a call may run.
type runs struct {
	// functions lists the functions, and running marks them.
	functions []flat.FuncID
	running   []bool
	// recursive reports that the procedure is among those that it calls.
	recursive bool
	// open reports that control may leave the call and come back, by a continuation or
	// from a caller's handler. Then anything may run, in any order.
	open bool
	// passesContinuations reports that one call may jump to a continuation of another.
	passesContinuations bool
	// writes reports that some object may be changed.
	writes bool
}

// Runs reports whether a function may run during the call.
func (r *runs) Runs(function flat.FuncID) bool { return r.open || r.running[function] }

// Functions lists them.
func (r *runs) Functions() []flat.FuncID {
	if !r.open {
		return r.functions
	}
	all := make([]flat.FuncID, len(r.running))
	for function := range all {
		all[function] = flat.FuncID(function)
	}
	return all
}

// findRuns follows the call graph from the procedure and from the target's functions.
// Of the procedure's own calls it takes those that precedes has, unless that is nil.
func (c *Call) findRuns(precedes map[flat.ExprID]bool, targets []flat.FuncID) runs {
	t, r := c.tables(), runs{running: make([]bool, len(c.flat.Funcs))}
	var work []flat.ExprID
	scanned := make([]bool, len(c.flat.Funcs))
	enter := func(function flat.FuncID, whole bool) {
		if !r.running[function] {
			r.running[function], r.functions, r.writes = true, append(r.functions, function), r.writes || t.writes[function]
		}
		if !scanned[function] {
			scanned[function] = whole
			for _, id := range t.calls.Of(function) {
				if whole || precedes[id] {
					work = append(work, id)
				}
			}
		}
	}
	for _, function := range slices.Concat(c.roots, targets) {
		enter(function, precedes == nil || c.place(function) != root)
	}
	listed := newListed()
	for len(work) > 0 {
		id := work[len(work)-1]
		work = work[:len(work)-1]
		c.noteResumption(&r, id)
		for callee := range c.mayCall(id, listed) {
			r.recursive = r.recursive || c.place(callee) == root
			enter(callee, true)
		}
	}
	r.recursive, r.writes = r.recursive || r.open, r.writes || r.open
	return r
}

func (c *Call) noteResumption(r *runs, id flat.ExprID) {
	// Unknown code may capture a continuation of its own, if it may do anything.
	r.open = r.open || c.flat.Worst && c.facts.Is(id, flow.Unknown)
	switch c.flat.Exprs[id].Op {
	case flat.Continuation:
		k, _ := c.facts.Allocated(id)
		r.open = r.open || c.facts.Objects[k].Reentrant && c.flat.Exprs[id].Arg != flat.EscapeOnly
		r.passesContinuations = r.passesContinuations || c.escapes.value(id)
	case flat.Raise:
		// A continuable raise has the value of either the Raise or the handler.
		holder := c.tables().holders[id]
		r.open = r.open || c.facts.Is(id, flow.Fails) && c.facts.Funcs[c.flat.Exprs[id].Func]&flow.Watched != 0 && holder != flat.None && c.flat.Exprs[holder].Op == flat.Either
	}
}

// mayCall lists the functions that an expression may call. It leaves out the escaped
// procedures that listed says were given before.
func (c *Call) mayCall(id flat.ExprID, listed *listed) iter.Seq[flat.FuncID] {
	return func(yield func(flat.FuncID) bool) {
		for _, callee := range c.facts.Callees.Of(id) {
			if !yield(callee) {
				return
			}
		}
		if !c.facts.Is(id, flow.Unknown) {
			return
		}
		for _, object := range c.calledByUnknown(id, listed) {
			closure := c.flat.Closures[c.facts.Objects[object].Closure]
			for i := range closure.Count {
				if !yield(closure.First + i) {
					return
				}
			}
		}
	}
}

// listed says whose procedures have been given already.
type listed struct {
	groups   map[flow.GroupID]bool
	exported bool
}

func newListed() *listed { return &listed{groups: map[flow.GroupID]bool{}} }

// calledByUnknown lists the program's procedures that unknown code may call.
func (c *Call) calledByUnknown(id flat.ExprID, listed *listed) (procedures []inclusion.Object) {
	for _, g := range c.facts.CallsThrough(id) {
		if !listed.groups[g] {
			listed.groups[g], procedures = true, append(procedures, c.facts.Groups[g].Procedures...)
		}
	}
	// An outside caller may have passed in any procedure that the file offers.
	if !listed.exported && c.flat.Exprs[id].Op == flat.Call && c.facts.Is(id, flow.Effectful) && c.facts.Values(c.flat.Operands(id)[0]).Has(flow.Outside) {
		listed.exported = true
		for closure := range flat.ClosureID(len(c.flat.Closures)) {
			if object := c.facts.ClosureObject(closure); c.facts.Objects[object].Escape&flow.Exported != 0 {
				procedures = append(procedures, object)
			}
		}
	}
	return slices.DeleteFunc(procedures, func(object inclusion.Object) bool { return c.facts.Objects[object].Closure == flat.None })
}
