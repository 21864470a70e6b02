package flow

import (
	"slices"

	"schemeslice/analysis/internal/flat"
)

// clauseFor is the copy of a dispatcher's clause for a call's message, or else that clause.
func (c *constraints) clauseFor(general flat.FuncID, arguments []flat.ExprID) flat.FuncID {
	closure := c.Program.Closures[c.Program.Funcs[general].Closure]
	last := closure.First + closure.Count - 1
	at := int(c.Program.Funcs[last].MessageAt)
	if len(arguments) <= at || c.Program.Funcs[last].Message == flat.NoConstant {
		return general
	}
	message := c.message(arguments[at])
	for function := general + 1; function <= last; function++ {
		if c.Program.Funcs[function].Message == message {
			return function
		}
	}
	return general
}

// maxRelays is how many helpers a message is followed through, as in (send account 'deposit 5).
const maxRelays = 4

// message is the constant that an expression is sure to be, by its text alone.
func (c *constraints) message(id flat.ExprID) flat.Constant {
	if c.soleCalls == nil {
		c.findSoleCalls()
	}
	p := c.Program
	for range maxRelays {
		e := &p.Exprs[id]
		if e.Op == flat.Const {
			return e.Arg
		}
		if e.Op != flat.Ref || !p.Vars[e.Arg].Fixed || p.Vars[e.Arg].Func == flat.TopLevel {
			break
		}
		f := &p.Funcs[p.Vars[e.Arg].Func]
		call, position := c.soleCalls[f.Closure], e.Arg-f.Params
		if call < 0 || position >= f.Arity {
			break
		}
		_, fixed, _ := p.Arguments(call)
		if int(position) >= len(fixed) {
			break
		}
		id = fixed[position]
	}
	return flat.NoConstant
}

// findSoleCalls finds, for each closure that is used once and as an operator, that call.
// The others get a negative number.
func (c *constraints) findSoleCalls() {
	p := c.Program
	c.soleCalls = slices.Repeat([]flat.ExprID{flat.None}, len(p.Closures))
	uses := make([]int32, len(p.Closures))
	for id := range flat.ExprID(len(p.Exprs)) {
		switch e := &p.Exprs[id]; {
		case e.Op == flat.Lambda && e.Flags&flat.Inert == 0:
			uses[e.Arg]++
		case e.Op == flat.Call && p.Exprs[p.Operands(id)[0]].Op == flat.Lambda:
			c.soleCalls[p.Exprs[p.Operands(id)[0]].Arg] = id
		}
	}
	for closure, count := range uses {
		if count != 1 {
			c.soleCalls[closure] = flat.None
		}
	}
}
