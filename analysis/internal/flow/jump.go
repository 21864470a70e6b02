package flow

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// maxEscapeCalls bounds the calls between an escape and its call/cc that are
// traced for that continuation alone; past it the jump counts as unbounded.
const maxEscapeCalls = 500

// findJumps marks what may leave a function other than by returning once: exits,
// continuations, some unknown code, and the calls that lead to them.
func (f *Facts) findJumps() {
	var unbounded []flat.ExprID
	for id := range flat.ExprID(len(f.Program.Exprs)) {
		e := &f.Program.Exprs[id]
		if e.Op == flat.Exit || f.Is(id, leaves) {
			unbounded = append(unbounded, id)
		} else if e.Op == flat.Raise && f.Program.Funcs[e.Func].Handler {
			// Whether a guard passes the object on is decided whenever it runs.
			f.markJump(id)
		}
	}
	continuations := f.continuations()
	if len(continuations) > 0 {
		f.findReentry(continuations)
		recursion := f.callComponents()
		for _, k := range continuations {
			if f.Objects[k].Reentrant {
				unbounded = append(f.appendUnknownCallers(unbounded, k, map[GroupID]bool{}), f.Receiver(k))
			}
			if f.Objects[k].Reentrant || f.recursesThrough(f.Receiver(k), recursion) ||
				!f.traceJump(f.Throws.Of(k), f.Receiver(k)) {
				unbounded = append(unbounded, f.Throws.Of(k)...)
			}
		}
	}
	f.traceJump(unbounded, flat.None)
}

func (f *Facts) continuations() (continuations []inclusion.Object) {
	for object := range inclusion.Object(len(f.Objects)) {
		if o := &f.Objects[object]; o.Kinds == ir.Procedure && o.Closure == flat.None {
			continuations = append(continuations, object)
		}
	}
	return continuations
}

func (f *Facts) markJump(id flat.ExprID) {
	f.Traits[id] |= Jumps
	f.Funcs[f.Program.Exprs[id].Func] |= HasJumps
}

// traceJump marks jumps and their callers, up to the call where they land, and
// reports whether it finished.
func (f *Facts) traceJump(jumps []flat.ExprID, landing flat.ExprID) bool {
	left := map[flat.FuncID]bool{flat.TopLevel: true}
	listed := map[GroupID]bool{}
	for work := append([]flat.ExprID(nil), jumps...); len(work) > 0; {
		id := work[len(work)-1]
		if work = work[:len(work)-1]; id == landing {
			continue
		}
		f.markJump(id)
		function := f.Program.Exprs[id].Func
		if left[function] {
			continue
		}
		if left[function] = true; landing != flat.None && len(left) > maxEscapeCalls {
			return false
		}
		work = append(work, f.Callers.Of(function)...)
		work = f.appendUnknownCallers(work, f.closures[f.Program.Funcs[function].Closure], listed)
	}
	return true
}

// appendUnknownCallers appends the unknown code that may call a procedure,
// leaving out the groups that are listed already.
func (f *Facts) appendUnknownCallers(callers []flat.ExprID, procedure inclusion.Object, listed map[GroupID]bool) []flat.ExprID {
	for _, reacher := range f.Reachers.Of(procedure) {
		for _, g := range append([]GroupID{reacher}, f.Groups[reacher].Wider...) {
			if !listed[g] {
				listed[g], callers = true, append(callers, f.Groups[g].Members...)
			}
		}
	}
	return callers
}

func (f *Facts) callComponents() []int32 {
	var calls digraph.Entries[int32]
	for callee := range flat.FuncID(len(f.Program.Funcs)) {
		for _, call := range f.Callers.Of(callee) {
			calls.Add(f.Program.Exprs[call].Func, callee)
		}
	}
	graph := calls.Index(len(f.Program.Funcs))
	component, _ := digraph.Components(&graph)
	return component
}

// recursesThrough reports whether a call may run again before it returns. A jump
// to its outer continuation then passes through the inner call.
func (f *Facts) recursesThrough(call flat.ExprID, component []int32) bool {
	for _, callee := range f.Callees.Of(call) {
		if component[callee] == component[f.Program.Exprs[call].Func] {
			return true
		}
	}
	return false
}

// findReentry marks the continuations that may outlive their call/cc. To do that
// a continuation must be within reach of something written, raised, thrown,
// returned from a call/cc, or handed to other code.
func (f *Facts) findReentry(continuations []inclusion.Object) {
	var work []*inclusion.Set
	for id := range flat.ExprID(len(f.Program.Exprs)) {
		switch operands := f.Program.Operands(id); f.Program.Exprs[id].Op {
		case flat.Set, flat.Raise, flat.CallCC:
			work = append(work, f.Values(operands[0]))
		case flat.Put:
			work = append(work, f.Values(operands[1]))
		}
	}
	lasting := make([]bool, len(f.Objects))
	free := f.freeValues()
	last := func(object inclusion.Object) {
		if lasting[object] {
			return
		}
		lasting[object] = true
		for _, contents := range f.Parts(object) {
			work = append(work, contents)
		}
		if closure := f.Objects[object].Closure; closure != flat.None {
			work = append(work, free.Of(closure)...)
		}
	}
	for object := range inclusion.Object(len(f.Objects)) {
		if f.Objects[object].Escape != 0 {
			last(object)
		}
	}
	seen := map[*inclusion.Set]bool{}
	for len(work) > 0 {
		set := work[len(work)-1]
		if work = work[:len(work)-1]; !seen[set] {
			seen[set] = true
			for object := range set.All() {
				last(object)
			}
		}
	}
	for _, k := range continuations {
		f.Objects[k].Reentrant = lasting[k]
	}
}

// freeValues lists what each closure can reach without being passed it: the
// values of its free variables, and the closures that it makes.
func (f *Facts) freeValues() digraph.Index[*inclusion.Set] {
	var values digraph.Entries[*inclusion.Set]
	for id := range flat.ExprID(len(f.Program.Exprs)) {
		e := &f.Program.Exprs[id]
		if e.Func != flat.TopLevel && (e.Op == flat.Lambda || e.Op == flat.Ref && f.Program.Vars[e.Arg].Func != e.Func) {
			values.Add(f.Program.Funcs[e.Func].Closure, f.Values(id))
		}
	}
	return values.Index(len(f.Program.Closures))
}
