package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// This file translates Racket's for family into one loop for each level of
// clauses. The accumulators are parameters, so each is sliced apart:
//
//	(for/fold ([n 0]) ([w words] #:when (long? w)) (+ n 1))
//	(let loop ((s words) (n 0))
//	  (if (%more? s)
//	      (let ((w (%first s))) (if (long? w) (loop (%rest s) (+ n 1)) (loop (%rest s) n)))
//	      n))
//
// A loop inside another ends by calling the outer one.

// A collector says what one member of the family does with the values of its body.
type collector struct {
	// start gives the first value of an accumulator that the program cannot name.
	start func(*builder) *ir.Node
	// step has the value of the body, and next goes on with new accumulators.
	step func(c *comprehension, value *ir.Var, next continuation) *ir.Node
	// end is the value when the sequences run out, if there is no accumulator.
	end func(*builder) *ir.Node
	// finish names the procedure of Racket that is applied to the result, if any.
	finish string
	// folds reports that the program names the accumulators, and entries that the
	// body has two values.
	folds, entries bool
	// lists reports that each accumulator is a name for a list, reversed at the end.
	lists bool
}

// A continuation makes the code that goes on with these values of the accumulators.
type continuation func(accumulators ...*ir.Node) *ir.Node

func consStep(c *comprehension, value *ir.Var, next continuation) *ir.Node {
	return c.node(ir.List, c.ref(value), next())
}

func entryStep(c *comprehension, value *ir.Var, next continuation) *ir.Node {
	parts := c.valuesOf(value, 2)
	return c.node(ir.List, c.node(ir.List, parts...), next())
}

func arithmeticStep(c *comprehension, value *ir.Var, next continuation) *ir.Node {
	return c.primitive("+", c.ref(value), next())
}

func foldStep(c *comprehension, value *ir.Var, next continuation) *ir.Node {
	return next(c.valuesOf(value, len(c.names))...)
}

func listsStep(c *comprehension, value *ir.Var, next continuation) *ir.Node {
	lists := c.valuesOf(value, len(c.names))
	for i, element := range lists {
		lists[i] = c.node(ir.List, element, c.ref(c.current[i]))
	}
	return next(lists...)
}

func someNumber(b *builder) *ir.Node { return b.primitive("%index") }

var collectors = splitNames(map[string]collector{
	"/":                      {end: (*builder).unspecified, step: func(_ *comprehension, _ *ir.Var, next continuation) *ir.Node { return next() }},
	"/list":                  {end: (*builder).null, step: consStep},
	"/vector":                {end: (*builder).null, step: consStep, finish: "list->vector"},
	"/set /seteq /seteqv":    {end: (*builder).null, step: consStep, finish: "list->set"},
	"/mutable-set":           {end: (*builder).null, step: consStep, finish: "list->mutable-set"},
	"/hash /hasheq /hasheqv": {end: (*builder).null, step: entryStep, entries: true, finish: "make-immutable-hash"},
	"/sum /product":          {end: someNumber, step: arithmeticStep},
	"/lists":                 {folds: true, lists: true, step: listsStep},
	"/fold":                  {folds: true, step: foldStep},
	"/last":                  {start: (*builder).falsehood, step: func(c *comprehension, v *ir.Var, next continuation) *ir.Node { return next(c.ref(v)) }},
	"/first":                 {end: (*builder).falsehood, step: func(c *comprehension, v *ir.Var, _ continuation) *ir.Node { return c.ref(v) }},
	"/or": {end: (*builder).falsehood, step: func(c *comprehension, v *ir.Var, next continuation) *ir.Node {
		return c.branch(c.ref(v), c.ref(v), next())
	}},
	"/and": {start: (*builder).truth, step: func(c *comprehension, v *ir.Var, next continuation) *ir.Node {
		return c.branch(c.ref(v), next(c.ref(v)), c.falsehood())
	}},
})

// forKeywords has for, for* and each of their collectors.
func forKeywords() map[string]*keyword {
	table := map[string]*keyword{}
	for suffix, collect := range collectors {
		for head, nested := range map[string]bool{"for": false, "for*": true} {
			table[strings.TrimSuffix(head+suffix, "/")] = &keyword{least: 2, body: 2, chains: true, expand: func(x *expander, f *form) *ir.Node {
				return (&comprehension{expander: x, collector: collect, nested: nested}).expand(f)
			}}
		}
	}
	return table
}

// A comprehension translates one form of the family.
type comprehension struct {
	*expander
	collector
	nested bool
	// names are those of the accumulators.
	names []*form
	// current holds their values where the body stands.
	current []*ir.Var
	body    []*form
	// finals hold the tests of the #:final clauses so far.
	finals []*ir.Var
}

// A forClause is sequences that are stepped through together, or a guard.
type forClause struct {
	// keyword is that of a guard, whose operand is forms[0]. The forms of "do" are a body.
	keyword string
	forms   []*form
}

func (c *comprehension) expand(f *form) *ir.Node {
	rest := f.Items[1:]
	var accumulators, options []*form
	var result *form
	if c.folds {
		accepts := isSyntaxBinding
		if c.lists {
			accepts = (*form).IsSymbol
		}
		if accumulators, result = splitResult(rest[0]); !rest[0].IsList(0) || !tree.All(accumulators, accepts) {
			return nil
		}
		rest[0].Pin()
		rest = rest[1:]
	}
	for len(rest) > 2 && (rest[0].Marker() == "length" || rest[0].Marker() == "fill") {
		options, rest = append(options, rest[1]), rest[2:]
	}
	clauses, ok := c.parse(rest)
	if !ok || !c.descend(levelsPerForm*len(clauses)) {
		return nil
	}
	defer func() { c.nesting -= levelsPerForm * len(clauses) }()

	// Versions of Racket differ on whether the accumulators or the first sequences are
	// evaluated first, so they are bound together, as by one let.
	steps, starts := c.startAccumulators(accumulators)
	sequences := c.temporaries("sequence", len(clauses[0].forms))
	for i, value := range c.initials(clauses[0].forms) {
		steps = append(steps, c.define(sequences[i], value))
	}
	padding := c.expressions(options)
	n := c.seq(append(steps, c.iterate(clauses, c.refs(sequences), starts, c.stop))...)
	switch {
	case result != nil:
		names := c.compound(syntax.List, c.names, nil)
		return c.bindValues(names, c.primitive("%values->list", n), func() *ir.Node { return c.expression(result) })
	case len(options) > 0:
		return c.primitive("%pad-vector", append([]*ir.Node{n}, padding...)...)
	case c.finish != "":
		return c.libraryCall(c.finish, n)
	}
	return n
}

// splitResult takes #:result expression from the end of the accumulators.
func splitResult(f *form) (accumulators []*form, result *form) {
	if n := len(f.Items) - 2; n >= 0 && f.Items[n].Marker() == "result" {
		return f.Items[:n], f.Items[n+1]
	}
	return f.Items, nil
}

// startAccumulators gives variables their first values. They have no names yet,
// since the first sequences cannot see them.
func (c *comprehension) startAccumulators(bindings []*form) (steps []*ir.Node, starts []*ir.Var) {
	values := c.initials(bindings)
	for i, binding := range bindings {
		if c.names = append(c.names, parameterName(binding)); c.lists {
			values[i] = c.null()
		}
	}
	if c.start != nil {
		c.names, values = []*form{c.coreName("result")}, []*ir.Node{c.start(&c.builder)}
	}
	starts = c.temporaries("start", len(values))
	for i, value := range values {
		steps = append(steps, c.define(starts[i], value))
	}
	return steps, starts
}

func isSequenceClause(f *form) bool {
	return f.IsTuple(2) && (f.Items[0].IsSymbol() || tree.ListOf(f.Items[0], (*form).IsSymbol))
}

// parse reads the clauses and the body, which may have guards of its own.
func (c *comprehension) parse(forms []*form) (clauses []forClause, ok bool) {
	if len(forms) < 2 || !forms[0].IsList(0) {
		return nil, false
	}
	forms[0].Pin()
	for items := forms[0].Items; len(items) > 0; items = items[1:] {
		switch last, keyword := len(clauses)-1, items[0].Marker(); {
		case isSequenceClause(items[0]) && last >= 0 && clauses[last].keyword == "" && !c.nested:
			clauses[last].forms = append(clauses[last].forms, items[0])
		case isSequenceClause(items[0]):
			clauses = append(clauses, forClause{forms: []*form{items[0]}})
		case len(items) > 1 && keyword == "do" && items[1].IsList(0):
			items = items[1:]
			items[0].Pin()
			clauses = append(clauses, forClause{keyword, items[0].Items})
		case len(items) > 1 && slices.Contains([]string{"when", "unless", "break", "final"}, keyword):
			items = items[1:]
			clauses = append(clauses, forClause{keyword, items[:1]})
		default:
			return nil, false
		}
	}
	if len(clauses) == 0 || clauses[0].keyword != "" {
		// With no sequence it runs once, and this loop names the accumulators.
		clauses = slices.Insert(clauses, 0, forClause{})
	}
	for c.body = forms[1:]; ; {
		i := slices.IndexFunc(c.body, func(f *form) bool { return f.Kind == syntax.Keyword })
		if i < 0 {
			return clauses, true
		}
		keyword := c.body[i].Marker()
		if keyword != "break" && keyword != "final" || i+2 >= len(c.body) {
			return nil, false
		}
		clauses = append(clauses, forClause{"do", c.body[:i]}, forClause{keyword, c.body[i+1 : i+2]})
		c.body = c.body[i+2:]
	}
}

// stop is the continuation that leaves every loop.
func (c *comprehension) stop(accumulators ...*ir.Node) *ir.Node {
	for i := 0; c.lists && i < len(accumulators); i++ {
		accumulators[i] = c.primitive("reverse", accumulators[i])
	}
	switch {
	case c.end != nil:
		return c.end(&c.builder)
	case len(accumulators) == 1:
		return accumulators[0]
	}
	return c.primitive("values", accumulators...)
}

// listIfSeveral is the list of n's values, unless it should have just one.
func (x *expander) listIfSeveral(n *ir.Node, count int) *ir.Node {
	if count == 1 {
		return n
	}
	return x.primitive("%values->list", n)
}

// valuesOf takes apart what listIfSeveral made.
func (x *expander) valuesOf(values *ir.Var, count int) []*ir.Node {
	if count == 1 {
		return []*ir.Node{x.ref(values)}
	}
	parts := make([]*ir.Node, count)
	for i := range parts {
		parts[i] = x.nth(x.ref(values), i)
	}
	return parts
}

func (x *expander) nth(list *ir.Node, index int) *ir.Node {
	for range index {
		list = x.primitive("cdr", list)
	}
	return x.primitive("car", list)
}

func (c *comprehension) translate(clauses []forClause, accumulators []*ir.Var, next continuation) *ir.Node {
	if len(clauses) == 0 {
		count := 1
		c.current = accumulators
		if c.folds {
			count = len(c.names)
		} else if c.entries {
			count = 2
		}
		return c.withValue(c.listIfSeveral(c.expander.body(c.body), count), func(value *ir.Var) *ir.Node { return c.step(c, value, next) })
	}
	clause := clauses[0]
	rest := func() *ir.Node { return c.translate(clauses[1:], accumulators, next) }
	switch clause.keyword {
	case "":
		return c.iterate(clauses, c.initials(clause.forms), accumulators, next)
	case "do":
		return c.bodyBefore(clause.forms, rest)
	}
	test := c.expression(clause.forms[0])
	switch clause.keyword {
	case "when":
		return c.branch(test, rest(), next(c.refs(accumulators)...))
	case "unless":
		return c.branch(test, next(c.refs(accumulators)...), rest())
	case "break":
		return c.branch(test, c.stop(c.refs(accumulators)...), rest())
	}
	return c.withValue(test, func(final *ir.Var) *ir.Node {
		c.finals = append(c.finals, final)
		defer func() { c.finals = c.finals[:len(c.finals)-1] }()
		return rest()
	})
}

// iterate makes the loop of the first clause, which ends by going on with done.
func (c *comprehension) iterate(clauses []forClause, values []*ir.Node, outer []*ir.Var, done continuation) *ir.Node {
	bindings := clauses[0].forms
	starts := slices.Concat(values, c.refs(outer))
	kinds := make([]stepper, len(bindings))
	for i, binding := range bindings {
		kinds[i] = c.stepperOf(binding.Items[1])
	}
	defer c.closeTo(c.open())
	name, sequences, accumulators := c.temporary("for"), c.temporaries("sequence", len(bindings)), c.bindAll(c.names)
	c.open()
	tests, steps := []*ir.Node{}, []*ir.Node{}
	for i, binding := range bindings {
		tests = append(tests, c.primitive(kinds[i].more, c.ref(sequences[i])))
		steps = append(steps, c.bindElement(binding.Items[0], kinds[i], sequences[i])...)
	}
	if len(bindings) == 0 {
		tests = append(tests, c.arbitraryData())
	}
	again := func(values ...*ir.Node) *ir.Node {
		return c.unlessFinal(values, func(values ...*ir.Node) *ir.Node {
			var rests []*ir.Node
			for i, sequence := range sequences {
				rests = append(rests, c.primitive(kinds[i].rest, c.ref(sequence)))
			}
			return c.call(c.ref(name), append(rests, values...)...)
		})
	}
	body := c.seq(append(steps, c.translate(clauses[1:], accumulators, again))...)
	return c.loop(name, slices.Concat(sequences, accumulators), c.branch(c.conjunction(tests), body, done(c.refs(accumulators)...)), starts)
}

// unlessFinal goes on, or stops if the test of a #:final was true.
func (c *comprehension) unlessFinal(values []*ir.Node, next continuation) *ir.Node {
	if len(c.finals) == 0 {
		return next(values...)
	}
	held := c.temporaries("accumulator", len(values))
	var steps []*ir.Node
	for i, value := range values {
		steps = append(steps, c.define(held[i], value))
	}
	return c.seq(append(steps, c.branch(c.disjunction(c.refs(c.finals)), c.stop(c.refs(held)...), next(c.refs(held)...)))...)
}
