package scope

import (
	"iter"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// Nodes lists the nodes of some states that speak for the text: in the procedure,
// those of this call alone.
func (c *Cut) Nodes(states []automata.State) (nodes []automata.State) {
	for _, state := range states {
		m := c.marks.peek(state)
		if m.some&inThis != 0 {
			nodes = append(nodes, m.node(this))
		}
		if function := c.functionOf(state); m.some&inInner != 0 && function != flat.None && c.place(function) == elsewhere {
			nodes = append(nodes, m.node(inner))
		}
	}
	return nodes
}

// Enter is a start as the cut knows it.
func (c *Cut) Enter(start automata.Start) automata.Start {
	nodes := func(states []automata.State) (nodes []automata.State) {
		for _, state := range states {
			if m := c.marks.peek(state); m.some&(inThis|inInput) != 0 {
				nodes = append(nodes, m.node(lowest(m.some&(inThis|inInput))))
			}
		}
		return nodes
	}
	return automata.Start{Values: nodes(start.Values), Roots: nodes(start.Roots)}
}

// State is the state that a node is a copy of, and says whether the node is in a
// recursive call, or else outside the call.
func (c *Cut) State(node automata.State) (state automata.State, recursive, outside bool) {
	n := c.nodes[node]
	return n.state, n.context == inner, n.context >= input
}

// Unit is the unit that a node keeps, or NoUnit.
func (c *Cut) Unit(node automata.State) ir.UnitID {
	if int(node) < len(c.nodes) && c.nodes[node].state < c.states.Sink && c.nodes[node].context == this {
		return ir.UnitID(c.nodes[node].state)
	}
	return ir.NoUnit
}

// Inputs lists the nodes of the procedure's parameters and of the variables outside it.
func (c *Cut) Inputs() iter.Seq2[flat.VarID, automata.State] {
	return func(yield func(flat.VarID, automata.State) bool) {
		for id, n := range c.nodes {
			if n.function == flat.None || n.context != input && (n.context != this || c.place(n.function) != root) {
				continue
			}
			v, f := c.states.VariableAt(n.function, n.state), &c.flat.Funcs[n.function]
			if v != flat.None && (n.context == input || v < f.Params+f.Arity || v == f.Rest) && !yield(v, automata.State(id)) {
				return
			}
		}
	}
}
