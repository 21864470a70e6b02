package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

func (x *expander) match(f *form) *ir.Node {
	if !tree.All(f.Items[2:], x.isMatchClause) {
		return nil
	}
	return x.withValue(x.expression(f.Items[1]), func(subject *ir.Var) *ir.Node {
		return x.matchClauses(subject, f.Items[2:])
	})
}

func (x *expander) matchLambda(f *form) *ir.Node {
	if !tree.All(f.Items[1:], x.isMatchClause) {
		return nil
	}
	subject := x.temporary("subject")
	return x.function(x.later(func() *ir.Node { return x.matchClauses(subject, f.Items[1:]) }), subject)
}

func (x *expander) matchLambdaStar(f *form) *ir.Node {
	n := x.matchLambda(f)
	if n == nil {
		return nil
	}
	return x.variadic(n.Kids[0].Kids[0], n.Kids[0].Vars[0])
}

func (x *expander) isMatchClause(f *form) bool {
	return f.IsList(2) && f.Items[0].Size <= maxPattern && x.isMatchPattern(f.Items[0]) && f.Items[1].Marker() != "when"
}

// matchClauses tries each clause in turn. A pattern becomes one test, which
// defines its variables on the way, so no clause is ever copied.
func (x *expander) matchClauses(subject *ir.Var, clauses []*form) *ir.Node {
	if len(clauses) == 0 {
		return x.failure(x.ref(subject))
	}
	clause, outer := clauses[0], x.open()
	x.unit(clause, ir.Group)
	m := matcher{expander: x}
	m.pattern(clause.Items[0], subject)
	test, forms := x.conjunction(m.steps), clause.Items[1:]
	var next *ir.Var
	if escape := forms[0]; escape.IsTuple(2) && x.is(escape.Items[0], "=>") && escape.Items[1].IsSymbol() {
		escape.Pin()
		next, forms = x.bind(escape.Items[1]), forms[1:]
	}
	body := x.body(forms)
	x.closeTo(outer)
	rest := x.matchClauses(subject, clauses[1:])
	if next == nil {
		return x.branch(test, body, rest)
	}
	return x.seq(x.define(next, x.function(rest)), x.branch(test, body, x.call(x.ref(next))))
}

func (x *expander) matchLet(f *form) *ir.Node     { return x.matchBindings(f, false) }
func (x *expander) matchLetStar(f *form) *ir.Node { return x.matchBindings(f, true) }

func (x *expander) matchBindings(f *form, sequential bool) *ir.Node {
	if !tree.ListOf(f.Items[1], func(b *form) bool { return b.IsTuple(2) && x.isMatchClause(b) }) {
		return nil
	}
	bindings := f.Items[1].Items
	var values, tests []*ir.Node
	if !sequential {
		values = x.initials(bindings)
	}
	defer x.closeTo(x.open())
	for i, binding := range bindings {
		if sequential {
			values = append(values, x.initial(binding))
			x.open()
		}
		m := matcher{expander: x}
		m.part(binding.Items[0], values[i])
		tests = append(tests, x.conjunction(m.steps))
	}
	return x.branch(x.conjunction(tests), x.body(f.Items[2:]), x.failure())
}
