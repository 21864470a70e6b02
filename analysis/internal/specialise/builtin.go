package specialise

import (
	"fmt"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
)

// An activeModel is a model being copied, so that one which mentions itself
// refers to the same copy.
type activeModel struct {
	first   *ir.Node
	count   int
	closure flat.ClosureID
	site    ir.UnitID
	outer   *activeModel
}

// copyModel completes e as a new copy of some clauses of a model.
func (s *specialiser) copyModel(m *model, clauses []*ir.Node, e flat.Expr) flat.ExprID {
	e.Op = flat.Lambda
	for active := s.frame.models; active != nil; active = active.outer {
		if active.first == clauses[0] && active.count == len(clauses) {
			e.Arg = active.closure
			return s.add(e)
		}
	}
	active := &activeModel{first: clauses[0], count: len(clauses), site: e.Site, outer: s.frame.models}
	active.closure = s.closure(clauses, scope{layout: m.layout, models: active}, e.Site)
	e.Arg = active.closure
	return s.add(e)
}

// builtinValue completes e as a builtin that is passed around, not called.
func (s *specialiser) builtinValue(name string, e flat.Expr) flat.ExprID {
	name, m := resolve(name)
	if m == nil {
		if kinds, constant := stdlib.ConstantNamed(name); constant {
			e.Op, e.Type = flat.Const, kinds
			return s.add(e)
		}
		m = wrapper(name)
	}
	return s.copyModel(m, m.lambda.Kids, e)
}

// wrapper is a model that calls a primitive or a c[ad]+r.
func wrapper(name string) *model {
	clause := &ir.Node{Op: ir.Clause}
	call := &ir.Node{Op: ir.Call, Kids: []*ir.Node{{Op: ir.Builtin, Text: name}}}
	primitive, isPrimitive := stdlib.PrimitiveNamed(name)
	vars := make([]*ir.Var, 1)
	if isPrimitive && primitive.Min == primitive.Max {
		vars = make([]*ir.Var, primitive.Min)
	}
	for i := range vars {
		vars[i] = &ir.Var{ID: int32(i)}
		call.Kids = append(call.Kids, &ir.Node{Op: ir.Ref, Var: vars[i]})
	}
	if clause.Vars = vars; isPrimitive && primitive.Min != primitive.Max {
		clause.Vars, clause.Var = nil, vars[0]
		call.Kids = slices.Insert(call.Kids, 0, &ir.Node{Op: ir.Builtin, Text: "apply"})
	}
	clause.Kids = []*ir.Node{call}
	lambda := &ir.Node{Op: ir.Lambda, Kids: []*ir.Node{clause}}
	m := &model{lambda: lambda, layout: newLayout([]*ir.Node{lambda}, vars)}
	m.layout.library = true
	return m
}

func (s *specialiser) builtinCall(n *ir.Node, e flat.Expr) flat.ExprID {
	operator, arguments, owner := n.Kids[0], n.Kids[1:], e.Site
	e.Site = ownerOf(operator, owner)
	name, m := resolve(operator.Text)
	if name == "format" && len(arguments) > 0 && onlyFormats(arguments[0]) {
		name, m = "%format-string", nil
	}
	// With a procedure first it is SRFI 1's, and not the one that compares elements.
	if name == "remove" && len(arguments) == 2 && (arguments[0].Op == ir.Lambda || s.frame.layout.known(arguments[0]) != nil) {
		name, m = resolve("filter")
	}
	if id, ok := s.intrinsic(name, e, arguments, owner); ok {
		return id
	}

	mark := len(s.stack)
	defer s.release(mark)
	primitive, isPrimitive := stdlib.PrimitiveNamed(name)
	if clause := m.clauseFor(len(arguments)); clause != nil {
		callee := s.copyModel(m, clause, flat.Expr{Unit: operator.Unit, Site: e.Site})
		s.stack = append(s.stack, callee)
		e.Op, e.Site = flat.Call, owner
	} else if isPrimitive && inRange(len(arguments), primitive.Min, primitive.Max) {
		e = asPrimitive(e, primitive)
	} else {
		e.Op = flat.Opaque
		if s.hasEffects(name) {
			e.Flags = flat.Effectful
		}
		s.noteArity(operator.Text, len(arguments), e.Site)
	}
	s.operands(arguments, owner)
	return s.add(e, s.stack[mark:]...)
}

// onlyFormats reports whether format's first operand rules out printing.
func onlyFormats(n *ir.Node) bool {
	return n.Op == ir.Const && (n.Type == ir.String || n.Type == ir.Boolean && n.Text == "#f")
}

func inRange(count, least, most int) bool {
	return count >= least && (count <= most || most == stdlib.Variadic)
}

func asPrimitive(e flat.Expr, primitive stdlib.Primitive) flat.Expr {
	e.Op, e.Type, e.Arg = flat.Prim, primitive.Returns, int32(primitive.Accepts)
	if primitive.Deep {
		e.Flags |= flat.Deep
	}
	return e
}

// clauseFor is the one clause that a call with that many operands runs, or nil.
func (m *model) clauseFor(count int) []*ir.Node {
	if m == nil {
		return nil
	}
	for i, clause := range m.lambda.Kids {
		if count == len(clause.Vars) || count > len(clause.Vars) && clause.Var != nil {
			return m.lambda.Kids[i : i+1]
		}
	}
	return nil
}

func (s *specialiser) noteArity(name string, count int, site ir.UnitID) {
	if site == ir.NoUnit || s.noted[site] {
		return
	}
	s.noted[site] = true
	s.notes = append(s.notes, ir.Note{
		Span: s.source.Units[site].Span, Unit: site,
		Message: fmt.Sprintf("%s is not known to take %d operands: assumed to read all of them", name, count),
	})
}
