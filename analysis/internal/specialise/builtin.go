package specialise

import (
	"fmt"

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
	b := s.builtins.named(name)
	m := b.model
	if m == nil {
		m = b.wrapper()
	}
	return s.copyModel(m, m.lambda.Kids, e)
}

func (s *specialiser) builtinCall(n *ir.Node, e flat.Expr) flat.ExprID {
	operator, arguments, owner := n.Kids[0], n.Kids[1:], e.Site
	e.Site = ownerOf(operator, owner)
	b := s.builtins.named(operator.Text)
	if b.name == "format" && len(arguments) > 0 && onlyFormats(arguments[0]) {
		b = s.builtins.named("%format-string")
	}
	// With a procedure first it is SRFI 1's, and not the one that compares elements.
	if b.name == "remove" && len(arguments) == 2 && (arguments[0].Op == ir.Lambda || s.frame.layout.known(arguments[0]) != nil) {
		b = s.builtins.named("filter")
	}
	if id, ok := s.intrinsic(b, e, arguments, owner); ok {
		return id
	}

	mark := len(s.stack)
	defer s.release(mark)
	if clause := b.model.clauseFor(len(arguments)); clause != nil {
		callee := s.copyModel(b.model, clause, flat.Expr{Unit: operator.Unit, Site: e.Site})
		f := &s.out.Funcs[s.out.Closures[s.out.Exprs[callee].Arg].First]
		f.Command, f.Defers = isCommand(b.name), b.model.defers
		s.stack = append(s.stack, callee)
		e.Op, e.Site = flat.Call, owner
	} else if b.isPrimitive && inRange(len(arguments), b.primitive.Min, b.primitive.Max) {
		e = asPrimitive(e, b.primitive)
		e.Flags |= comparisons[b.name]
	} else {
		e.Op = flat.Opaque
		if b.hasEffects() {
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

func (s *specialiser) noteArity(name string, count int, site ir.UnitID) {
	if site = s.source.Number(site); site == ir.NoUnit || s.noted[site] {
		return
	}
	s.noted[site] = true
	s.notes = append(s.notes, ir.Note{
		Span: s.source.Units[site].Span, Unit: site,
		Message: fmt.Sprintf("%s is not known to take %d operands: assumed to read all of them", stdlib.Spelling(name), count),
		Remedy:  "Check that the file is read in the right dialect, or declare the name in .schemeslice.",
	})
}
