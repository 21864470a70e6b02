package scope

import (
	"math/bits"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A Cut is the part of an automaton that any pick from one start reaches in one call.
// Its states are called nodes, to tell them from those of the whole automaton.
type Cut struct {
	*Call
	whole *automata.Completing
	// Automaton has the nodes as its states.
	Automaton *automata.Completing
	nodes     []visit
	marks     marks
	// owners gives the function of each of the program's states.
	owners []flat.FuncID
	// gates lists those that have been met and not yet tried.
	gates []metGate
}

type metGate struct {
	from visit
	edge automata.Edge
}

// Cut explores as a pick of the whole value does, which reaches all that any other can.
func (c *Call) Cut(whole *automata.Completing, start automata.Start) *Cut {
	cut := &Cut{Call: c, whole: whole, marks: newMarks(whole.States()), owners: c.tables().owners}
	cut.enter(start.Roots, automata.SomePath)
	cut.enter(start.Values, automata.EveryPath)
	for cut.marks.drain(cut.spread); len(cut.gates) > 0; cut.marks.drain(cut.spread) {
		cut.openGates()
	}
	cut.Automaton = automata.Completed(cut.edges(cut.numberNodes()))
	return cut
}

// enter takes a variable outside the procedure, which a lambda captures, as an input.
func (c *Cut) enter(states []automata.State, level automata.Level) {
	for _, state := range states {
		function, in := c.functionOf(state), inThis
		if function != flat.None && c.place(function) == around && !c.open {
			in = inInput
		}
		c.marks.raise(state, in, level)
	}
}

func (c *Cut) functionOf(state automata.State) flat.FuncID {
	if int(state) < len(c.owners) {
		return c.owners[state]
	}
	return flat.None
}

// spread follows the edges of a state whose level has risen in one context.
func (c *Cut) spread(state automata.State, in context, at automata.Level) {
	if in == input {
		c.marks.raise(state, c.outside(automata.Epsilon), at)
		return
	}
	from, passing := visit{state, c.functionOf(state), in}, automata.PassingFrom(at)
	for _, edge := range c.whole.Edges().Of(state) {
		switch level := passing.Through(edge.Label); {
		case level == automata.Gated:
			c.gates = digraph.Append(c.gates, metGate{from, edge})
		case edge.Label.Reason() == automata.Matched && in != before:
			to := c.marks.of(edge.To)
			to.matched = max(to.matched, level)
			c.marks.raise(edge.To, c.matches(edge.To), level)
		default:
			reached := c.onward(from, edge, c.functionOf(edge.To))
			if edge.Label.IsPop() && in != before {
				to := c.marks.of(edge.To)
				to.popped |= reached
				level = max(level, to.matched)
			}
			c.marks.raise(edge.To, reached, level)
		}
	}
}

// matches gives the contexts in which a Matched edge reaches a state. One to a cell
// needs no pop, since the object may be older than the call.
func (c *Cut) matches(state automata.State) contexts {
	if state > c.states.Sink && c.functionOf(state) == flat.None {
		return inThis
	}
	return c.marks.peek(state).popped | c.outside(automata.Epsilon)
}

// openGates tries each gate once. One that stays shut is tried from its other side.
func (c *Cut) openGates() {
	for _, g := range c.gates {
		in, _ := c.throughGate(g.from, g.edge.Label)
		c.marks.raise(g.edge.To, in, automata.SomePath)
	}
	c.gates = c.gates[:0]
}

// throughGate gives the contexts that a gate leads to, and those in which its other
// state opens it.
func (c *Cut) throughGate(from visit, gate automata.Label) (in, openers contexts) {
	unit := from.state
	switch {
	case from.context == before:
		return 0, 0
	case gate.Reads():
		return 1 << from.context, 0
	case unit >= c.states.Sink && gate.Other() >= c.states.Sink:
		// This is the other half of a gate that reads.
		return 0, 0
	}
	// A unit runs in the context that it is kept for, and a callee's in any.
	switch openers = c.marks.peek(gate.Other()).some & (inThis | inInner); {
	case openers == 0:
		return 0, 0
	case !c.Holds(ir.UnitID(min(unit, gate.Other()))):
		return c.anyCall(), openers
	case unit < c.states.Sink:
		return 1 << from.context, openers
	}
	return openers, openers
}

// numberNodes gives about how many edges the nodes will have.
func (c *Cut) numberNodes() (edges int) {
	count := 0
	for state, m := range c.marks.all() {
		copies := bits.OnesCount8(m.some)
		m.first, count, edges = automata.State(count), count+copies, edges+copies*len(c.whole.Edges().Of(state))
	}
	c.nodes = make([]visit, 0, count)
	for state, m := range c.marks.all() {
		for rest := m.some; rest != 0; rest &= rest - 1 {
			c.nodes = append(c.nodes, visit{state, c.functionOf(state), lowest(rest)})
		}
	}
	return edges
}

// edges lists the edges between the nodes.
func (c *Cut) edges(room int) digraph.Index[automata.Edge] {
	edges := digraph.NewIndex[automata.Edge](len(c.nodes), room)
	add := func(label automata.Label, state automata.State, in contexts) {
		to := c.marks.peek(state)
		for in &= to.some; in != 0; in &= in - 1 {
			edges.Add(automata.Edge{Label: label, To: to.node(lowest(in))})
		}
	}
	for _, from := range c.nodes {
		if from.context == input {
			add(automata.Epsilon, from.state, inBefore)
			edges.NextKey()
			continue
		}
		for _, edge := range c.whole.Edges().Of(from.state) {
			switch {
			case edge.Label.IsGate():
				in, openers := c.throughGate(from, edge.Label)
				if edge.Label.Reads() {
					add(automata.Clear.Because(automata.Stale), edge.To, in)
				}
				for ; openers != 0; openers &= openers - 1 {
					add(automata.Gate(c.marks.peek(edge.Label.Other()).node(lowest(openers))), edge.To, in)
				}
			case edge.Label.Reason() == automata.Matched && from.context != before:
				add(edge.Label, edge.To, c.matches(edge.To))
			default:
				add(edge.Label, edge.To, c.onward(from, edge, c.functionOf(edge.To)))
			}
		}
		edges.NextKey()
	}
	return edges
}
