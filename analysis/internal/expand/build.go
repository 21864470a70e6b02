package expand

import (
	"strconv"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// A builder allocates forms and nodes.
type builder struct {
	forms     tree.Slab[form]
	formLists tree.Slab[*form]
	nodes     tree.Slab[ir.Node]
	nodeLists tree.Slab[*ir.Node]
	lists     tree.Slab[ir.Lists]
	vars      tree.Slab[ir.Var]
	varLists  tree.Slab[*ir.Var]
}

// adopt makes a node that keeps the slice of its kids.
func (b *builder) adopt(op ir.Op, kids []*ir.Node) *ir.Node {
	n := b.nodes.One()
	if n.Op, n.Kids = op, kids; op.HasLists() {
		n.Lists = b.lists.One()
	}
	return n
}

func (b *builder) node(op ir.Op, kids ...*ir.Node) *ir.Node {
	return b.adopt(op, b.nodeLists.Clone(kids))
}

// seq is a Seq, or its only kid.
func (b *builder) seq(kids ...*ir.Node) *ir.Node {
	if len(kids) == 1 && kids[0].Op != ir.Define {
		return kids[0]
	}
	return b.node(ir.Seq, kids...)
}

// branch is an If, with one arm if otherwise is nil.
func (b *builder) branch(test, then, otherwise *ir.Node) *ir.Node {
	if otherwise == nil {
		return b.node(ir.If, test, then)
	}
	return b.node(ir.If, test, then, otherwise)
}

func (b *builder) constant(kind ir.Types, text string) *ir.Node {
	n := b.adopt(ir.Const, nil)
	n.Type, n.Text = kind, text
	return n
}

func (b *builder) unspecified() *ir.Node   { return b.constant(ir.Other, "") }
func (b *builder) null() *ir.Node          { return b.constant(ir.Null, "") }
func (b *builder) truth() *ir.Node         { return b.constant(ir.Boolean, "#t") }
func (b *builder) falsehood() *ir.Node     { return b.constant(ir.Boolean, "#f") }
func (b *builder) number(n int) *ir.Node   { return b.constant(ir.Number, strconv.Itoa(n)) }
func (b *builder) arbitraryData() *ir.Node { return b.constant(ir.Tree, "") }

// unknownValue is a value that comes from outside the program.
func (b *builder) unknownValue() *ir.Node {
	n := b.adopt(ir.Opaque, nil)
	n.Flags, n.Hints = ir.Variable, ir.LooksUp
	return n
}

func (b *builder) builtin(name string) *ir.Node {
	n := b.adopt(ir.Builtin, nil)
	n.Text = name
	return n
}

func (b *builder) call(operator *ir.Node, operands ...*ir.Node) *ir.Node {
	kids := b.nodeLists.Take(1 + len(operands))
	kids[0] = operator
	copy(kids[1:], operands)
	return b.adopt(ir.Call, kids)
}

// primitive calls a builtin, whatever the program has bound to its name.
func (b *builder) primitive(name string, operands ...*ir.Node) *ir.Node {
	return b.call(b.builtin(name), operands...)
}

// failure raises an error with a message.
func (b *builder) failure(irritants ...*ir.Node) *ir.Node {
	return b.primitive("error", append([]*ir.Node{b.constant(ir.String, "")}, irritants...)...)
}

func (b *builder) ref(v *ir.Var) *ir.Node {
	n := b.adopt(ir.Ref, nil)
	n.Var = v
	return n
}

func (b *builder) refs(vars []*ir.Var) []*ir.Node {
	nodes := b.nodeLists.Take(len(vars))
	for i, v := range vars {
		nodes[i] = b.ref(v)
	}
	return nodes
}

func (b *builder) define(v *ir.Var, value *ir.Node) *ir.Node {
	n := b.node(ir.Define, value)
	n.Var = v
	return n
}

func (x *expander) set(v *ir.Var, value *ir.Node) *ir.Node {
	n := x.node(ir.Set, value)
	n.Var = v
	x.markAssigned(v)
	return n
}

func (b *builder) clause(parameters []*ir.Var, rest *ir.Var, body *ir.Node) *ir.Node {
	n := b.node(ir.Clause, body)
	n.Vars, n.Var = parameters, rest
	return n
}

// function is a Lambda of one clause with no rest parameter.
func (b *builder) function(body *ir.Node, parameters ...*ir.Var) *ir.Node {
	return b.node(ir.Lambda, b.clause(parameters, nil, body))
}

// variadic is a Lambda that takes all its arguments as a list.
func (b *builder) variadic(body *ir.Node, arguments *ir.Var) *ir.Node {
	return b.node(ir.Lambda, b.clause(nil, arguments, body))
}

// access is a Make, Get or Put.
func (b *builder) access(op ir.Op, fields []*ir.Field, kids ...*ir.Node) *ir.Node {
	n := b.node(op, kids...)
	n.Fields = fields
	return n
}

// label makes n the value of a unit.
func (b *builder) label(n *ir.Node, unit ir.UnitID) *ir.Node {
	if unit == ir.NoUnit || n.Unit == unit {
		return n
	}
	if n.Unit != ir.NoUnit {
		n = b.node(ir.Seq, n)
	}
	n.Unit = unit
	return n
}

// temporary makes a variable that the program cannot name.
func (x *expander) temporary(name string) *ir.Var {
	v := x.vars.One()
	v.Name, v.ID = name, x.program.Variables
	x.program.Variables++
	return v
}

func (x *expander) temporaries(name string, count int) []*ir.Var {
	vars := x.varLists.Take(count)
	for i := range vars {
		vars[i] = x.temporary(name)
	}
	return vars
}

// withValue evaluates value once, for a body that reads it several times.
func (x *expander) withValue(value *ir.Node, body func(*ir.Var) *ir.Node) *ir.Node {
	v := x.temporary("value")
	return x.seq(x.define(v, value), body(v))
}

// libraryCall calls what a name means in the program's dialect, or else unknown code.
func (x *expander) libraryCall(name string, operands ...*ir.Node) *ir.Node {
	if !x.config.Known(name) {
		return x.node(ir.Opaque, operands...)
	}
	return x.call(x.libraryName(&binding{builtin: name}), operands...)
}
