package specialise

import (
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// expr copies a node. Owner is the unit of the nearest form that has one.
func (s *specialiser) expr(n *ir.Node, owner ir.UnitID) flat.ExprID {
	if s.tooLarge() {
		// The program will be thrown away, so any expression will do.
		return 0
	}
	first := flat.ExprID(len(s.out.Exprs))
	id := s.translate(n, owner)
	if s.constants != nil && n.Unit != ir.NoUnit && s.function != flat.TopLevel {
		s.shareConstant(n, first, id)
	}
	return id
}

func (s *specialiser) translate(n *ir.Node, owner ir.UnitID) flat.ExprID {
	owner = ownerOf(n, owner)
	e := flat.Expr{Unit: n.Unit, Site: owner}
	switch n.Op {
	case ir.Const:
		e.Op, e.Type, e.Arg = flat.Const, n.Type, s.constantOf(n)
		return s.add(e)
	case ir.Ref:
		return s.towardEntry(s.read(n.Var, e))
	case ir.If:
		return s.conditional(n, e)
	case ir.Builtin:
		return s.builtinValue(n.Text, e)
	case ir.Lambda:
		e.Op, e.Arg = flat.Lambda, s.closure(n.Kids, s.frame.inner(), owner)
		s.out.Closures[e.Arg].Unit = n.Unit
		return s.add(e)
	case ir.Call:
		if n.Kids[0].Op == ir.Builtin {
			return s.builtinCall(n, e)
		}
		e.Op = flat.Call
		return s.apply(e, n.Kids[0], n.Kids[1:], owner)
	case ir.Define:
		return s.define(n, e)
	case ir.Opaque:
		return s.opaque(n, e)
	}

	inTable := s.inTable
	s.inTable = inTable || n.Op == ir.List && constantPart(n) != 0
	operands, release := s.operands(n.Kids, owner)
	s.inTable = inTable
	defer s.release(release)
	switch n.Op {
	case ir.Set:
		e.Op = flat.Set
		e.Arg, _ = s.variable(n.Var)
	case ir.List:
		return s.list(e, operands[:len(operands)-1], operands[len(operands)-1], constantPart(n))
	case ir.Vector:
		e.Flags = constantPart(n)
		return s.vector(e, operands)
	case ir.Make:
		fields := make([]flat.Selector, len(n.Fields))
		for i, field := range n.Fields {
			fields[i] = s.field(field, field.Accessor)
		}
		return s.make(e, ir.Record, operands, fields...)
	case ir.Get, ir.Put:
		if e.Op, e.Arg = flat.Get, int32(s.field(n.Fields[0], n.Fields[0].Accessor)); n.Op == ir.Put {
			e.Op = flat.Put
		}
		// The accessor of a type that is defined in a procedure is two lambdas deep.
		if s.frame.depth > 1 {
			e.Flags |= flat.Doubtful
		}
	default:
		e.Op = flat.Seq
	}
	return s.add(e, operands...)
}

// operands copies nodes onto the stack, where they stay until release.
func (s *specialiser) operands(nodes []*ir.Node, owner ir.UnitID) (operands []flat.ExprID, mark int) {
	mark = len(s.stack)
	for _, n := range nodes {
		operand := s.expr(n, owner)
		s.stack = append(s.stack, operand)
	}
	return s.stack[mark:len(s.stack):len(s.stack)], mark
}

func (s *specialiser) release(mark int) { s.stack = s.stack[:mark] }

func (s *specialiser) define(n *ir.Node, e flat.Expr) flat.ExprID {
	known := s.frame.layout.held(n.Var)
	if known == nil {
		s.noteAlias(n)
		e.Op = flat.Define
		e.Arg, _ = s.variable(n.Var)
		return s.add(e, s.expr(n.Kids[0], e.Site))
	}
	e.Op = flat.Seq
	unspecified := func() flat.ExprID { return s.constant(ir.Other, e.Site) }
	// A procedure is made where it is used. One that is never used is made here,
	// so that it can be a target, unless it belongs to an imported file.
	if known.uses > 0 && known.copied || s.source.Labelled(known.site).File != 0 {
		return s.add(e, s.add(flat.Expr{Op: flat.Seq, Unit: known.lambda.Unit, Site: ownerOf(known.lambda, e.Site)}), unspecified())
	}
	lambda := s.reference(n.Var, flat.Expr{Flags: flat.Inert, Unit: known.lambda.Unit, Site: ownerOf(known.lambda, e.Site)}, false)
	return s.add(e, lambda, unspecified())
}

// apply completes a Call.
func (s *specialiser) apply(e flat.Expr, operator *ir.Node, arguments []*ir.Node, owner ir.UnitID) flat.ExprID {
	mark := len(s.stack)
	defer s.release(mark)
	var callee flat.ExprID
	if operator.Op == ir.Ref {
		if isCommand(operator.Var.Name) {
			e.Flags |= flat.Effectful
		}
		callee = s.reference(operator.Var, flat.Expr{Unit: operator.Unit, Site: ownerOf(operator, owner)}, true)
	} else {
		callee = s.expr(operator, owner)
	}
	s.stack = append(s.stack, callee)
	s.operands(arguments, owner)
	return s.add(e, s.stack[mark:]...)
}

func (s *specialiser) opaque(n *ir.Node, e flat.Expr) flat.ExprID {
	e.Op, e.Arg, e.Flags = flat.Opaque, int32(n.Hints), opaqueFlags(n.Flags&(ir.Effectful|ir.Variable))
	var operands []flat.ExprID
	for _, kid := range n.Kids {
		// Unknown code can do all that a pure builtin can.
		if kid.Op != ir.Builtin || kid.Unit != ir.NoUnit || s.builtins.named(kid.Text).hasEffects() {
			operand := s.expr(kid, e.Site)
			s.out.Exprs[operand].Flags |= opaqueFlags(kid.Flags & (ir.Subject | ir.Passed))
			operands = append(operands, operand)
		}
	}
	for _, v := range n.Vars {
		operands = append(operands, s.reference(v, flat.Expr{Site: e.Site, Flags: flat.Assigned}, false))
	}
	return s.add(e, operands...)
}

func opaqueFlags(flags ir.Flags) (translated flat.Flags) {
	for i, flag := range [...]flat.Flags{flat.Effectful, flat.Inert, flat.Subject, flat.Passed} {
		if flags&(1<<i) != 0 {
			translated |= flag
		}
	}
	return translated
}
