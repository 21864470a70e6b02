// Package demand is the paper's demand analysis (section 3) and its function
// summaries (section 4), extended to closures, effects and jumps.
//
// Each expression, variable and unit of source has a state, and each demand
// equation is a rule "the demand on to includes label applied to the demand on
// from". A call's rules are labelled with the callee's summaries, so the rules
// form a context-free grammar. The Mohri-Nederhof approximation makes each
// summary regular, and copying it to its calls leaves one finite automaton.
//
// That automaton has two layers, the two phases of Horwitz, Reps and Binkley.
// Demand that enters a function through a call is in the down layer and stops at
// the parameters, since the call's summary speaks for it. Demand that starts
// inside a function, at a target or a write, is in the up layer and climbs to
// every caller.
package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

type state = automata.State

// noState is a state that has not been made. State 0 is that of ir.NoUnit.
const noState state = 0

// A route says which layers a rule joins.
type route uint8

const (
	// within stays in its layer. Only these rules are part of a summary.
	within route = iota
	down
	up
	// climbing joins up to up, and does not exist in the down layer.
	climbing
	// absent exists in neither: its summary turned out to be empty.
	absent
)

// An entry is a way in which demand enters a function.
type entry = int32

const (
	// forValue is a demand on the function's result.
	forValue entry = iota
	// forRun asks only that it ends as it did: it needs the function's jumps.
	forRun
	// forFailure asks whether it raises, with a demand on what is raised.
	forFailure
	entries
)

// A nonterminal is the language from one entry of a function to one of its
// states. If that state is a parameter, it is the paper's summary DS.
type nonterminal = int32

func nonterminalAt(s state, e entry) nonterminal { return s*entries + e }

// A rule is one demand equation. If summary is not 0, it stands in for label.
type rule struct {
	from, to state
	label    automata.Label
	summary  nonterminal
	route    route
}

// equations builds the rules of a program.
type equations struct {
	*States
	units []ir.Unit
	rules []rule
	// leaving and entering index the rules by from and by to.
	leaving, entering digraph.Index[int32]
	// owners gives the function that each state belongs to. The states of the top
	// level, and those of no function, are not layered.
	owners []flat.FuncID
	// function is the owner of the states being made.
	function flat.FuncID
	// forced says which units must run in plain Scheme; it is nil except for an export.
	forced []bool

	// failures and captures give each function's forFailure entry and its first
	// free variable.
	failures, captures []state
	// handlers gives the failure entry of the Try whose body is the key.
	handlers map[flat.ExprID]state
	cells    map[cell]state
	// cellsOf lists the written selectors of each object.
	cellsOf map[inclusion.Object][]flat.Selector
	objects map[inclusion.Object]state
	world
}

func newEquations(facts *flow.Facts, units []ir.Unit, forced []bool) *equations {
	p := facts.Program
	q := &equations{
		States: newStates(facts, len(units)), units: units, forced: forced,
		rules:    make([]rule, 0, 5*len(p.Exprs)+2*len(units)),
		failures: make([]state, len(p.Funcs)), captures: make([]state, len(p.Funcs)),
		handlers: map[flat.ExprID]state{},
		cells:    map[cell]state{}, cellsOf: map[inclusion.Object][]flat.Selector{}, objects: map[inclusion.Object]state{},
	}
	q.owners = make([]flat.FuncID, q.firstExtra, int(q.firstExtra)+len(p.Exprs))
	for id := range p.Exprs {
		q.owners[q.value(flat.ExprID(id))] = p.Exprs[id].Func
	}
	for id, v := range p.Vars {
		q.owners[q.variable(flat.VarID(id))] = v.Func
	}
	for function := range flat.FuncID(len(p.Funcs)) {
		q.owners[q.run(function)] = function
		q.makeStates(function)
	}
	q.function = flat.TopLevel
	q.unitRules()
	q.cellRules()
	q.worldRules()
	for function := range flat.FuncID(len(p.Funcs)) {
		q.functionRules(function)
	}
	q.function = flat.TopLevel
	q.staleReadRules()
	q.leaving = digraph.Positions(q.rules, len(q.owners), func(r *rule) state { return r.from })
	q.entering = digraph.Positions(q.rules, len(q.owners), func(r *rule) state { return r.to })
	return q
}

// newState makes a state of the current function.
func (q *equations) newState() state {
	q.owners = append(q.owners, q.function)
	return state(len(q.owners) - 1)
}

// newShared makes a state that belongs to no function.
func (q *equations) newShared() state {
	q.owners = append(q.owners, flat.TopLevel)
	return state(len(q.owners) - 1)
}

func (q *equations) link(from state, label automata.Label, to state, r route) {
	if to != noState {
		q.rules = digraph.Append(q.rules, rule{from: from, to: to, label: label, route: r})
	}
}

// pass gives to the demand on from.
func (q *equations) pass(from, to state) { q.link(from, automata.Epsilon, to, within) }

// need gives to the root demand whenever from has any.
func (q *equations) need(from, to state) { q.link(from, automata.Clear, to, within) }

// needAll gives to every demand whenever from has any.
func (q *equations) needAll(from, to state) { q.link(from, automata.All, to, within) }

func (q *equations) push(from state, s flat.Selector, to state) {
	q.link(from, automata.Push(q.Symbol(s)), to, within)
}

func (q *equations) pop(from state, s flat.Selector, to state) {
	q.link(from, automata.Pop(q.Symbol(s)), to, within)
}

// needSpine asks for a list's pairs and, if elements is set, its elements' roots.
func (q *equations) needSpine(from, list state, elements bool) {
	loop := q.newState()
	if elements {
		element := q.newState()
		q.need(from, element)
		q.push(element, flat.Car, loop)
	} else {
		q.need(from, loop)
	}
	q.push(loop, flat.Cdr, loop)
	q.pass(loop, list)
}

// needRun asks that an expression is evaluated whenever it would have been.
func (q *equations) needRun(from state, id flat.ExprID, r route) {
	q.link(from, automata.Clear, q.executed(id), r)
	q.link(from, automata.Clear, q.controls[id], r)
}

// executed is the state for "this operation is carried out".
func (q *equations) executed(id flat.ExprID) state {
	if q.invokes[id] != noState {
		return q.invokes[id]
	}
	return q.value(id)
}

// unitRules keeps the text around, and the text behind, each unit that is kept.
func (q *equations) unitRules() {
	q.always = q.newShared()
	for id := 1; id < len(q.units); id++ {
		unit, here := &q.units[id], state(id)
		q.need(here, state(unit.Parent))
		holder := unit.Parent
		for holder != ir.NoUnit && q.units[holder].Kind == ir.Group {
			holder = q.units[holder].Parent
		}
		if unit.Kind == ir.Declaration || unit.Pinned && holder == ir.NoUnit {
			q.need(q.always, here)
		} else if unit.Pinned {
			q.need(state(holder), here)
		}
	}
	for _, need := range q.program.Needs {
		q.need(state(need.From), state(need.To))
	}
}
