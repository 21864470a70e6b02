package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

func (x *expander) do(f *form) *ir.Node {
	isStepped := func(b *form) bool { return b.IsList(2) && len(b.Items) <= 3 && b.Head() != nil }
	exit := f.Items[2]
	if !tree.ListOf(f.Items[1], isStepped) || !exit.IsList(1) {
		return nil
	}
	bindings := f.Items[1].Items
	values := x.initials(bindings)
	defer x.closeTo(x.open())
	name, parameters := x.temporary("do"), x.bindAll(bindings)
	steps := x.refs(parameters)
	for i, binding := range bindings {
		if len(binding.Items) == 3 {
			steps[i] = x.expression(binding.Items[2])
		}
	}
	x.unit(exit, ir.Group)
	test, result := x.expression(exit.Items[0]), x.sequence(exit.Items[1:])
	again := x.seq(x.sequence(f.Items[3:]), x.call(x.ref(name), steps...))
	return x.loop(name, parameters, x.branch(test, result, again), values)
}

// while is Guile's loop, which binds break and continue.
func (x *expander) while(f *form) *ir.Node {
	return x.withEscape(f, "break", func() *ir.Node {
		name := x.temporary("while")
		goOn := x.withEscape(f, "continue", func() *ir.Node {
			return x.branch(x.expression(f.Items[1]), x.seq(x.sequence(f.Items[2:]), x.truth()), x.falsehood())
		})
		return x.loop(name, nil, x.branch(goOn, x.call(x.ref(name)), x.falsehood()), nil)
	})
}

// withEscape binds a word to the continuation of body, if f uses the word.
func (x *expander) withEscape(f *form, word string, body func() *ir.Node) *ir.Node {
	name := f.Find(word)
	if name == nil {
		return body()
	}
	return x.withContinuation("%call/ec", x.symbol(name.ID), body)
}

func (x *expander) withContinuation(capture string, name *form, body func() *ir.Node) *ir.Node {
	return x.primitive(capture, x.node(ir.Lambda, x.clauseOf(formals{required: []*form{name}}, body)))
}

// letContinuation is a form that binds a name to what capture gives, around a body.
func letContinuation(capture string) *keyword {
	return &keyword{least: 2, body: 2, expand: func(x *expander, f *form) *ir.Node {
		if !f.Items[1].IsSymbol() {
			return nil
		}
		return x.withContinuation(capture, f.Items[1], func() *ir.Node { return x.body(f.Items[2:]) })
	}}
}

func (x *expander) guard(f *form) *ir.Node {
	handler := f.Items[1]
	if !handler.IsList(1) || handler.Head() == nil || !tree.All(handler.Items[1:], isClause) {
		return nil
	}
	handler.Pin()
	outer := x.open()
	condition := x.bind(handler.Items[0])
	clauses := x.condClauses(handler.Items[1:], x.primitive("%raise", x.ref(condition)))
	x.closeTo(outer)
	return x.primitive("%try", x.function(x.body(f.Items[2:])), x.function(clauses, condition))
}

func (x *expander) falseIfException(f *form) *ir.Node {
	return x.primitive("%try", x.function(x.expression(f.Items[1])), x.function(x.falsehood(), x.temporary("condition")))
}

// promise passes a thunk of an expression to one of the builtins that delay.
func (x *expander) promise(maker string, f *form) *ir.Node {
	return x.primitive(maker, x.function(x.later(func() *ir.Node { return x.expression(f) })))
}

func (x *expander) delay(f *form) *ir.Node      { return x.promise("%delay", f.Items[1]) }
func (x *expander) delayForce(f *form) *ir.Node { return x.promise("%delay-force", f.Items[1]) }

func (x *expander) consStream(f *form) *ir.Node {
	return x.node(ir.List, x.expression(f.Items[1]), x.promise("%delay", f.Items[2]))
}

func (x *expander) evalWhen(f *form) *ir.Node {
	f.Items[1].PinAll()
	return x.sometimes(x.sequence(f.Items[2:]))
}

// ignore expands a hint to a compiler.
func (x *expander) ignore(f *form) *ir.Node {
	f.PinAll()
	return x.unspecified()
}
