package flow

import (
	"iter"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// This file decides which effects each piece of unknown code is taken to have.

// Hints gives those of an Opaque. Nothing else has any.
func (f *Facts) Hints(id flat.ExprID) ir.Hints {
	if e := &f.Program.Exprs[id]; e.Op == flat.Opaque {
		return ir.Hints(e.Arg)
	}
	return 0
}

func (f *Facts) hinted(id flat.ExprID, hints ir.Hints) bool { return f.Hints(id)&hints != 0 }

// IsActive reports whether unknown code may do anything, as the mere reading of a
// variable and a procedure that is declared do not.
func (f *Facts) IsActive(id flat.ExprID) bool {
	return f.Program.Exprs[id].Flags&flat.Inert == 0 && !f.hinted(id, ir.Declared)
}

// IsCallback reports whether unknown code is a procedure that an outside caller
// passed in. Its effects are that caller's own, so they matter only to the run
// in which they happen, and there they count as jumps.
func (f *Facts) IsCallback(id flat.ExprID) bool {
	return !f.Program.Worst && f.Program.Exprs[id].Op == flat.Call && !f.Values(f.Program.Operands(id)[0]).Has(Foreign)
}

// findEffectful marks the unknown code that is there for an effect.
func (f *Facts) findEffectful() {
	if len(f.UnknownCode) == 0 {
		return
	}
	f.findDiscarded()
	for _, id := range f.UnknownCode {
		said := f.Program.Exprs[id].Flags&flat.Effectful != 0 || f.hinted(id, ir.Mutates)
		if f.IsActive(id) && (said || f.Program.Worst || f.Is(id, Discarded) && !f.hinted(id, ir.Quiet)) {
			if f.Traits[id] |= Effectful; !f.IsCallback(id) {
				f.Traits[id] |= Mutates
			}
		}
	}
}

// MayAssign lists the variables that unknown code may assign. One with effects
// may be a macro that assigns any variable it mentions.
func (f *Facts) MayAssign(id flat.ExprID) (variables []flat.VarID) {
	if f.Program.Exprs[id].Op != flat.Opaque {
		return nil
	}
	for _, operand := range f.Program.Operands(id) {
		if e := &f.Program.Exprs[operand]; e.Op == flat.Ref && (e.Flags&flat.Assigned != 0 || f.Is(id, Effectful)) {
			variables = append(variables, e.Arg)
		}
	}
	return variables
}

// placeEffects says where the effects fall, once the groups are known.
func (f *Facts) placeEffects() {
	// An object that came from nowhere may be one that any other code can get at.
	global := make([]bool, len(f.Groups))
	for _, id := range f.UnknownCode {
		if f.Is(id, Shares) || f.givenAny(id, isData) || f.hinted(id, ir.Fresh|ir.Closed) || f.IsCallback(id) {
			continue
		}
		global[f.GroupOf(id)] = true
		if f.hinted(id, ir.LooksUp) || f.givenAny(id, isSymbol) {
			f.Traits[id] |= Roams
		}
		if f.IsActive(id) && (f.hinted(id, ir.Textual) || f.givenAny(id, isString)) {
			f.Traits[id] |= Addresses
		}
		if f.IsActive(id) && (f.hinted(id, ir.Stateful) || f.Is(id, unread)) {
			f.Traits[id] |= Ambient
		}
	}
	for _, id := range f.UnknownCode {
		stray := f.Is(id, Mutates) && (global[f.GroupOf(id)] || !f.isAimed(id))
		if f.hinted(id, ir.Ambient) || stray && f.IsActive(id) {
			f.Traits[id] |= Ambient
		}
		if f.hinted(id, ir.Prints) || f.Is(id, Effectful) && !f.onlyMutates(id) {
			f.Traits[id] |= Prints
		}
		if f.Program.Exprs[id].Flags&flat.Inert == 0 && f.hinted(id, ir.Jumps) || f.mayThrow(id) {
			f.Traits[id] |= leaves
		}
		if f.Program.Worst && f.IsActive(id) {
			f.Traits[id] |= Ambient | Prints | leaves
		}
	}
}

func isData(o *Object) bool {
	return o.Kinds != ir.Anything && o.Kinds&(ir.Pair|ir.VectorType|ir.Record|ir.Bytevector) != 0
}

func isString(o *Object) bool { return o.Kinds == ir.String }

func isSymbol(o *Object) bool { return o.Kinds == ir.Symbol }

func (f *Facts) givenAny(id flat.ExprID, test func(*Object) bool) bool {
	return slices.ContainsFunc(f.Program.Operands(id), func(operand flat.ExprID) bool {
		return f.anyObject(operand, func(object inclusion.Object) bool { return test(&f.Objects[object]) })
	})
}

// isAimed reports whether a mutator is given the objects that it changes. One that
// is given a name or a number instead must keep its state somewhere else.
func (f *Facts) isAimed(id flat.ExprID) bool {
	e := &f.Program.Exprs[id]
	if e.Op == flat.Call {
		return f.Is(id, Shares)
	}
	if e.Flags&flat.Effectful != 0 || f.Is(id, Discarded) && !f.hinted(id, ir.Aimed|ir.Quiet) {
		return false
	}
	return !slices.ContainsFunc(f.Program.Operands(id), func(operand flat.ExprID) bool {
		return f.Program.Exprs[operand].Flags&flat.Subject != 0 && f.anyObject(operand, func(object inclusion.Object) bool {
			o := &f.Objects[object]
			return !IsWorld(object) && !isData(o) && o.Kinds&(ir.Null|ir.Boolean|ir.Other) == 0
		})
	})
}

// onlyMutates reports whether a name explains why code has effects.
func (f *Facts) onlyMutates(id flat.ExprID) bool {
	return f.hinted(id, ir.Mutates) && f.isAimed(id) && (f.hinted(id, ir.Quiet) || !f.Is(id, Discarded))
}

// mayThrow reports whether a call may be that of a continuation from other code:
// its value is discarded, and its operator was passed in.
func (f *Facts) mayThrow(id flat.ExprID) bool {
	p := f.Program
	if p.Exprs[id].Op != flat.Call || !f.Is(id, Effectful) {
		return false
	}
	return f.Values(p.Operands(id)[0]).Has(Outside) || f.Is(id, passedIn)
}

// surelyCatches reports whether unknown code is taken to catch what any procedure
// that it may call raises.
func (f *Facts) surelyCatches(id flat.ExprID) bool {
	return f.hinted(id, ir.Handles) || f.Program.Worst && f.IsActive(id)
}

// MayTrap reports whether unknown code may install a handler that outlasts it.
func (f *Facts) MayTrap(id flat.ExprID) bool {
	return (f.hinted(id, ir.Traps) || f.Program.Worst && f.IsActive(id)) && f.MayRun(f.Program.Exprs[id].Func)
}

// givenToCatchers lists the objects that other unknown code is itself given. No name
// can be trusted to say that it does not catch what those raise.
func (f *Facts) givenToCatchers() iter.Seq[inclusion.Object] {
	// Without an Opaque, a group has only what callers outside the file passed in.
	foreign := make([]bool, len(f.Groups))
	for _, id := range f.UnknownCode {
		foreign[f.GroupOf(id)] = foreign[f.GroupOf(id)] || f.Program.Exprs[id].Op == flat.Opaque
	}
	r := reacher{Facts: f}
	var given []*inclusion.Set
	for _, id := range f.UnknownCode {
		switch {
		case !f.IsActive(id) || f.IsCallback(id) || !foreign[f.GroupOf(id)]:
		case f.Program.Exprs[id].Op == flat.Opaque:
			given = r.appendTaken(given, id)
		default:
			for _, argument := range f.Program.Operands(id)[1:] {
				given = append(given, f.Values(argument))
			}
		}
	}
	return r.reach(given)
}
