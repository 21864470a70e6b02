package scope

import (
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
	nodes     []node
	// pages holds a record for each state, in pages that are made on first use.
	pages []*[pageSize]record
	// work lists the nodes whose levels have risen, and gates those that have been met.
	work  []int32
	gates []metGate
}

type node struct {
	visit
	level automata.Level
}

const pageSize = 128

type record struct {
	// nodes gives 1 more than the state's node in each context, or 0.
	nodes [contextCount]int32
	// popped has the contexts in which a pop into the state was reached, and matched
	// the highest level that a Matched edge has brought to it.
	popped  contexts
	matched automata.Level
}

type metGate struct {
	from visit
	edge automata.Edge
}

// Cut explores as a pick of the whole value does, which reaches all that any other can.
func (c *Call) Cut(whole *automata.Completing, start automata.Start) *Cut {
	cut := &Cut{Call: c, whole: whole, pages: make([]*[pageSize]record, whole.States()/pageSize+1)}
	cut.enter(start.Roots, automata.SomePath)
	cut.enter(start.Values, automata.EveryPath)
	for len(cut.work) > 0 {
		cut.spread()
		cut.openGates()
	}
	cut.Automaton = automata.Completed(cut.edges())
	return cut
}

// enter takes a variable outside the procedure, which a lambda captures, as an input.
func (c *Cut) enter(states []automata.State, level automata.Level) {
	for _, state := range states {
		function, in := c.states.Function(state), inThis
		if function != flat.None && c.place(function) == around && !c.open {
			in = inInput
		}
		c.raise(state, function, in, level)
	}
}

func (c *Cut) record(state automata.State) *record {
	page := &c.pages[state/pageSize]
	if *page == nil {
		*page = new([pageSize]record)
	}
	return &(*page)[state%pageSize]
}

// peek is record, for reading alone.
func (c *Cut) peek(state automata.State) record {
	if page := c.pages[state/pageSize]; page != nil {
		return page[state%pageSize]
	}
	return record{}
}

func (c *Cut) raise(state automata.State, function flat.FuncID, in contexts, level automata.Level) {
	// A push finds its cells by its Matched edges, so only a whole value need go on.
	if level != automata.EveryPath {
		in &^= inBefore
	}
	if level == automata.Unreached || in == 0 {
		return
	}
	r := c.record(state)
	for context := range contextCount {
		if in&(1<<context) == 0 {
			continue
		}
		if r.nodes[context] == 0 {
			c.nodes = digraph.Append(c.nodes, node{visit: visit{state, function, context}})
			r.nodes[context] = int32(len(c.nodes))
		}
		if n := &c.nodes[r.nodes[context]-1]; level > n.level {
			n.level, c.work = level, digraph.Append(c.work, r.nodes[context]-1)
		}
	}
}

// functionOf finds a state's function, which is most often that of the state before it.
func (c *Cut) functionOf(state automata.State, likely flat.FuncID) flat.FuncID {
	if likely != flat.None {
		if first, end := c.states.Range(likely); first <= state && state < end {
			return likely
		}
	}
	return c.states.Function(state)
}

func (c *Cut) spread() {
	for len(c.work) > 0 {
		from := c.nodes[c.work[len(c.work)-1]]
		if c.work = c.work[:len(c.work)-1]; from.context == input {
			c.raise(from.state, from.function, c.outside(automata.Epsilon), from.level)
			continue
		}
		passing := automata.PassingFrom(from.level)
		for _, edge := range c.whole.Edges().Of(from.state) {
			to, level := c.functionOf(edge.To, from.function), passing.Through(edge.Label)
			switch {
			case level == automata.Gated:
				c.gates = append(c.gates, metGate{from.visit, edge})
			case edge.Label.Reason() == automata.Matched && from.context != before:
				r := c.record(edge.To)
				r.matched = max(r.matched, level)
				c.raise(edge.To, to, c.matches(edge.To), level)
			default:
				in := c.onward(from.visit, edge, to)
				if edge.Label.IsPop() && from.context != before {
					r := c.record(edge.To)
					r.popped |= in
					c.raise(edge.To, to, in, r.matched)
				}
				c.raise(edge.To, to, in, level)
			}
		}
	}
}

// matches gives the contexts in which a Matched edge reaches a state. One to a cell
// needs no pop, since the object may be older than the call.
func (c *Cut) matches(state automata.State) contexts {
	if first, _ := c.states.Range(flat.TopLevel); state >= c.states.End || c.states.Sink < state && state < first {
		return inThis
	}
	return c.peek(state).popped | c.outside(automata.Epsilon)
}

// openGates tries each gate once. One that stays shut is tried from its other side.
func (c *Cut) openGates() {
	for _, g := range c.gates {
		in, _ := c.throughGate(g.from, g.edge.Label)
		c.raise(g.edge.To, flat.None, in, automata.SomePath)
	}
	c.gates = c.gates[:0]
}

// throughGate gives the contexts that a gate leads to, and the nodes that open it.
func (c *Cut) throughGate(from visit, gate automata.Label) (in contexts, openers []int32) {
	unit, other := from.state, c.peek(gate.Other())
	switch {
	case from.context == before:
		return 0, nil
	case gate.Reads():
		return 1 << from.context, nil
	case unit >= c.states.Sink && gate.Other() >= c.states.Sink:
		// This is the other half of a gate that reads.
		return 0, nil
	}
	// A unit runs in the context that it is kept for, and a callee's in any.
	for context := range input {
		if other.nodes[context] == 0 {
			continue
		}
		openers = append(openers, other.nodes[context]-1)
		if unit < c.states.Sink {
			in |= 1 << from.context
		} else {
			in |= 1 << context
		}
	}
	if in != 0 && !c.Holds(ir.UnitID(min(unit, gate.Other()))) {
		in = c.anyCall()
	}
	return in, openers
}

// edges lists the edges between the nodes.
func (c *Cut) edges() digraph.Index[automata.Edge] {
	edges := digraph.NewIndex[automata.Edge](len(c.nodes), 2*len(c.nodes))
	add := func(label automata.Label, state automata.State, in contexts) {
		for context, to := range c.peek(state).nodes {
			if to != 0 && in&(1<<context) != 0 {
				edges.Add(automata.Edge{Label: label, To: to - 1})
			}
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
				in, openers := c.throughGate(from.visit, edge.Label)
				if edge.Label.Reads() {
					add(automata.Clear.Because(automata.Stale), edge.To, in)
				}
				for _, opener := range openers {
					add(automata.Gate(opener), edge.To, in)
				}
			case edge.Label.Reason() == automata.Matched && from.context != before:
				add(edge.Label, edge.To, c.matches(edge.To))
			default:
				add(edge.Label, edge.To, c.onward(from.visit, edge, c.functionOf(edge.To, from.function)))
			}
		}
		edges.NextKey()
	}
	return edges
}
