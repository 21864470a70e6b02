package flow

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// maxCallees is how many callees a call can have and still be summarised for
// each. More are found only in interpreters and dispatch tables.
const maxCallees = 12

func (c *constraints) makeRest(function flat.FuncID) {
	f := &c.Program.Funcs[function]
	if f.Rest == flat.None {
		return
	}
	list := c.newObject(ir.Pair, f.Body)
	c.rests[function] = list
	for _, node := range []inclusion.Node{c.variables[f.Rest], c.Objects[list].field(flat.Cdr)} {
		c.solver.Add(node, list)
		c.solver.Flow(c.atoms(ir.Null), node)
	}
}

func (c *constraints) watchCall(call flat.ExprID) {
	operator := c.Program.Operands(call)[0]
	c.Traits[operator] |= Operator
	if e := &c.Program.Exprs[operator]; e.Op == flat.Lambda {
		c.call(call, c.closures[e.Arg])
	} else {
		c.solver.Watch(c.values[operator], call)
	}
}

// call connects a Call to an object that its operator may be.
func (c *constraints) call(call flat.ExprID, object inclusion.Object) {
	_, fixed, spread := c.Program.Arguments(call)
	switch o := &c.Objects[object]; {
	case IsWorld(object):
		if !c.Is(call, Unknown) {
			c.callUnknown(call, c.Program.Operands(call)[1:])
			c.solver.Add(c.values[call], Foreign)
		}
	case o.Closure != flat.None:
		closure := c.Program.Closures[o.Closure]
		for function := closure.First; function < closure.First+closure.Count; function++ {
			if f := &c.Program.Funcs[function]; f.Message == flat.NoConstant && f.Accepts(len(fixed), spread != flat.None) {
				c.enter(call, c.clauseFor(function, fixed))
				if spread == flat.None {
					return
				}
			}
		}
		c.Traits[call] |= Miscalls
	case o.Kinds == ir.Procedure:
		c.throw(call, object)
	default:
		c.Traits[call] |= Miscalls
	}
}

func (c *constraints) enter(call flat.ExprID, function flat.FuncID) {
	c.callees.Add(call, function)
	f := c.Program.Funcs[function]
	_, fixed, spread := c.Program.Arguments(call)
	c.solver.Flow(c.values[f.Body], c.values[call])
	for i, argument := range fixed {
		if i < int(f.Arity) {
			c.solver.Flow(c.values[argument], c.variables[f.Params+int32(i)])
		} else {
			c.store(c.rests[function], flat.Car, c.values[argument])
		}
	}
	if spread == flat.None {
		return
	}
	tail := c.values[spread]
	for i := int32(len(fixed)); i < f.Arity; i++ {
		c.solver.Load(tail, int32(flat.Car), c.variables[f.Params+i])
		tail = c.load(tail, flat.Cdr)
	}
	if f.Rest != flat.None {
		c.solver.Flow(tail, c.variables[f.Rest])
		c.store(c.rests[function], flat.Cdr, tail)
	}
}

// Receiver is the Call that is given a continuation object.
func (f *Facts) Receiver(continuation inclusion.Object) flat.ExprID {
	// It is built straight after its argument.
	return f.Objects[continuation].Site + 1
}

// ThrowsOne reports whether a Call of a continuation passes exactly one value.
func (f *Facts) ThrowsOne(call flat.ExprID) bool {
	_, fixed, spread := f.Program.Arguments(call)
	return len(fixed) == 1 && spread == flat.None
}

func (c *constraints) throw(call flat.ExprID, continuation inclusion.Object) {
	c.throws.Add(continuation, call)
	result, arguments := c.values[c.Receiver(continuation)], c.Program.Operands(call)[1:]
	if c.ThrowsOne(call) {
		c.solver.Flow(c.values[arguments[0]], result)
		return
	}
	// Several values are passed on as unknown code would pass them, and may be too many.
	c.Traits[call] |= Miscalls
	for _, argument := range arguments {
		c.expose(c.values[argument], Buried)
		c.solver.Add(result, Foreign)
	}
}

func (c *constraints) indexCalls() {
	c.Callees = c.callees.Index(len(c.Program.Exprs))
	c.Throws = c.throws.Index(len(c.Objects))
	callers := make(digraph.Entries[flat.ExprID], 0, len(c.callees))
	for _, entry := range c.callees {
		callers.Add(entry.Item, entry.Key)
		if len(c.Callees.Of(entry.Key)) > maxCallees {
			c.Traits[entry.Key] |= Wide
		}
	}
	c.Callers = callers.Index(len(c.Program.Funcs))
}

// singles lists the expressions that stand in a place for one value.
func (c *constraints) singles(yield func(flat.ExprID) bool) {
	for id := range flat.ExprID(len(c.Program.Exprs)) {
		e, operands := &c.Program.Exprs[id], c.Program.Operands(id)
		switch e.Op {
		case flat.If:
			operands = operands[:1]
		case flat.Prim, flat.Get, flat.Put, flat.Make, flat.Call, flat.Define, flat.Set:
		default:
			continue
		}
		// Models hold multiple values in variables, to pass them on.
		if e.Op == flat.Define && c.Program.Funcs[e.Func].Library {
			continue
		}
		for _, operand := range operands {
			if !yield(operand) {
				return
			}
		}
	}
}

// truncate makes multiple values also their first value, if they reach a place
// for one, and reports whether any newly does. That is an error in R7RS, but
// most implementations take the first.
func (c *constraints) truncate() (changed bool) {
	if len(c.multiple) == 0 {
		return false
	}
	var taken []*inclusion.Set
	for id := range c.singles {
		taken = digraph.Append(taken, c.Values(id))
	}
	for object := range inclusion.Members(slices.Values(taken)) {
		o := &c.Objects[object]
		if c.truncated = c.truncated || c.multiple[object]; c.multiple[object] && !o.Truncated {
			o.Truncated, changed = true, true
			c.solver.Load(o.field(flat.Values), int32(flat.Car), c.values[o.Site])
		}
	}
	return changed
}

// findMiscounts marks where the other implementations raise an error.
func (c *constraints) findMiscounts() {
	if !c.truncated {
		return
	}
	miscounted := map[*inclusion.Set]bool{}
	for id := range c.singles {
		several, known := miscounted[c.Values(id)]
		if !known {
			several = c.anyObject(id, func(object inclusion.Object) bool { return c.Objects[object].Truncated })
			miscounted[c.Values(id)] = several
		}
		// A variable has lost all but one value already.
		if several && c.Program.Exprs[id].Op != flat.Ref {
			c.Traits[id] |= Miscounts
		}
	}
}
