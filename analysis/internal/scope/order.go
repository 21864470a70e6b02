package scope

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// An order says which of the procedure's own expressions cannot run before the
// target does. The procedure's body has no loop, since a loop is another function.
type order struct {
	// anchored lists the expressions that are the target or that may run it.
	anchored []flat.ExprID
	// precedes is nil if any of them may.
	precedes map[flat.ExprID]bool
	// late has the states, and the units, that only the others have.
	late map[automata.State]bool
}

func (c *Call) findOrder() order {
	o := order{anchored: c.anchors(), late: map[automata.State]bool{}}
	o.precedes = c.ordered(o.anchored, -1)
	var states []automata.State
	for _, isLate := range []bool{true, false} {
		for _, function := range c.roots {
			for id := c.flat.Funcs[function].First; id <= c.flat.Funcs[function].Body; id++ {
				if o.precedes[id] == isLate {
					continue
				}
				states = c.states.AppendControl(c.states.AppendOperation(states[:0], id), id)
				for _, state := range append(states, automata.State(c.flat.Exprs[id].Site)) {
					o.late[state] = isLate
				}
			}
		}
	}
	// The forms around the target end after it, but control gets to it through them.
	for _, id := range o.anchored {
		for ; id != flat.None; id = c.tables().holders[id] {
			for _, state := range c.states.AppendControl(states[:0], id) {
				o.late[state] = false
			}
		}
	}
	return o
}

// Follows gives a test for whether an expression may be evaluated after the target.
func (c *Call) Follows() func(flat.ExprID) bool {
	if c.precedes == nil {
		return func(flat.ExprID) bool { return true }
	}
	follows := c.ordered(c.anchored, +1)
	return func(id flat.ExprID) bool { return follows[id] || c.place(c.flat.Exprs[id].Func) != root }
}

func (c *Call) anchors() (anchors []flat.ExprID) {
	var work []flat.FuncID
	crosses := false
	for _, id := range c.target.Observed {
		if function := c.flat.Exprs[id].Func; c.place(function) == root {
			anchors = append(anchors, id)
		} else {
			work, crosses = append(work, function), crosses || c.crosses(function)
		}
	}
	if len(work) == 0 {
		return anchors
	}
	callers, reached := c.callers(), map[flat.FuncID]bool{}
	for ; len(work) > 0; work = work[1:] {
		if reached[work[0]] {
			continue
		}
		reached[work[0]] = true
		for _, call := range callers.Of(work[0]) {
			function := c.flat.Exprs[call].Func
			if c.place(function) == root {
				anchors = append(anchors, call)
			}
			if c.place(function) != root || crosses {
				work = append(work, function)
			}
		}
	}
	return anchors
}

// callers lists the calls of each function, among those that the call may make.
func (c *Call) callers() digraph.Index[flat.ExprID] {
	var callers digraph.Entries[flat.ExprID]
	for _, function := range c.functions {
		for _, id := range c.tables().calls.Of(function) {
			for callee := range c.mayCall(id, newListed()) {
				callers.Add(callee, id)
			}
		}
	}
	return callers.Index(len(c.flat.Funcs))
}

// ordered gives the anchors and the expressions that may run before them, if side is
// negative, or else after them.
func (c *Call) ordered(anchors []flat.ExprID, side int) map[flat.ExprID]bool {
	found, climbed := map[flat.ExprID]bool{}, map[flat.ExprID]bool{}
	whole := map[flat.ExprID]bool{}
	var add func(id flat.ExprID)
	add = func(id flat.ExprID) {
		if !whole[id] {
			whole[id], found[id] = true, true
			for _, operand := range c.flat.Operands(id) {
				add(operand)
			}
		}
	}
	holders := c.tables().holders
	for _, id := range anchors {
		for add(id); holders[id] != flat.None && !climbed[id]; id = holders[id] {
			climbed[id], found[holders[id]] = true, found[holders[id]] || side > 0
			for _, sibling := range c.siblings(holders[id], id, side) {
				add(sibling)
			}
		}
	}
	return found
}

// siblings lists the other operands of an expression that may run on one side of one.
func (c *Call) siblings(holder, id flat.ExprID, side int) []flat.ExprID {
	operands := c.flat.Operands(holder)
	at := slices.Index(operands, id)
	first, end := c.flat.Unordered(holder, at, c.units)
	if c.flat.Exprs[holder].Op == flat.If && at > 0 {
		// The arms exclude each other.
		if side < 0 {
			return operands[:1]
		}
		return nil
	}
	if side < 0 {
		return slices.Concat(operands[:at], operands[at+1:end])
	}
	return slices.Concat(operands[first:at], operands[at+1:])
}
