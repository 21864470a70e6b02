package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A contract never changes a value. It can only raise, so it matters under a
// handler, and to an export, whose #f must not break it. As a value, a contract is
// modelled by a predicate: see the library's contract.scm.

// An arrow is a contract (-> domain … result) with no keywords or ellipsis.
type arrow struct {
	domains []*form
	// result is nil if it is not checked.
	result *form
}

func (x *expander) parseArrow(contract *form) (a arrow, ok bool) {
	if x.keywordOf(contract) != "->" || !contract.IsList(2) {
		return a, false
	}
	last := len(contract.Items) - 1
	a = arrow{contract.Items[1:last], contract.Items[last]}
	if slices.ContainsFunc(a.domains, func(f *form) bool { return f.IsKeyword() || isRepeat(f) }) || a.result.HeadName() == "values" {
		return a, false
	}
	if contract.Pin(); x.is(a.result, "any") {
		a.result.Pin()
		a.result = nil
	}
	return a, true
}

// functionContract expands -> and ->* as values.
func (x *expander) functionContract(f *form) *ir.Node {
	parts, _ := x.contractParts(f)
	return x.primitive("%function-contract", parts...)
}

// contractParts expands the contracts in -> or ->*, and lists its keywords.
func (x *expander) contractParts(f *form) (parts []*ir.Node, keywords []*form) {
	var add func(forms []*form)
	add = func(forms []*form) {
		for _, part := range forms {
			switch {
			case part.IsKeyword():
				part.Pin()
				keywords = append(keywords, part)
			case isRepeat(part) || x.is(part, "any"):
				part.Pin()
			case part.HeadName() == "values":
				part.Pin()
				add(part.Items[1:])
			default:
				parts = append(parts, x.expression(part))
			}
		}
	}
	operands := f.Items[1:]
	// The domains of ->* are in lists.
	for i := 0; i < 2 && len(operands) > 1 && operands[0].Kind == syntax.List && x.keywordOf(f) == "->*"; i++ {
		operands[0].Pin()
		add(operands[0].Items)
		operands = operands[1:]
	}
	add(operands)
	return parts, keywords
}

// ensure raises unless a test is true.
func (x *expander) ensure(test *ir.Node) *ir.Node { return x.branch(test, x.truth(), x.failure()) }

// monitor is a value under a contract, which may be nil.
func (x *expander) monitor(contract *form, value *ir.Node) *ir.Node {
	if contract == nil {
		return value
	}
	if a, ok := x.parseArrow(contract); ok && x.descend(levelsPerForm) {
		defer func() { x.nesting -= levelsPerForm }()
		return x.wrap(a, value)
	}
	return x.withValue(value, func(v *ir.Var) *ir.Node {
		if !isFunctionContract(contract) {
			return x.seq(x.ensure(x.primitive("%holds?", x.expression(contract), x.ref(v))), x.ref(v))
		}
		return x.primitive("%monitor-calls", x.expression(contract), x.ref(v))
	})
}

func isFunctionContract(contract *form) bool {
	return slices.Contains([]string{"->", "->*", "->i", "->d", "case->"}, contract.HeadName())
}

// wrap is a procedure that calls another, and checks its arguments and result.
func (x *expander) wrap(a arrow, procedure *ir.Node) *ir.Node {
	return x.withValue(procedure, func(v *ir.Var) *ir.Node {
		parameters := x.temporaries("argument", len(a.domains))
		body := x.later(func() *ir.Node {
			arguments := x.refs(parameters)
			for i, domain := range a.domains {
				arguments[i] = x.monitor(domain, arguments[i])
			}
			return x.monitor(a.result, x.call(x.ref(v), arguments...))
		})
		return x.seq(x.ensure(x.primitive("procedure?", x.ref(v))), x.function(body, parameters...))
	})
}

// scanDefineContract handles (define/contract header contract body …). A procedure
// stays one, and checks its own arguments.
func (x *expander) scanDefineContract(f *form) bool {
	header, contract := f.Items[1], f.Items[2]
	plain := x.compound(syntax.List, slices.Delete(slices.Clone(f.Items), 2, 3), nil)
	name := definedName(plain)
	if name == nil || f.Items[3].IsKeyword() {
		return false
	}
	x.scanDefinition(f, func() {
		b := x.queueDefinition(name, func() *ir.Node {
			if header.Head() == nil {
				return x.monitor(contract, x.definedValue(plain))
			}
			return x.checkInside(contract, x.definedValue(plain))
		})
		b.source, b.procedure = f, looksOf(plain).procedure
		x.markHeader(f)
	})
	return true
}

// checkInside adds the checks of a contract to the one clause of a Lambda.
func (x *expander) checkInside(contract *form, lambda *ir.Node) *ir.Node {
	clause := lambda.Kids[0]
	clause.Kids[0] = x.later(func() *ir.Node {
		a, ok := x.parseArrow(contract)
		if !ok || len(a.domains) != len(clause.Vars) || clause.Var != nil {
			arguments := append(x.refs(clause.Vars), x.null())
			if clause.Var != nil {
				arguments[len(clause.Vars)] = x.ref(clause.Var)
			}
			if x.isFirstOrder(contract) {
				return x.checkEach(contract, x.primitive("cons*", arguments...), clause.Kids[0])
			}
			return x.withValue(x.expression(contract), func(c *ir.Var) *ir.Node {
				check := func(value *ir.Node) *ir.Node { return x.primitive("%checked", x.ref(c), value) }
				return x.seq(check(x.primitive("cons*", arguments...)), check(clause.Kids[0]))
			})
		}
		var steps []*ir.Node
		for i, domain := range a.domains {
			step := x.monitor(domain, x.ref(clause.Vars[i]))
			if isFunctionContract(domain) {
				step = x.set(clause.Vars[i], step)
			}
			steps = append(steps, step)
		}
		return x.seq(append(steps, x.monitor(a.result, clause.Kids[0]))...)
	})
	return lambda
}

// isFirstOrder reports whether a contract is -> or ->*, with no such contract inside it.
func (x *expander) isFirstOrder(contract *form) bool {
	head, inner := x.keywordOf(contract), false
	visitForms(contract, func(f *form) { inner = inner || f != contract && isFunctionContract(f) })
	return (head == "->" || head == "->*") && contract.IsList(2) && !inner
}

// checkEach tests any of some arguments, and any value of a body, by any part of a
// contract: which goes with which depends on how the procedure is called.
func (x *expander) checkEach(contract *form, arguments, body *ir.Node) *ir.Node {
	contract.Pin()
	parts, keywords := x.contractParts(contract)
	tests, list, results := x.temporary("contract"), x.temporary("arguments"), x.temporary("results")
	anyOf := func(list *ir.Var) *ir.Node { return x.primitive("%any-element", x.ref(list)) }
	// The list itself is for #:rest.
	values := []*ir.Node{x.ref(list), anyOf(list)}
	for _, keyword := range keywords {
		values = append(values, x.primitive("%get", x.keywordField(keyword), anyOf(list)))
	}
	return x.seq(
		x.define(tests, x.primitive("%first-order-contract", parts...)),
		x.define(list, arguments),
		x.primitive("%checked", x.ref(tests), x.primitive("%either", values...)),
		x.define(results, x.primitive("%values->list", body)),
		x.primitive("%checked", x.ref(tests), anyOf(results)),
		x.primitive("%list->values", x.ref(results)),
	)
}
