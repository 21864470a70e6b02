package expand

import "schemeslice/analysis/internal/ir"

func (x *expander) match(f *form) *ir.Node {
	if !all(f.items[2:], x.isMatchClause) {
		return nil
	}
	return x.withValue(x.expression(f.items[1]), func(subject *ir.Var) *ir.Node {
		return x.matchClauses(subject, f.items[2:])
	})
}

func (x *expander) matchLambda(f *form) *ir.Node {
	if !all(f.items[1:], x.isMatchClause) {
		return nil
	}
	subject := x.temporary("subject")
	return x.function(x.later(func() *ir.Node { return x.matchClauses(subject, f.items[1:]) }), subject)
}

func (x *expander) matchLambdaStar(f *form) *ir.Node {
	n := x.matchLambda(f)
	if n == nil {
		return nil
	}
	return x.variadic(n.Kids[0].Kids[0], n.Kids[0].Vars[0])
}

func (x *expander) isMatchClause(f *form) bool {
	return f.isList(2) && f.items[0].size <= maxPattern && x.isMatchPattern(f.items[0]) && marker(f.items[1]) != "when"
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
	m.pattern(clause.items[0], subject)
	test, forms := x.conjunction(m.steps), clause.items[1:]
	var next *ir.Var
	if escape := forms[0]; escape.isTuple(2) && x.is(escape.items[0], "=>") && escape.items[1].isSymbol() {
		escape.pin()
		next, forms = x.bind(escape.items[1]), forms[1:]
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
	if !listOf(f.items[1], func(b *form) bool { return b.isTuple(2) && x.isMatchClause(b) }) {
		return nil
	}
	bindings := f.items[1].items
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
		m.part(binding.items[0], values[i])
		tests = append(tests, x.conjunction(m.steps))
	}
	return x.branch(x.conjunction(tests), x.body(f.items[2:]), x.failure())
}
