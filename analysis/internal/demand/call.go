package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
)

// callStates are a call's states for each way that demand enters its callee.
type callStates struct{ value, run, failure state }

func (q *equations) callRules(id flat.ExprID) {
	operator, _, spread := q.program.Arguments(id)
	call := callStates{value: q.value(id), run: q.executed(id)}
	q.need(data, call.value, call.run)
	if q.program.Exprs[operator].Op == flat.Lambda {
		q.need(data, call.run, q.value(operator))
	} else {
		q.need(test, call.run, q.value(operator))
	}
	if spread != flat.None {
		q.needSpine(test, call.run, q.value(spread), false)
	}
	if q.facts.Is(id, flow.Fails) {
		call.failure = q.failureEntry(id)
	}
	if q.facts.Is(id, flow.Unknown) {
		q.unknownRules(id)
	} else if q.facts.Values(operator) == nil {
		// Nothing reaches the operator, so this is dead code. It may be a target.
		q.needAllOperands(data, call.run, id)
	}
	for _, callee := range q.Effects.Callees(id) {
		q.calleeRules(id, call, callee)
	}
}

func (q *equations) calleeRules(id flat.ExprID, call callStates, callee flat.FuncID) {
	f := &q.program.Funcs[callee]
	wide, into := q.facts.Is(id, flow.Wide), down
	if wide {
		into = across
	}
	q.link(data, call.value, automata.Epsilon, q.value(f.Body), into)
	q.link(jump, call.run, automata.Clear, q.run(callee), into)
	if call.failure != noState {
		q.link(jump, call.failure, automata.Epsilon, q.failure(callee), into)
	}
	climbs := q.isLiveWith(id, f.Body)
	if climbs {
		q.needRun(caller, q.run(callee), id, climbing)
	}

	q.arguments(id, f, func(parameter flat.VarID, argument state) {
		if climbs {
			q.link(caller, q.variable(parameter), automata.Epsilon, argument, climbing)
		}
		if !wide {
			q.summarise(call, callee, q.variable(parameter), argument)
		}
	})
	operator := q.program.Operands(id)[0]
	for i, v := range q.facts.Captured[f.Closure] {
		var source state
		if q.program.Exprs[operator].Op == flat.Lambda {
			source = q.variableState(v)
		} else {
			source = q.newState()
			q.push(source, flat.FirstCaptured+flat.Selector(i), q.value(operator))
		}
		q.summarise(call, callee, q.capture(callee, i), source)
	}
}

// summarise steps over a call, from its states to what it passes for one input.
func (q *equations) summarise(call callStates, callee flat.FuncID, input, source state) {
	step := func(why automata.Reason, from state, e rule.Entry) {
		d := &q.draft
		d.rules = append(d.rules, rule.Rule{From: from.index, To: source.index, Label: automata.Label(len(d.steps)), Summarised: true, Reason: why})
		d.steps = append(d.steps, rule.Step{Function: callee, PathEdge: rule.PathEdgeAt(input.index, e)})
	}
	step(data, call.value, rule.ForValue)
	if q.facts.Funcs[callee]&flow.HasJumps != 0 {
		step(jump, call.run, rule.ForRun)
	} else if q.program.Funcs[callee].Library || q.forced != nil {
		step(test, call.run, rule.ForRun)
	}
	if call.failure != noState && q.failure(callee) != noState {
		step(jump, call.failure, rule.ForFailure)
	}
}

// arguments pairs each parameter of a callee with a state for its argument.
func (q *equations) arguments(id flat.ExprID, f *flat.Func, bind func(flat.VarID, state)) {
	_, fixed, spread := q.program.Arguments(id)
	tail := noState
	if spread != flat.None {
		tail = q.value(spread)
	}
	for i := range f.Arity {
		if int(i) < len(fixed) {
			bind(f.Params+i, q.value(fixed[i]))
			continue
		}
		element, next := q.newState(), q.newState()
		q.push(element, flat.Car, tail)
		q.push(next, flat.Cdr, tail)
		bind(f.Params+i, element)
		tail = next
	}
	if f.Rest == flat.None {
		return
	}
	for i := len(fixed) - 1; i >= int(f.Arity); i-- {
		pair := q.newState()
		q.pop(pair, flat.Car, q.value(fixed[i]))
		q.pop(pair, flat.Cdr, tail)
		tail = pair
	}
	if tail != noState {
		bind(f.Rest, tail)
	}
}

// continuationRules gives a call/cc the values that are thrown to it.
func (q *equations) continuationRules(id flat.ExprID) {
	receiver := q.program.Operands(id)[0]
	k, _ := q.facts.Allocated(q.program.Operands(receiver)[1])
	for _, throw := range q.facts.Throws.Of(k) {
		label := automata.All
		if q.facts.ThrowsOne(throw) {
			label = automata.Epsilon
		}
		for _, argument := range q.program.Operands(throw)[1:] {
			q.link(jump, q.value(id), label, q.value(argument), up)
		}
		if q.facts.Objects[k].Reentrant {
			q.needRun(jump, q.executed(receiver), throw, up)
		}
	}
	if q.facts.Objects[k].Escape != 0 {
		q.pass(unknown, q.value(id), q.incoming(k))
		q.needUnknownCallers(q.executed(receiver), k, up)
	}
}

// failureEntry is the state that asks whether an expression raises.
func (q *equations) failureEntry(id flat.ExprID) state {
	if handler, guarded := q.handlers[id]; guarded {
		return handler
	}
	return q.failure(q.function)
}

// failureRules keeps what decides whether an expression raises. Inspected is the
// function's state for "the error object is looked into", made on first use.
func (q *equations) failureRules(id flat.ExprID, inspected *state) {
	e, from := &q.program.Exprs[id], q.failureEntry(id)
	switch e.Op {
	case flat.Get:
		q.need(jump, from, unitState(e.Site))
		q.need(jump, from, q.control(id))
		q.needOperands(jump, from, id)
	case flat.Raise:
		q.needRun(jump, from, id, within)
		q.pass(jump, from, q.value(q.program.Operands(id)[0]))
		return
	default:
		q.needRun(jump, from, id, within)
	}
	if q.facts.Is(id, flow.Unknown) {
		q.resultRule(from, id)
	}
	if q.facts.Is(id, flow.Miscounts) {
		q.need(jump, from, q.value(id))
	}
	if !q.facts.FailsItself(id) {
		return
	}
	// The error object of a failed operation may hold any of its operands.
	if from != q.failure(q.function) {
		inspected = new(state)
	}
	if *inspected == noState {
		*inspected = q.newState()
		for _, selector := range []flat.Selector{flat.Message, flat.Irritants} {
			q.pop(from, selector, *inspected)
		}
	}
	q.needAllOperands(jump, *inspected, id)
}
