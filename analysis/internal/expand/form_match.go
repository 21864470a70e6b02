package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// A grammar is one notation for patterns. The forms of match are the same for all.
type grammar struct {
	// accepts reports whether a pattern can be translated.
	accepts func(*expander, *form) bool
	// translate matches a pattern that is no symbol.
	translate func(*matcher, *form, *ir.Var)
}

func (g *grammar) acceptsClauses(x *expander, clauses []*form) bool {
	return tree.All(clauses, func(f *form) bool {
		return f.IsList(2) && f.Items[0].Size <= maxPattern && g.accepts(x, f.Items[0]) &&
			(!f.Items[1].IsKeyword() || f.Items[1].Marker() != "do" && (f.Items[1].Marker() != "when" || f.IsList(4)))
	})
}

func (g *grammar) match(x *expander, f *form) *ir.Node {
	if !g.acceptsClauses(x, f.Items[2:]) {
		return nil
	}
	return x.withValue(x.expression(f.Items[1]), func(subject *ir.Var) *ir.Node { return g.clauses(x, subject, f.Items[2:]) })
}

func (g *grammar) lambda(x *expander, f *form) *ir.Node {
	if !g.acceptsClauses(x, f.Items[1:]) {
		return nil
	}
	subject := x.temporary("subject")
	return x.function(x.later(func() *ir.Node { return g.clauses(x, subject, f.Items[1:]) }), subject)
}

func (g *grammar) lambdaStar(x *expander, f *form) *ir.Node {
	n := g.lambda(x, f)
	if n == nil {
		return nil
	}
	return x.variadic(n.Kids[0].Kids[0], n.Kids[0].Vars[0])
}

// clauses tries each clause in turn. A pattern becomes one test, which defines its
// variables on the way, so no clause is ever copied.
func (g *grammar) clauses(x *expander, subject *ir.Var, clauses []*form) *ir.Node {
	if len(clauses) == 0 {
		return x.failure(x.ref(subject))
	}
	clause, outer := clauses[0], x.open()
	x.unit(clause, ir.Group)
	m, forms := matcher{expander: x, grammar: g}, clause.Items[1:]
	m.pattern(clause.Items[0], subject)
	if forms[0].IsKeyword() && forms[0].Marker() == "when" {
		m.step(x.expression(forms[1]))
		forms = forms[2:]
	}
	test := x.conjunction(m.steps)
	var next *ir.Var
	if escape := forms[0]; escape.IsTuple(2) && x.is(escape.Items[0], "=>") && escape.Items[1].IsSymbol() {
		escape.Pin()
		next, forms = x.bind(escape.Items[1]), forms[1:]
	}
	body := x.body(forms)
	x.closeTo(outer)
	rest := g.clauses(x, subject, clauses[1:])
	if next == nil {
		return x.branch(test, body, rest)
	}
	return x.seq(x.define(next, x.function(rest)), x.branch(test, body, x.call(x.ref(next))))
}

func (g *grammar) let(x *expander, f *form) *ir.Node     { return g.bindings(x, f, false) }
func (g *grammar) letStar(x *expander, f *form) *ir.Node { return g.bindings(x, f, true) }

func (g *grammar) bindings(x *expander, f *form, sequential bool) *ir.Node {
	bindings := f.Items[1].Items
	if !tree.ListOf(f.Items[1], isPair) || !g.acceptsClauses(x, bindings) {
		return nil
	}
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
		m := matcher{expander: x, grammar: g}
		m.part(binding.Items[0], values[i])
		tests = append(tests, x.conjunction(m.steps))
	}
	return x.branch(x.conjunction(tests), x.body(f.Items[2:]), x.failure())
}
