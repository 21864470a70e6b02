package scope

import (
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
)

// escapes is an escape analysis for procedures. A value stays in its call if it is
// only called, tested, dropped, or bound to a variable whose reads all stay.
type escapes struct {
	*Program
	*tables
	// barrier, unless it is nil, marks the functions that count as outside the call.
	barrier func(flat.FuncID) bool
	// seen holds the variables, and the complements of the closures, that are being
	// or have been followed. None of them escapes, unless the search ends at once.
	seen map[int32]bool
	work []flat.ExprID
}

func newEscapes(p *Program, barrier func(flat.FuncID) bool) *escapes {
	return &escapes{Program: p, tables: p.tables(), barrier: barrier, seen: map[int32]bool{}}
}

// closure reports whether a closure may be called outside the call that made it.
func (s *escapes) closure(id flat.ClosureID) bool {
	s.follow(^id, s.makers.Of(id))
	return s.search()
}

// value reports the same of what an expression gives.
func (s *escapes) value(id flat.ExprID) bool {
	s.work = append(s.work, id)
	return s.search()
}

func (s *escapes) follow(key int32, uses []flat.ExprID) {
	if !s.seen[key] {
		s.seen[key] = true
		s.work = append(s.work, uses...)
	}
}

func (s *escapes) search() bool {
	for len(s.work) > 0 {
		id := s.work[len(s.work)-1]
		if s.work = s.work[:len(s.work)-1]; !s.followCaptors(id) || !s.followUse(id) {
			s.work = s.work[:0]
			clear(s.seen)
			return true
		}
	}
	return false
}

// followCaptors follows the closures that hold a value as a free variable.
func (s *escapes) followCaptors(id flat.ExprID) (stays bool) {
	e := &s.flat.Exprs[id]
	var home flat.FuncID
	switch e.Op {
	case flat.Ref:
		home = s.flat.Vars[e.Arg].Func
	case flat.Lambda:
		home = s.flat.Closures[e.Arg].Parent
	default:
		return true
	}
	for function := e.Func; function != home; {
		if function == flat.TopLevel {
			return false
		}
		closure := s.flat.Funcs[function].Closure
		s.follow(^closure, s.makers.Of(closure))
		function = s.flat.Closures[closure].Parent
	}
	return true
}

// followUse follows a value into the expression that it is an operand of.
func (s *escapes) followUse(id flat.ExprID) (stays bool) {
	holder := s.holders[id]
	if holder == flat.None {
		return false
	}
	operands := s.flat.Operands(holder)
	switch h := &s.flat.Exprs[holder]; h.Op {
	case flat.Prim:
	case flat.If, flat.Seq, flat.Either, flat.NonPair:
		if h.Op == flat.If && id != operands[0] || h.Op != flat.If && (h.Op != flat.Seq || id == operands[len(operands)-1]) {
			s.work = append(s.work, holder)
		}
	case flat.Define:
		s.follow(h.Arg, s.reads.Of(h.Arg))
		return s.flat.Vars[h.Arg].Func != flat.TopLevel
	case flat.Call:
		return id == operands[0] || s.followArgument(holder, id)
	default:
		return false
	}
	return true
}

func (s *escapes) followArgument(call, argument flat.ExprID) (stays bool) {
	if s.facts.Is(call, flow.Unknown) {
		return false
	}
	for object := range s.facts.Values(s.flat.Operands(call)[0]).All() {
		if o := &s.facts.Objects[object]; o.Closure == flat.None && len(s.facts.Throws.Of(object)) > 0 {
			return false
		}
	}
	_, fixed, _ := s.flat.Arguments(call)
	position := int32(len(fixed))
	for i, operand := range fixed {
		if operand == argument {
			position = int32(i)
		}
	}
	for _, callee := range s.facts.Callees.Of(call) {
		f := &s.flat.Funcs[callee]
		if int(position) == len(fixed) || position >= f.Arity || s.barrier != nil && s.barrier(callee) {
			return false
		}
		s.follow(f.Params+position, s.reads.Of(f.Params+position))
	}
	return true
}
