package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// equations builds the rules of a program.
type equations struct {
	*States
	work  *work
	units []ir.Unit
	// forced says which units must run in plain Scheme; it is nil except for an export.
	forced []bool

	// function is the one whose rules are being made, or None. Its rules, ports
	// and steps so far are in the draft.
	function  flat.FuncID
	draft     draft
	instances []instance
	// sharedRules are the rules from shared states, apart from those of unitEdges
	// and those that each batch of functions added.
	sharedRules  []sharedRule
	batchRules   [][]sharedRule
	sharedStates int32
	library      libraryUse

	// handlers gives the failure entry of the Try whose body is the key.
	handlers map[flat.ExprID]state
	cells    map[cell]state
	// cellsOf lists the written selectors of each object.
	cellsOf map[inclusion.Object][]flat.Selector
	// objects leads from each allocation to what may be written into it later.
	objects []state
	world
	execution
}

// A sharedRule leads from a state that belongs to no function.
type sharedRule struct {
	from  automata.State
	label automata.Label
	to    port
}

type fan = inclusion.Fan[state]

// newEquations makes every shared state first, so that the functions have nothing
// more to agree on and can be written at once.
func newEquations(ctx context.Context, facts *flow.Facts, units []ir.Unit, forced []bool, work *work) (*equations, error) {
	p := facts.Program
	q := &equations{
		States: newStates(facts, len(units)), work: work, units: units, forced: forced, function: flat.None,
		instances: make([]instance, len(p.Funcs)), sharedStates: int32(len(units)) + 1,
		handlers: map[flat.ExprID]state{},
		cells:    map[cell]state{}, cellsOf: map[inclusion.Object][]flat.Selector{},
	}
	q.always = q.newShared()
	q.placeStates()
	q.cellRules()
	q.worldRules()
	q.objectRules()
	q.resultRules()
	q.executionRules()
	return q, q.writeFunctions(ctx)
}

// newState makes a state of the current function.
func (q *equations) newState() state {
	b := &q.blocks[q.function]
	b.states++
	return stateOf(q.function, b.states-1)
}

// newShared makes a state that belongs to no function.
func (q *equations) newShared() state {
	if q.function != flat.None {
		panic("a function's rules made a shared state")
	}
	q.sharedStates++
	return state{index: q.sharedStates - 1}
}

// link adds a rule. One from another function's state must be climbing.
func (q *equations) link(from state, label automata.Label, to state, r route) {
	switch {
	case to == noState:
	case from.isShared() || from.function() != q.function:
		q.linkShared(from, label, to, r)
	case to.owner == from.owner:
		q.draft.rules = append(q.draft.rules, rule{from: from.index, to: to.index, label: label, route: r})
		if r == up {
			q.noteLibraryUse(from, to, r)
		}
	default:
		q.linkPort(from, label, to, r)
	}
}

func (q *equations) linkPort(from state, label automata.Label, to state, r route) {
	kind := functionPort
	if to.isShared() {
		if kind = sharedPort; to.index < q.sink {
			kind = unitPort
		}
	}
	d := &q.draft
	d.rules = append(d.rules, rule{from: from.index, to: int32(len(d.ports)), label: label, route: r, destination: kind})
	d.ports = append(d.ports, portTo(to, r))
	q.noteLibraryUse(from, to, r)
}

func (q *equations) linkShared(from state, label automata.Label, to state, r route) {
	q.noteLibraryUse(from, to, r)
	if !from.isShared() {
		from = q.hub(from)
	}
	q.sharedRules = digraph.Append(q.sharedRules, sharedRule{from.index, label, portTo(to, r)})
}

func portTo(s state, r route) port { return port{s.owner, twinOf(s.index, r != down)} }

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
	q.link(from, automata.Clear, q.control(id), r)
}
