package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// isBinding accepts (name value), and (name) and name as MIT Scheme does.
func isBinding(f *form) bool { return parameterName(f) != nil && len(f.Items) <= 2 }

func isPair(f *form) bool { return f.IsTuple(2) }

// initial expands the value of a binding.
func (x *expander) initial(binding *form) *ir.Node {
	if !binding.IsSymbol() {
		x.unit(binding, ir.Group)
	}
	if len(binding.Items) < 2 {
		return x.unspecified()
	}
	return x.expression(binding.Items[1])
}

func (x *expander) initials(bindings []*form) []*ir.Node {
	values := x.nodeLists.Take(len(bindings))
	for i, binding := range bindings {
		values[i] = x.initial(binding)
	}
	return values
}

func (x *expander) bindAll(bindings []*form) []*ir.Var {
	vars := x.varLists.Take(len(bindings))
	for i, binding := range bindings {
		vars[i] = x.bind(parameterName(binding))
	}
	return vars
}

// block runs one step for each binding, and then a body.
func (x *expander) block(count int, step func(i int) *ir.Node, body []*form) *ir.Node {
	kids := x.nodeLists.Take(count + 1)
	for i := range count {
		kids[i] = step(i)
	}
	kids[count] = x.body(body)
	return x.adopt(ir.Seq, kids)
}

func (x *expander) let(f *form) *ir.Node {
	if f.Items[1].IsSymbol() {
		if f.Items[2].Named("<-") || f.Items[2].Named("←") {
			return x.paperLet(f)
		}
		return x.namedLet(f)
	}
	if !tree.ListOf(f.Items[1], isBinding) {
		return nil
	}
	bindings := f.Items[1].Items
	values := x.initials(bindings)
	defer x.closeTo(x.open())
	return x.block(len(bindings), func(i int) *ir.Node {
		return x.define(x.bind(parameterName(bindings[i])), values[i])
	}, f.Items[2:])
}

// paperLet is (let name <- value in body).
func (x *expander) paperLet(f *form) *ir.Node {
	if !f.IsList(6) || !f.Items[4].Named("in") {
		return nil
	}
	value := x.expression(f.Items[3])
	defer x.closeTo(x.open())
	return x.block(1, func(int) *ir.Node { return x.define(x.bind(f.Items[1]), value) }, f.Items[5:])
}

func (x *expander) namedLet(f *form) *ir.Node {
	if !f.IsList(4) || !tree.ListOf(f.Items[2], isBinding) {
		return nil
	}
	bindings := f.Items[2].Items
	values := x.initials(bindings)
	defer x.closeTo(x.open())
	name := x.bindVariable(f.Items[1])
	name.procedure = true
	x.open()
	parameters := x.bindAll(bindings)
	return x.loop(name.variable, parameters, x.body(f.Items[3:]), values)
}

// loop defines a procedure and calls it.
func (x *expander) loop(name *ir.Var, parameters []*ir.Var, body *ir.Node, values []*ir.Node) *ir.Node {
	return x.seq(x.define(name, x.function(body, parameters...)), x.call(x.ref(name), values...))
}

func (x *expander) letStar(f *form) *ir.Node {
	if !tree.ListOf(f.Items[1], isBinding) {
		return nil
	}
	bindings := f.Items[1].Items
	defer x.closeTo(x.open())
	return x.block(len(bindings), func(i int) *ir.Node {
		value := x.initial(bindings[i])
		x.open()
		return x.define(x.bind(parameterName(bindings[i])), value)
	}, f.Items[2:])
}

func (x *expander) letrec(f *form) *ir.Node {
	if !tree.ListOf(f.Items[1], isBinding) {
		return nil
	}
	bindings := f.Items[1].Items
	defer x.closeTo(x.open())
	vars := x.bindAll(bindings)
	return x.block(len(bindings), func(i int) *ir.Node { return x.define(vars[i], x.initial(bindings[i])) }, f.Items[2:])
}

// fluidLet only assigns: the analyses keep the old value as well as the new.
func (x *expander) fluidLet(f *form) *ir.Node {
	if !tree.ListOf(f.Items[1], func(b *form) bool { return isBinding(b) && x.assignable(parameterName(b)) != nil }) {
		return nil
	}
	bindings := f.Items[1].Items
	return x.block(len(bindings), func(i int) *ir.Node {
		return x.assign(parameterName(bindings[i]), x.initial(bindings[i]))
	}, f.Items[2:])
}

// parameterize calls each parameter with its value. The body also tests the
// parameters, because it does not run if one of them is a hole.
func (x *expander) parameterize(f *form) *ir.Node {
	if !tree.ListOf(f.Items[1], isPair) {
		return nil
	}
	var steps []*ir.Node
	parameters := x.temporaries("parameter", len(f.Items[1].Items))
	for i, binding := range f.Items[1].Items {
		binding.Items[0].PinAll()
		steps = append(steps,
			x.define(parameters[i], x.expression(binding.Items[0])),
			x.call(x.ref(parameters[i]), x.initial(binding)))
	}
	body := x.body(f.Items[2:])
	for _, parameter := range parameters {
		body = x.branch(x.ref(parameter), body, nil)
	}
	return x.seq(append(steps, body)...)
}

func isValuesBinding(f *form) bool {
	if !f.IsTuple(2) {
		return false
	}
	_, ok := parseFormals(f.Items[0], 0)
	return ok
}

// bindValues binds the formals to the items of a list, around what body makes.
func (x *expander) bindValues(names *form, list *ir.Node, body func() *ir.Node) *ir.Node {
	p, _ := parseFormals(names, 0)
	return x.primitive("apply", x.node(ir.Lambda, x.clauseOf(p, body)), list)
}

func (x *expander) receive(f *form) *ir.Node {
	if _, ok := parseFormals(f.Items[1], 0); !ok {
		return nil
	}
	list := x.primitive("%values->list", x.expression(f.Items[2]))
	return x.bindValues(f.Items[1], list, func() *ir.Node { return x.body(f.Items[3:]) })
}

func (x *expander) letValues(f *form) *ir.Node {
	if !tree.ListOf(f.Items[1], isValuesBinding) {
		return nil
	}
	values := x.initials(f.Items[1].Items)
	return x.nestValues(f, 0, func(i int) *ir.Node { return values[i] })
}

func (x *expander) letStarValues(f *form) *ir.Node {
	if !tree.ListOf(f.Items[1], isValuesBinding) {
		return nil
	}
	return x.nestValues(f, 0, func(i int) *ir.Node { return x.initial(f.Items[1].Items[i]) })
}

// nestValues binds the bindings of f from number i on, each inside the last.
func (x *expander) nestValues(f *form, i int, value func(int) *ir.Node) *ir.Node {
	bindings := f.Items[1].Items
	if i == len(bindings) {
		return x.body(f.Items[2:])
	}
	list := x.primitive("%values->list", value(i))
	return x.bindValues(bindings[i].Items[0], list, func() *ir.Node { return x.nestValues(f, i+1, value) })
}
