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

// A check puts a value under a contract that has been evaluated.
type check func(value *ir.Node) *ir.Node

// A contractor evaluates the parts of a contract where it is written, and not in the
// calls that check it. Here f accepts 5:
//
//	(define limit 10)
//	(define/contract (f x) (-> (</c limit) any) x)
//	(set! limit 1)
type contractor struct {
	*expander
	// steps evaluate the parts, and must run before any check.
	steps []*ir.Node
}

func (c *contractor) evaluate(part *ir.Node) *ir.Var {
	v := c.temporary("contract")
	c.steps = append(c.steps, c.define(v, part))
	return v
}

// monitor is a value under a contract.
func (x *expander) monitor(contract *form, value *ir.Node) *ir.Node {
	c := &contractor{expander: x}
	return c.apply(c.checkOf(contract), value)
}

// apply evaluates the contract, and then checks a value.
func (c *contractor) apply(check check, value *ir.Node) *ir.Node {
	return c.seq(append(c.steps, check(value))...)
}

// checkOf takes nil for the contract that checks nothing.
func (c *contractor) checkOf(contract *form) check {
	if contract == nil {
		return func(value *ir.Node) *ir.Node { return value }
	}
	if a, ok := c.parseArrow(contract); ok && c.descend(levelsPerForm) {
		defer func() { c.nesting -= levelsPerForm }()
		return c.wrapper(a)
	}
	made := c.evaluate(c.expression(contract))
	return func(value *ir.Node) *ir.Node {
		return c.withValue(value, func(v *ir.Var) *ir.Node {
			if isFunctionContract(contract) {
				return c.primitive("%monitor-calls", c.ref(made), c.ref(v))
			}
			return c.seq(c.ensure(c.primitive("%holds?", c.ref(made), c.ref(v))), c.ref(v))
		})
	}
}

func (c *contractor) checksOf(a arrow) (domains []check, result check) {
	for _, domain := range a.domains {
		domains = append(domains, c.checkOf(domain))
	}
	return domains, c.checkOf(a.result)
}

// wrapper makes a procedure that calls another, and checks its arguments and result.
func (c *contractor) wrapper(a arrow) check {
	domains, result := c.checksOf(a)
	return func(procedure *ir.Node) *ir.Node {
		return c.withValue(procedure, func(v *ir.Var) *ir.Node {
			parameters := c.temporaries("argument", len(domains))
			arguments := c.refs(parameters)
			for i, domain := range domains {
				arguments[i] = domain(arguments[i])
			}
			return c.seq(c.ensure(c.primitive("procedure?", c.ref(v))), c.function(result(c.call(c.ref(v), arguments...)), parameters...))
		})
	}
}

func isFunctionContract(contract *form) bool {
	return slices.Contains([]string{"->", "->*", "->i", "->d", "case->"}, contract.HeadName())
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
		c := &contractor{expander: x}
		b := x.queueDefinition(name, func() *ir.Node {
			if header.Head() == nil {
				return x.monitor(contract, x.definedValue(plain))
			}
			return c.checkInside(contract, x.definedValue(plain))
		})
		b.source, b.procedure = f, looksOf(plain).procedure
		x.markHeader(f)
		x.queueTemporary("contract", func() *ir.Node { return x.seq(append(c.steps, x.truth())...) })
	})
	return true
}

// checkInside adds the checks of a contract to the one clause of a Lambda.
func (c *contractor) checkInside(contract *form, lambda *ir.Node) *ir.Node {
	clause := lambda.Kids[0]
	if a, ok := c.parseArrow(contract); ok && len(a.domains) == len(clause.Vars) && clause.Var == nil {
		domains, result := c.checksOf(a)
		var steps []*ir.Node
		for i, domain := range domains {
			step := domain(c.ref(clause.Vars[i]))
			if isFunctionContract(a.domains[i]) {
				step = c.set(clause.Vars[i], step)
			}
			steps = append(steps, step)
		}
		clause.Kids[0] = c.seq(append(steps, result(clause.Kids[0]))...)
		return lambda
	}
	arguments := append(c.refs(clause.Vars), c.null())
	if clause.Var != nil {
		arguments[len(clause.Vars)] = c.ref(clause.Var)
	}
	if c.isFirstOrder(contract) {
		clause.Kids[0] = c.checkEach(contract, c.primitive("cons*", arguments...), clause.Kids[0])
		return lambda
	}
	made := c.evaluate(c.expression(contract))
	clause.Kids[0] = c.seq(c.primitive("%checked", c.ref(made), c.primitive("cons*", arguments...)), c.primitive("%checked", c.ref(made), clause.Kids[0]))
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
func (c *contractor) checkEach(contract *form, arguments, body *ir.Node) *ir.Node {
	contract.Pin()
	parts, keywords := c.contractParts(contract)
	tests, list, results := c.evaluate(c.primitive("%first-order-contract", parts...)), c.temporary("arguments"), c.temporary("results")
	anyOf := func(list *ir.Var) *ir.Node { return c.primitive("%any-element", c.ref(list)) }
	// The list itself is for #:rest.
	values := []*ir.Node{c.ref(list), anyOf(list)}
	for _, keyword := range keywords {
		values = append(values, c.primitive("%get", c.keywordField(keyword), anyOf(list)))
	}
	before := c.seq(c.define(list, arguments), c.primitive("%checked", c.ref(tests), c.primitive("%either", values...)))
	if !slices.ContainsFunc(contract.Items, func(f *form) bool { return f.HeadName() == "values" }) {
		return c.seq(before, c.primitive("%checked", c.ref(tests), body))
	}
	return c.seq(
		before,
		c.define(results, c.primitive("%values->list", body)),
		c.primitive("%checked", c.ref(tests), anyOf(results)),
		c.primitive("%list->values", c.ref(results)),
	)
}
