package specialise

import (
	"slices"
	"strconv"
	"strings"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
)

// intrinsic completes e as a call that the analyses understand, if it is one.
func (s *specialiser) intrinsic(b *builtin, e flat.Expr, arguments []*ir.Node, owner ir.UnitID) (id flat.ExprID, ok bool) {
	name := b.name
	if len(arguments) == 1 && b.isSelector {
		return s.path(e, name, s.expr(arguments[0], owner)), true
	}
	if !b.isIntrinsic || !inRange(len(arguments), b.intrinsic.Min, b.intrinsic.Max) {
		return 0, false
	}
	switch name {
	case "apply":
		return s.spreadCall(e, arguments, owner), true
	case "list-ref", "list-tail":
		return s.listPosition(name, e, arguments, owner)
	case "%make", "%get", "%put!", "%global":
		return s.recordIntrinsic(name, e, arguments, owner), true
	}
	operands, mark := s.operands(arguments, owner)
	defer s.release(mark)
	if id, ok := s.dataIntrinsic(name, e, arguments, operands); ok {
		return id, true
	}
	return s.controlIntrinsic(name, e, operands), true
}

func literalIndex(n *ir.Node) int {
	if n.Op == ir.Const && n.Type == ir.Number {
		if index, err := strconv.Atoi(n.Text); err == nil {
			return index
		}
	}
	return -1
}

func (s *specialiser) spreadCall(e flat.Expr, arguments []*ir.Node, owner ir.UnitID) flat.ExprID {
	if operator := arguments[0]; operator.Op == ir.Builtin && operator.Unit == ir.NoUnit {
		if primitive, ok := stdlib.PrimitiveNamed(operator.Text); ok {
			operands, mark := s.operands(arguments[1:], owner)
			defer s.release(mark)
			// Its operands are inside a list, where their kinds go unchecked.
			if primitive.Deep = true; primitive.Accepts != ir.Anything {
				primitive.Accepts = 0
			}
			return s.add(asPrimitive(e, primitive), operands...)
		}
	}
	e.Op, e.Flags = flat.Call, flat.Spread
	return s.apply(e, arguments[0], arguments[1:], owner)
}

func (s *specialiser) listPosition(name string, e flat.Expr, arguments []*ir.Node, owner ir.UnitID) (id flat.ExprID, ok bool) {
	position := literalIndex(arguments[1])
	if position < 0 || position >= exactPositions || position == 0 && name == "list-tail" {
		return 0, false
	}
	path := strings.Repeat("d", position)
	if name == "list-ref" {
		path = "a" + path
	}
	selected := s.path(flat.Expr{Site: e.Site}, "c"+path+"r", s.expr(arguments[0], owner))
	// The index must stay, as the test of a conditional does.
	e.Op = flat.If
	return s.add(e, s.expr(arguments[1], owner), selected), true
}

func (s *specialiser) recordIntrinsic(name string, e flat.Expr, arguments []*ir.Node, owner ir.UnitID) flat.ExprID {
	switch name {
	case "%global":
		e.Op, e.Arg = flat.Global, int32(slices.Index(s.out.Globals, arguments[0].Text))
		if e.Arg < 0 {
			e.Arg = int32(len(s.out.Globals))
			s.out.Globals = append(s.out.Globals, arguments[0].Text)
		}
		return s.add(e)
	case "%make":
		var operands []flat.ExprID
		var fields []flat.Selector
		for pair := range slices.Chunk(arguments, 2) {
			fields = append(fields, s.field(pair[0].Text, pair[0].Text))
			operands = append(operands, s.expr(pair[1], owner))
		}
		return s.make(e, ir.Record, operands, fields...)
	case "%get":
		e.Op = flat.Get
	default:
		e.Op = flat.Put
	}
	e.Arg = int32(s.field(arguments[0].Text, arguments[0].Text))
	operands, mark := s.operands(arguments[1:], owner)
	defer s.release(mark)
	return s.add(e, operands...)
}

func (s *specialiser) dataIntrinsic(name string, e flat.Expr, arguments []*ir.Node, operands []flat.ExprID) (id flat.ExprID, ok bool) {
	switch name {
	case "cons", "cons*":
		return s.list(e, operands[:len(operands)-1], operands[len(operands)-1], 0), true
	case "list":
		return s.list(e, operands, s.constant(ir.Null, e.Site), 0), true
	case "vector":
		return s.vector(e, operands), true
	case "%make-vector":
		return s.make(e, ir.VectorType, operands, flat.Size, flat.AnySlot), true
	case "set-car!":
		e.Op, e.Arg = flat.Put, int32(flat.Car)
	case "set-cdr!":
		e.Op, e.Arg = flat.Put, int32(flat.Cdr)
	case "vector-ref":
		e.Op, e.Arg = flat.Get, int32(flat.Slot(literalIndex(arguments[1])))
	case "vector-set!":
		e.Op, e.Arg = flat.Put, int32(flat.Slot(literalIndex(arguments[1])))
		operands[1], operands[2] = operands[2], operands[1]
	case "values":
		if e.Op = flat.Seq; len(operands) != 1 {
			list := s.list(flat.Expr{Site: e.Site}, operands, s.constant(ir.Null, e.Site), 0)
			return s.make(e, ir.Record, []flat.ExprID{list}, flat.Values), true
		}
	case "%list->values":
		binding, read := s.temporary(operands[0], e.Site)
		inner := flat.Expr{Op: flat.Either, Site: e.Site}
		many := s.make(inner, ir.Record, []flat.ExprID{s.add(read)}, flat.Values)
		e.Op, operands = flat.Seq, []flat.ExprID{binding, s.add(inner, many, s.path(inner, "car", s.add(read)))}
	case "%values->list":
		e.Op = flat.Receive
	default:
		return 0, false
	}
	return s.add(e, operands...), true
}

func (s *specialiser) controlIntrinsic(name string, e flat.Expr, operands []flat.ExprID) flat.ExprID {
	call := flat.Expr{Op: flat.Call, Site: e.Site}
	switch name {
	case "%keyed":
		e.Op, e.Flags = flat.Seq, flat.Keyed
	case "%either":
		e.Op = flat.Either
	case "%unknown":
		e.Op, e.Arg = flat.Opaque, int32(ir.Quiet|ir.Fresh)
	case "%call/cc", "%call/ec":
		k := flat.Expr{Op: flat.Continuation, Site: e.Site}
		if e.Op = flat.CallCC; name == "%call/ec" {
			k.Arg = flat.EscapeOnly
		}
		return s.add(e, s.add(call, operands[0], s.add(k)))
	case "%try":
		if handler := s.out.Exprs[operands[1]]; handler.Op == flat.Lambda && s.out.Closures[handler.Arg].Count > 0 {
			s.out.Funcs[s.out.Closures[handler.Arg].First].Handler = true
		}
		e.Op = flat.Try
		body := s.add(call, operands[0])
		return s.add(e, body, s.add(call, operands[1], s.add(flat.Expr{Op: flat.Caught, Site: e.Site})))
	case "%raise":
		e.Op = flat.Raise
	case "%exit":
		e.Op = flat.Exit
	default:
		panic("the intrinsic " + name + " has no translation")
	}
	return s.add(e, operands...)
}
