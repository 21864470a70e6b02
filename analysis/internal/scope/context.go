package scope

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A context says on whose behalf a state is reached: see the package's comment.
type context = uint8

const (
	this context = iota
	inner
	input
	before
	contextCount
)

// contexts is a set of them.
type contexts = uint8

const (
	inThis   contexts = 1 << this
	inInner  contexts = 1 << inner
	inInput  contexts = 1 << input
	inBefore contexts = 1 << before
)

// A visit is a state in a context, with the state's function or None.
type visit struct {
	state    automata.State
	function flat.FuncID
	context  context
}

// anyCall is this call and, if it has any, the recursive ones. Those of an open call
// are not told from it, so they need no context of their own.
func (c *Call) anyCall() contexts {
	if c.recursive && !c.open {
		return inThis | inInner
	}
	return inThis
}

// onward gives the contexts in which an edge, which is neither a gate nor Matched,
// reaches its state. To is that state's function.
func (c *Call) onward(from visit, edge automata.Edge, to flat.FuncID) contexts {
	label := edge.Label
	if edge.To == c.states.Sink {
		return 0
	}
	if from.context == before {
		if !label.IsPop() || from.function != flat.None {
			return c.outside(label)
		}
		// Only a cell, or a closure's result, is popped to from a shared state.
		from.context = this
	}
	switch {
	case edge.To < c.states.Sink:
		return c.intoUnit(from, edge)
	case label.Enters() || label.IsPop() && from.function == flat.None && to != flat.None:
		return c.intoCallee(from, to)
	case to == from.function && to != flat.None && label.Reason() != automata.Caller:
		if from.context == this && c.places[to] == root && c.late[edge.To] {
			return c.outside(label)
		}
		return 1 << from.context
	case label.Reason() == automata.Caller && from.function != flat.None:
		if from.context = c.climb(from); from.context == before {
			return c.outside(label)
		} else if from.context == contextCount {
			return c.intoFunction(c.anyCall(), edge, to)
		}
		return c.intoFunction(1<<from.context, edge, to)
	case to != flat.None && label.Reason() == automata.Data && from.function != flat.None:
		return c.intoVariable(from, to)
	case to == flat.None || c.keepsContext(from, label.Reason()):
		return c.intoFunction(1<<from.context, edge, to)
	}
	// Any call may have made a write.
	return c.intoFunction(c.anyCall(), edge, to)
}

// outside is where an edge leads that the call cannot take.
func (c *Call) outside(label automata.Label) contexts {
	if c.writes && (label.IsEpsilon() || label.IsPop()) {
		return inBefore
	}
	return 0
}

func (c *Call) keepsContext(from visit, reason automata.Reason) bool {
	return reason == automata.Caller || reason == automata.Stale ||
		reason == automata.Jump && from.function != flat.None && !c.passesContinuations
}

// climb is the context of a function's callers, or contextCount if it can be any call.
func (c *Call) climb(from visit) context {
	switch isRoot := c.place(from.function) == root; {
	case isRoot && from.context == this:
		return before
	case isRoot || c.recursive && c.crosses(from.function):
		return contextCount
	}
	return from.context
}

// intoFunction leaves out the contexts in which the code at an edge's end cannot run in time.
func (c *Call) intoFunction(wanted contexts, edge automata.Edge, to flat.FuncID) contexts {
	switch {
	case to == flat.None:
	case !c.Runs(to):
		return c.outside(edge.Label)
	case wanted&inThis != 0 && c.places[to] == root && c.late[edge.To]:
		return wanted&^inThis | c.outside(edge.Label)
	}
	return wanted
}

func (c *Call) intoCallee(from visit, callee flat.FuncID) contexts {
	switch {
	case c.place(callee) == root && !c.open:
		return inInner
	case c.place(callee) == root || c.recursive && c.crosses(callee):
		return c.anyCall()
	}
	return 1 << from.context
}

// intoVariable takes a read of a free variable to the function that binds it.
func (c *Call) intoVariable(from visit, home flat.FuncID) (reached contexts) {
	reader := c.place(from.function)
	switch c.place(home) {
	case root, inside:
		if c.recursive && c.crosses(from.function) {
			return c.anyCall()
		}
		return 1 << from.context
	case around:
		if reached = inInput; !c.open && from.context == this && (reader == root || reader == inside) {
			return reached
		}
	}
	if !c.Runs(home) {
		return inInput
	}
	return reached | c.anyCall()
}

// intoUnit keeps text. That of the procedure is kept for this call alone.
func (c *Call) intoUnit(from visit, edge automata.Edge) contexts {
	switch {
	case from.context == inner && c.Holds(ir.UnitID(edge.To)):
		return inInner
	case edge.Label.Reason() == automata.Jump && c.late[edge.To]:
		return 0
	}
	return inThis
}
