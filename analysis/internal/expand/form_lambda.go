package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// formals are the parameters of a procedure.
type formals struct {
	required []*form
	// Each optional or keyed parameter is a name or (name default).
	optional, keyed []*form
	rest            *form
	// written is all of them but the rest, with their keywords, if those are Racket's.
	written []*form
}

// parseFormals reads a parameter list from its item number skip on. It knows the
// markers of Guile (#:optional), of MIT Scheme (#!optional) and of DSSSL.
func parseFormals(list *form, skip int) (p formals, ok bool) {
	if list.IsSymbol() {
		return formals{rest: list}, true
	}
	if list.Kind != syntax.List || list.Tail != nil && !list.Tail.IsSymbol() {
		return p, false
	}
	list.Pin()
	items, required := list.Items[skip:], 0
	for required < len(items) && items[required].IsSymbol() && items[required].Marker() == "" {
		required++
	}
	p = formals{required: items[:required], rest: list.Tail}
	section := "optional"
	for _, item := range items[required:] {
		switch name := item.Marker(); {
		case name == "optional" || name == "key" || name == "rest" || name == "allow-other-keys":
			section = name
		case parameterName(item) == nil || item.IsList(3) && item.Items[1].Named(":"):
			return p, false
		case section == "optional":
			p.optional = append(p.optional, item)
		case section == "key":
			p.keyed = append(p.keyed, item)
		case section == "rest" && item.IsSymbol() && p.rest == nil:
			p.rest = item
		default:
			return p, false
		}
	}
	return p, true
}

// parameterName is the name in name or (name …), or nil.
func parameterName(f *form) *form {
	if f.IsSymbol() {
		return f
	}
	if f.IsList(1) {
		return f.Head()
	}
	return nil
}

// clauseOf binds the formals around what body makes.
func (x *expander) clauseOf(p formals, body func() *ir.Node) *ir.Node {
	if p.written != nil {
		return x.keywordClause(p, body)
	}
	defer x.closeTo(x.open())
	parameters := x.varLists.Take(len(p.required))
	for i, name := range p.required {
		parameters[i] = x.bind(name)
	}
	if len(p.optional)+len(p.keyed) > 0 {
		extra := x.temporary("arguments")
		return x.clause(parameters, extra, x.extraParameters(p, extra, body))
	}
	var rest *ir.Var
	if p.rest != nil {
		rest = x.bind(p.rest)
	}
	return x.clause(parameters, rest, body())
}

// extraParameters takes optional, keyed and rest parameters from a list.
func (x *expander) extraParameters(p formals, list *ir.Var, body func() *ir.Node) *ir.Node {
	var steps []*ir.Node
	for _, parameter := range p.optional {
		value := x.branch(x.primitive("pair?", x.ref(list)), x.primitive("car", x.ref(list)), x.defaultValue(parameter))
		others := x.branch(x.primitive("pair?", x.ref(list)), x.primitive("cdr", x.ref(list)), x.null())
		list = x.temporary("arguments")
		x.open()
		steps = append(steps, x.define(x.bind(parameterName(parameter)), value), x.define(list, others))
	}
	search := func() *ir.Node { return x.primitive("memq", x.unspecified(), x.ref(list)) }
	for _, parameter := range p.keyed {
		value := x.withValue(search(), func(found *ir.Var) *ir.Node {
			return x.branch(x.ref(found), x.primitive("cadr", x.ref(found)), x.defaultValue(parameter))
		})
		x.open()
		steps = append(steps, x.define(x.bind(parameterName(parameter)), value))
	}
	if p.rest != nil {
		steps = append(steps, x.define(x.bind(p.rest), x.ref(list)))
	}
	result := body()
	if len(p.keyed) > 0 {
		// A hole in place of a keyword fails the call, even if nothing reads it.
		result = x.branch(search(), result, nil)
	}
	return x.seq(append(steps, result)...)
}

func (x *expander) defaultValue(parameter *form) *ir.Node {
	if !parameter.IsList(2) {
		return x.falsehood()
	}
	x.unit(parameter, ir.Group)
	return x.expression(parameter.Items[1])
}

// procedure is a Lambda whose body does not run when it is made.
func (x *expander) procedure(p formals, body func() *ir.Node) *ir.Node {
	return x.node(ir.Lambda, x.later(func() *ir.Node { return x.clauseOf(p, body) }))
}

// later expands code that does not run where it stands.
func (x *expander) later(expand func() *ir.Node) *ir.Node {
	x.delayed++
	n := expand()
	x.delayed--
	return n
}

func (x *expander) lambda(f *form) *ir.Node { return x.lambdaFrom(f, 0) }

func (x *expander) namedLambda(f *form) *ir.Node {
	if f.Items[1].Head() == nil {
		return nil
	}
	return x.lambdaFrom(f, 1)
}

func (x *expander) lambdaFrom(f *form, skip int) *ir.Node {
	p, ok := x.formalsOf(f.Items[1], skip)
	if !ok {
		return nil
	}
	return x.procedure(p, func() *ir.Node { return x.body(f.Items[2:]) })
}

func (x *expander) caseLambda(f *form) *ir.Node {
	clauses := f.Items[1:]
	if len(clauses) > 0 && clauses[0].IsString() {
		clauses = clauses[1:]
	}
	parameters := make([]formals, len(clauses))
	for i, clause := range clauses {
		ok := clause.IsList(2)
		if ok {
			parameters[i], ok = parseFormals(clause.Items[0], 0)
		}
		if !ok {
			return nil
		}
		if len(parameters[i].optional)+len(parameters[i].keyed) > 0 && i < len(clauses)-1 {
			// Its Clause would take calls that belong to the later ones.
			return x.opaque(f, unsupported)
		}
	}
	kids := x.nodeLists.Take(len(clauses))
	for i, clause := range clauses {
		x.unit(clause, ir.Group)
		kids[i] = x.procedure(parameters[i], func() *ir.Node { return x.body(clause.Items[1:]) }).Kids[0]
	}
	return x.adopt(ir.Lambda, kids)
}

func (x *expander) defaultObject(f *form) *ir.Node {
	return x.primitive("%case?", x.expression(f.Items[1]))
}

// letOptional is let-optional* when no default is code that could see the
// parameters before it.
func (x *expander) letOptional(f *form) *ir.Node {
	isPlain := func(parameter *form) bool {
		if !parameter.IsList(2) {
			return true
		}
		value := parameter.Items[1]
		return !value.IsSymbol() && value.Kind != syntax.List || x.keywordOf(value) == "quote"
	}
	if parameters := f.Items[2].Items; len(parameters) > 1 && !tree.All(parameters[1:], isPlain) {
		return nil
	}
	return x.letOptionalStar(f)
}

func (x *expander) letOptionalStar(f *form) *ir.Node {
	p, ok := parseFormals(f.Items[2], 0)
	if !ok || len(p.keyed) > 0 {
		return nil
	}
	p.optional = append(p.required[:len(p.required):len(p.required)], p.optional...)
	return x.withValue(x.expression(f.Items[1]), func(list *ir.Var) *ir.Node {
		defer x.closeTo(x.open())
		return x.extraParameters(p, list, func() *ir.Node { return x.body(f.Items[3:]) })
	})
}

func (x *expander) cut(f *form) *ir.Node  { return x.section(f, false) }
func (x *expander) cute(f *form) *ir.Node { return x.section(f, true) }

// section is a procedure of the slots in a call; if early, the other operands
// are evaluated when it is made.
func (x *expander) section(f *form, early bool) *ir.Node {
	var (
		slots       []*ir.Var
		rest        *ir.Var
		steps, call []*ir.Node
	)
	for i, item := range f.Items[1:] {
		switch {
		case x.is(item, "<>"):
			item.Pin()
			slots = append(slots, x.temporary("slot"))
			call = append(call, x.ref(slots[len(slots)-1]))
		case i > 0 && i == len(f.Items)-2 && x.is(item, "<...>"):
			item.Pin()
			rest = x.temporary("slots")
			call = append(append([]*ir.Node{x.builtin("apply")}, call...), x.ref(rest))
		case early:
			value := x.temporary("value")
			steps, call = append(steps, x.define(value, x.expression(item))), append(call, x.ref(value))
		default:
			call = append(call, x.later(func() *ir.Node { return x.expression(item) }))
		}
	}
	return x.seq(append(steps, x.node(ir.Lambda, x.clause(slots, rest, x.adopt(ir.Call, call))))...)
}
