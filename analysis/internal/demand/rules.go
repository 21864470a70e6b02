package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
)

// The reasons and routes, by the short names that keep a rule to one line.
const (
	data    = automata.Data
	test    = automata.Test
	caller  = automata.Caller
	write   = automata.Write
	jump    = automata.Jump
	unknown = automata.Unknown
	stale   = automata.Stale

	within   = rule.Within
	down     = rule.Down
	up       = rule.Up
	across   = rule.Across
	climbing = rule.Climbing
)

// link adds a rule. One from another function's state must be climbing.
func (q *equations) link(why automata.Reason, from state, label automata.Label, to state, r rule.Route) {
	if to == noState {
		return
	}
	if from.isShared() || from.function() != q.function {
		q.noteLibraryUse(from, to, r)
		if !from.isShared() {
			from = q.callersOf(from)
		}
		q.sharedRules = digraph.Append(q.sharedRules, rule.Shared{From: from.index, Label: rule.EdgeLabel(label, why, r), To: portTo(to, r)})
		return
	}
	d, added := &q.draft, rule.Rule{From: from.index, To: to.index, Label: label, Reason: why, Route: r}
	if to.owner != from.owner {
		added.To, added.Destination = int32(len(d.ports)), q.destination(to)
		d.ports = append(d.ports, portTo(to, r))
	}
	if to.owner != from.owner || r == up || r == across {
		q.noteLibraryUse(from, to, r)
	}
	d.rules = append(d.rules, added)
}

func (q *equations) destination(outside state) rule.Destination {
	switch {
	case !outside.isShared():
		return rule.FunctionPort
	case outside.index < q.sink:
		return rule.UnitPort
	}
	return rule.SharedPort
}

func portTo(s state, r rule.Route) rule.Port {
	return rule.Port{Owner: s.owner, Twin: rule.TwinOf(s.index, r != down)}
}

func (q *equations) noteLibraryUse(from, to state, r rule.Route) {
	q.library.Note(q.modelOf(from), q.modelOf(to), to.index, r)
}

// modelOf is a state's function if that is the library's, and otherwise TopLevel.
func (q *equations) modelOf(s state) flat.FuncID {
	if !s.isShared() && q.program.Funcs[s.function()].Library {
		return s.function()
	}
	return flat.TopLevel
}

// pass gives to the demand on from.
func (q *equations) pass(why automata.Reason, from, to state) {
	q.link(why, from, automata.Epsilon, to, within)
}

// need gives to the root demand whenever from has any.
func (q *equations) need(why automata.Reason, from, to state) {
	q.link(why, from, automata.Clear, to, within)
}

// needAll gives to every demand whenever from has any.
func (q *equations) needAll(why automata.Reason, from, to state) {
	q.link(why, from, automata.All, to, within)
}

func (q *equations) push(from state, s flat.Selector, to state) {
	q.link(data, from, automata.Push(q.Symbol(s)), to, within)
}

func (q *equations) pop(from state, s flat.Selector, to state) {
	q.link(data, from, automata.Pop(q.Symbol(s)), to, within)
}

// needSpine asks for a list's pairs and, if elements is set, its elements' roots.
func (q *equations) needSpine(why automata.Reason, from, list state, elements bool) {
	loop := q.newState()
	if elements {
		element := q.newState()
		q.need(why, from, element)
		q.push(element, flat.Car, loop)
	} else {
		q.need(why, from, loop)
	}
	q.push(loop, flat.Cdr, loop)
	q.pass(data, loop, list)
}

// needRun asks that an expression is evaluated whenever it would have been.
func (q *equations) needRun(why automata.Reason, from state, id flat.ExprID, r rule.Route) {
	q.link(why, from, automata.Clear, q.executed(id), r)
	q.link(why, from, automata.Clear, q.control(id), r)
}

// newFan shares the rules to the objects of large sets.
func (q *equations) newFan(why automata.Reason, label automata.Label, linkObject func(state, inclusion.Object)) *fan {
	return &fan{NewVertex: q.newShared, Link: func(from, to state) { q.link(why, from, label, to, within) }, LinkObject: linkObject}
}
