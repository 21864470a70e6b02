package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

func (x *expander) ifForm(f *form) *ir.Node { return x.adopt(ir.If, x.expressions(f.Items[1:])) }

func (x *expander) when(f *form) *ir.Node {
	return x.branch(x.expression(f.Items[1]), x.sequence(f.Items[2:]), nil)
}

func (x *expander) unless(f *form) *ir.Node {
	return x.branch(x.expression(f.Items[1]), x.unspecified(), x.sequence(f.Items[2:]))
}

func (x *expander) and(f *form) *ir.Node { return x.conjunction(x.expressions(f.Items[1:])) }
func (x *expander) or(f *form) *ir.Node  { return x.disjunction(x.expressions(f.Items[1:])) }

// conjunction runs steps until one is false. A Define is not tested.
func (x *expander) conjunction(steps []*ir.Node) *ir.Node {
	isTest := func(n *ir.Node) bool { return n.Op != ir.Define }
	var result *ir.Node
	for i := len(steps) - 1; i >= 0; i-- {
		step := steps[i]
		switch {
		case isTest(step) && result == nil:
			result = step
		case isTest(step):
			result = x.branch(step, result, x.falsehood())
		case result == nil:
			result = x.seq(step, x.truth())
		default:
			result = x.seq(step, result)
		}
	}
	if result == nil {
		return x.truth()
	}
	return result
}

func (x *expander) disjunction(operands []*ir.Node) *ir.Node {
	if len(operands) == 0 {
		return x.falsehood()
	}
	result := operands[len(operands)-1]
	for i := len(operands) - 2; i >= 0; i-- {
		result = x.either(operands[i], result)
	}
	return result
}

// either is first unless that is false.
func (x *expander) either(first, otherwise *ir.Node) *ir.Node {
	return x.withValue(first, func(v *ir.Var) *ir.Node { return x.branch(x.ref(v), x.ref(v), otherwise) })
}

func (x *expander) assert(f *form) *ir.Node {
	return x.either(x.expression(f.Items[1]), x.failure(x.expressions(f.Items[2:])...))
}

// isArrow reports whether a clause is (test => receiver).
func (x *expander) isArrow(clause *form) bool {
	return len(clause.Items) == 3 && x.is(clause.Items[1], "=>")
}

func isClause(f *form) bool { return f.IsList(1) }

func (x *expander) cond(f *form) *ir.Node {
	if !tree.All(f.Items[1:], isClause) {
		return nil
	}
	return x.condClauses(f.Items[1:], nil)
}

// condClauses chains the clauses, and ends with otherwise, which may be nil.
func (x *expander) condClauses(clauses []*form, otherwise *ir.Node) *ir.Node {
	if len(clauses) == 0 {
		if otherwise == nil {
			return x.unspecified()
		}
		return otherwise
	}
	clause := clauses[0]
	rest := func() *ir.Node {
		if len(clauses) == 1 {
			return otherwise
		}
		return x.condClauses(clauses[1:], otherwise)
	}
	x.unit(clause, ir.Group)
	if x.is(clause.Items[0], "else") {
		clause.Items[0].Pin()
		return x.sequence(clause.Items[1:])
	}
	test := x.expression(clause.Items[0])
	switch {
	case len(clause.Items) == 1:
		return x.either(test, rest())
	case x.isArrow(clause):
		return x.withValue(test, func(v *ir.Var) *ir.Node {
			return x.branch(x.ref(v), x.call(x.expression(clause.Items[2]), x.ref(v)), rest())
		})
	case len(clause.Items) == 4 && x.is(clause.Items[2], "=>"):
		// SRFI 61: (generator guard => receiver).
		return x.withValue(x.primitive("%values->list", test), func(list *ir.Var) *ir.Node {
			apply := func(f *form) *ir.Node { return x.primitive("apply", x.expression(f), x.ref(list)) }
			return x.branch(apply(clause.Items[1]), apply(clause.Items[3]), rest())
		})
	}
	return x.branch(test, x.sequence(clause.Items[1:]), rest())
}

func (x *expander) caseForm(f *form) *ir.Node {
	if !tree.All(f.Items[2:], isClause) {
		return nil
	}
	return x.withValue(x.expression(f.Items[1]), func(key *ir.Var) *ir.Node {
		if n := x.caseClauses(key, f.Items[2:]); n != nil {
			return n
		}
		return x.unspecified()
	})
}

func (x *expander) caseClauses(key *ir.Var, clauses []*form) *ir.Node {
	if len(clauses) == 0 {
		return nil
	}
	clause := clauses[0]
	x.unit(clause, ir.Group)
	clause.Items[0].PinAll()
	var body *ir.Node
	if x.isArrow(clause) {
		body = x.call(x.expression(clause.Items[2]), x.ref(key))
	} else {
		body = x.sequence(clause.Items[1:])
	}
	if clause.Items[0].Named("else") && len(clauses) == 1 {
		return body
	}
	test := x.primitive("%case?", x.ref(key))
	if data := clause.Items[0]; data.IsList(1) && tree.All(data.Items, (*form).IsSymbol) {
		operands := []*ir.Node{x.ref(key)}
		for _, symbol := range data.Items {
			operands = append(operands, x.datum(symbol, false))
		}
		test = x.primitive("%among?", operands...)
	} else if slices.ContainsFunc(data.Items, hasContents) || data.Kind != syntax.List && hasContents(data) {
		// Racket and Chez compare with equal?, and Chez takes one datum for a list of it.
		test = x.primitive("equal?", x.ref(key), x.arbitraryData())
	}
	return x.branch(test, body, x.caseClauses(key, clauses[1:]))
}

func hasContents(datum *form) bool {
	return len(datum.Items) > 0 || datum.IsString() || datum.Kind == syntax.Bytevector || datum.Has(tree.HasIrregular)
}

func (x *expander) andLetStar(f *form) *ir.Node {
	isClaw := func(claw *form) bool {
		return claw.IsSymbol() || claw.IsTuple(1) || claw.IsTuple(2) && claw.Head() != nil
	}
	if !tree.ListOf(f.Items[1], isClaw) {
		return nil
	}
	defer x.closeTo(x.open())
	var steps []*ir.Node
	for _, claw := range f.Items[1].Items {
		switch len(claw.Items) {
		case 0:
			steps = append(steps, x.expression(claw))
		case 1:
			x.unit(claw, ir.Group)
			steps = append(steps, x.expression(claw.Items[0]))
		default:
			value := x.initial(claw)
			x.open()
			v := x.bind(claw.Items[0])
			steps = append(steps, x.define(v, value), x.ref(v))
		}
	}
	if len(f.Items) > 2 {
		steps = append(steps, x.body(f.Items[2:]))
	}
	return x.conjunction(steps)
}
