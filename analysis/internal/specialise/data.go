package specialise

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

const (
	// exactPositions is how many positions of a written-out list are told apart.
	// Lists used as tuples are far shorter.
	exactPositions = 32
	// smallConstant is the size up to which each pair of a constant is its own
	// allocation site. Larger ones are tables, which would only swell the sets.
	smallConstant = 12
)

func builtinFields() map[any]flat.Selector {
	return map[any]flat.Selector{
		"chars": flat.Chars, "message": flat.Message, "irritants": flat.Irritants,
		"%input": flat.Input, "%output": flat.Output,
	}
}

// field is the selector for a record's field, or for a model's field name.
func (s *specialiser) field(key any, name string) flat.Selector {
	selector, known := s.fields[key]
	if !known {
		selector = s.out.Selectors()
		s.fields[key] = selector
		s.out.Fields = append(s.out.Fields, flat.Field{Name: name, Library: key == name})
	}
	return selector
}

func (s *specialiser) make(e flat.Expr, kind ir.Types, operands []flat.ExprID, fields ...flat.Selector) flat.ExprID {
	e.Op, e.Type, e.Func = flat.Make, kind, s.function
	return s.out.Add(&e, operands, fields)
}

func (s *specialiser) constant(kind ir.Types, site ir.UnitID) flat.ExprID {
	return s.add(flat.Expr{Op: flat.Const, Type: kind, Site: site})
}

// list completes e as the pairs that hold items and end in tail.
func (s *specialiser) list(e flat.Expr, items []flat.ExprID, tail flat.ExprID, flags flat.Flags) flat.ExprID {
	if len(items) == 0 {
		e.Op = flat.Seq
		return s.add(e, tail)
	}
	pair := flat.Expr{Site: e.Site, Flags: flags}
	if len(items) > exactPositions {
		run := pair
		run.Flags |= flat.Cyclic
		fields := append(slices.Repeat([]flat.Selector{flat.Car}, len(items)-exactPositions), flat.Cdr)
		tail = s.make(run, ir.Pair, append(slices.Clone(items[exactPositions:]), tail), fields...)
		items = items[:exactPositions]
	}
	for i, item := range slices.Backward(items) {
		if i == 0 {
			pair.Unit = e.Unit
		}
		tail = s.make(pair, ir.Pair, []flat.ExprID{item, tail}, flat.Car, flat.Cdr)
	}
	return tail
}

func (s *specialiser) vector(e flat.Expr, items []flat.ExprID) flat.ExprID {
	fields := make([]flat.Selector, len(items))
	for i := range items {
		fields[i] = flat.Slot(i)
	}
	return s.make(e, ir.VectorType, items, fields...)
}

// constantSize counts the nodes of a constant, and is 0 for anything else.
func constantSize(n *ir.Node) int {
	if n.Op != ir.List && n.Op != ir.Vector && n.Op != ir.Const {
		return 0
	}
	total := 1
	for _, kid := range n.Kids {
		size := constantSize(kid)
		if size == 0 {
			return 0
		}
		total += size
	}
	return total
}

// constantPart is the Part flag if a node is a large constant.
func constantPart(n *ir.Node) flat.Flags {
	if constantSize(n) > smallConstant {
		return flat.Part
	}
	return 0
}

// shareConstant records that the expressions from first to last, if they are a
// constant that was copied before, make the same objects as they did then.
func (s *specialiser) shareConstant(n *ir.Node, first, last flat.ExprID) {
	if n.Op == ir.Const && n.Type&^ir.Atoms == 0 || constantSize(n) == 0 {
		return
	}
	original, copied := s.constants[n]
	if !copied {
		s.constants[n] = first
		return
	}
	for id := first; id <= last; id++ {
		s.out.Originals[id] = original + id - first
	}
}

// path completes e as the selection that a name such as cadr spells.
func (s *specialiser) path(e flat.Expr, name string, from flat.ExprID) flat.ExprID {
	for i := len(name) - 2; i > 0; i-- {
		step := flat.Expr{Op: flat.Get, Site: e.Site, Arg: int32(flat.Cdr)}
		if name[i] == 'a' {
			step.Arg = int32(flat.Car)
		}
		if i == 1 {
			step.Unit = e.Unit
		}
		from = s.towardEntry(s.add(step, from))
	}
	return from
}
