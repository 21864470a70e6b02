package effects

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

const (
	// maxWrites bounds the writes to one place that are told apart. Each read looks at all.
	maxWrites = 48
	// maxBetween bounds the expressions that are searched for a call between a write and a read.
	maxBetween = 256
)

// findVariableReads finds the reaching definitions of each read of an assigned variable.
func (a *analysis) findVariableReads() {
	p := a.program
	unordered := map[flat.VarID]bool{}
	for _, id := range a.flow.UnknownCode {
		for _, v := range a.flow.MayAssign(id) {
			unordered[v] = true
		}
	}
	variables := map[flat.VarID]*variable{}
	for id := range flat.ExprID(len(p.Exprs)) {
		e := &p.Exprs[id]
		if e.Op != flat.Ref || !p.Vars[e.Arg].Assigned || unordered[e.Arg] || a.inLibrary(id) || a.Dead(id) {
			continue
		}
		v, known := variables[e.Arg]
		if !known {
			v = a.newVariable(e.Arg)
			variables[e.Arg] = v
		}
		if v != nil {
			v.findRead(id)
		}
	}
}

// A variable is one whose writes all happen just where they are written.
type variable struct {
	*analysis
	id   flat.VarID
	sets []flat.ExprID
	// leading lists, for each expression, those of its operands that have a Define or
	// a Set of the variable in them. The key None stands for the top level.
	leading map[flat.ExprID][]flat.ExprID
}

// newVariable is nil for any other. A Set with no text of its own may be undone, as
// fluid-let's is, or stand for what eval may do; a second definition inside another form may be
// an alternative to the first.
func (a *analysis) newVariable(id flat.VarID) *variable {
	v := &variable{analysis: a, id: id, leading: map[flat.ExprID][]flat.ExprID{}}
	for _, store := range a.stores.Of(id) {
		if e := &a.program.Exprs[store]; e.Op == flat.Set {
			if v.sets = append(v.sets, store); len(v.sets) > maxWrites || e.Unit == ir.NoUnit || a.units[e.Unit].Kind == ir.Definition && !a.isCertain(store) {
				return nil
			}
		}
		for at := store; !slices.Contains(v.leading[a.holders[at]], at); at = a.holders[at] {
			if a.holders[at] == flat.None && a.program.Exprs[at].Func != flat.TopLevel {
				break
			}
			if v.leading[a.holders[at]] = append(v.leading[a.holders[at]], at); a.holders[at] == flat.None {
				if a.isElsewhere(at) && a.program.Exprs[store].Op == flat.Set {
					return nil
				}
				break
			}
		}
	}
	return v
}

// A backwalk goes back from a read, through its own function, to the last writes.
type backwalk struct {
	*variable
	last []flat.ExprID
	// defined reports that it got to the variable's Define, and earliest is the lowest
	// expression that it got to.
	defined  bool
	earliest flat.ExprID
	// unordered reports that it passed operands that run in no fixed order.
	unordered bool
}

func (v *variable) findRead(read flat.ExprID) {
	p := v.program
	function, home := p.Exprs[read].Func, p.Vars[v.id].Func
	w := &backwalk{variable: v, earliest: read}
	ordered := (!v.Resumable || v.flow.Funcs[function]&flow.HasJumps == 0) && w.isInPlace(read)
	ended := ordered && w.from(read)
	if !ended {
		w.earliest = p.Funcs[function].First
	}
	isLocal := ordered && function == home
	// Any other write runs in a call, or before the function is entered.
	var others []flat.ExprID
	since := Time(-1)
	if !ended && !isLocal || w.passedCall(read) {
		once := false
		if v.Timeline != nil {
			_, once = v.Timeline.Function(home)
		}
		others, since = v.visible(v.sets, read, func(flat.ExprID) bool { return once })
		others = slices.DeleteFunc(others, func(set flat.ExprID) bool { return isLocal && p.Exprs[set].Func == function })
	}
	writes := slices.DeleteFunc(slices.Concat(w.last, others), v.Dead)
	slices.Sort(writes)
	writes = slices.Compact(writes)
	isHidden := since >= 0 && !slices.ContainsFunc(v.stores.Of(v.id), func(store flat.ExprID) bool {
		return p.Exprs[store].Op == flat.Define && v.Timeline.Of(store).To >= since
	})
	if initial := (!ended || w.defined) && !isHidden; !initial || len(writes) < len(v.sets) {
		v.Reads[read] = Read{initial, []Source{{Writes: writes}}}
	}
}

// isInPlace reports whether a read happens where it is written. One that is handed to
// unknown code, or to code outside the file, may happen at any time.
func (w *backwalk) isInPlace(id flat.ExprID) bool {
	for ; w.holders[id] != flat.None; id = w.holders[id] {
		if w.program.Exprs[w.holders[id]].Op == flat.Opaque {
			return false
		}
	}
	return w.program.Exprs[id].Func != flat.TopLevel || !w.isElsewhere(id)
}

// from walks back from an expression, and reports whether every way ends at a store.
func (w *backwalk) from(id flat.ExprID) (ended bool) {
	for ; w.holders[id] != flat.None; id = w.holders[id] {
		holder := w.holders[id]
		operands := w.program.Operands(holder)
		at := w.position(holder, id)
		first, end := w.program.Unordered(holder, at, w.units)
		for _, sibling := range operands[first:end] {
			if sibling != id && !w.program.IsInert(sibling) {
				w.unordered = true
				w.through(sibling)
			}
		}
		if w.program.Exprs[holder].Op == flat.If {
			first = min(first, 1)
		}
		if w.before(holder, first) {
			return true
		}
	}
	for _, form := range slices.Backward(w.leading[flat.None]) {
		if w.program.Exprs[id].Func == flat.TopLevel && form < id && w.through(form) && w.isCertain(form) {
			return true
		}
	}
	return false
}

func (w *backwalk) position(holder, operand flat.ExprID) int {
	if w.program.Exprs[holder].Op == flat.Seq {
		at, _ := slices.BinarySearch(w.program.Operands(holder), operand)
		return at
	}
	return slices.Index(w.program.Operands(holder), operand)
}

// before walks back through the operands of an expression that come before a position.
func (w *backwalk) before(holder flat.ExprID, position int) (ended bool) {
	// All of one unordered group must be walked, even once one of them ends the walk.
	group := position
	for _, operand := range slices.Backward(w.leading[holder]) {
		at := w.position(holder, operand)
		if at >= position || ended && at < group {
			continue
		}
		first, end := w.program.Unordered(holder, at, w.units)
		for _, sibling := range w.program.Operands(holder)[first:end] {
			w.unordered = w.unordered || sibling != operand && !w.program.IsInert(sibling)
		}
		group, ended = first, w.through(operand) || ended
	}
	return ended
}

// through walks back through all of an expression.
func (w *backwalk) through(id flat.ExprID) (ended bool) {
	e, operands := &w.program.Exprs[id], w.program.Operands(id)
	switch {
	case (e.Op == flat.Set || e.Op == flat.Define) && e.Arg == w.id:
		if w.earliest = min(w.earliest, id); e.Op == flat.Set {
			w.last = append(w.last, id)
		}
		w.defined = w.defined || e.Op == flat.Define
		return true
	case len(w.leading[id]) == 0:
		return false
	case e.Op == flat.If:
		ended = len(operands) == 3
		for _, arm := range operands[1:] {
			ended = (w.Dead(arm) || w.through(arm)) && ended
		}
		return ended || w.through(operands[0])
	}
	return w.before(id, len(operands)) && e.Op != flat.Either && e.Op != flat.Try && e.Op != flat.Opaque
}

// passedCall reports whether other code may run between the last writes and the read.
func (w *backwalk) passedCall(read flat.ExprID) bool {
	return w.unordered || read-w.earliest > maxBetween || slices.ContainsFunc(w.program.Exprs[w.earliest:read], func(e flat.Expr) bool {
		return e.Op == flat.Call || e.Op == flat.Opaque
	})
}
