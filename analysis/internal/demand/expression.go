package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// expressionRules is the paper's Figure 4: how the demand on an expression
// becomes demands on its operands. No rule adds the paper's 2σ beside a push,
// since a longer path always demands at least what its prefixes do.
func (q *equations) expressionRules(id flat.ExprID) {
	e, operands, here := &q.program.Exprs[id], q.program.Operands(id), q.value(id)
	// A model is kept by the call that it was copied for, and a call by its operator.
	if !q.program.Funcs[e.Func].Library && (e.Op != flat.Call || !q.isInside(operands[0], e.Site)) {
		q.need(data, q.executed(id), unitState(e.Site))
	}
	switch e.Op {
	case flat.Ref:
		q.refRules(id)
	case flat.Lambda:
		q.closureRules(id)
	case flat.Call:
		q.callRules(id)
	case flat.If:
		q.need(test, here, q.value(operands[0]))
		q.passToLive(id, operands[1:])
		q.armRules(id)
	case flat.Seq:
		q.seqRules(id)
	case flat.Either:
		q.passTo(here, operands)
	case flat.NonPair:
		if q.facts.Kinds(q.facts.Values(id))&^ir.Atoms == 0 {
			q.needOperands(data, here, id)
		} else {
			q.passTo(here, operands)
		}
	case flat.Define:
		q.defineRules(id)
	case flat.Set, flat.Put, flat.Raise:
		q.needOperands(data, here, id)
	case flat.Make:
		q.makeRules(id)
		q.narrowMakeRules(id)
	case flat.Get:
		q.getRules(id)
	case flat.Prim:
		if e.Flags&flat.Deep != 0 {
			q.needAllOperands(data, here, id)
		} else {
			q.needOperands(data, here, id)
		}
	case flat.Receive:
		q.receiveRules(id)
	case flat.CallCC:
		q.passTo(here, operands)
		q.continuationRules(id)
	case flat.Try:
		q.passTo(here, operands)
		q.tryRules(id)
	case flat.Opaque:
		q.unknownRules(id)
	}
	if object, makes := q.facts.Allocated(id); makes {
		q.pass(write, here, q.objects[object])
	}
}

// isInside reports whether keeping an expression keeps a unit.
func (q *equations) isInside(id flat.ExprID, unit ir.UnitID) bool {
	site := q.program.Exprs[id].Site
	return site == unit || q.units[site].Parent == unit
}

func (q *equations) passTo(from state, operands []flat.ExprID) {
	for _, operand := range operands {
		q.pass(data, from, q.value(operand))
	}
}

func (q *equations) needOperands(why automata.Reason, from state, id flat.ExprID) {
	for _, operand := range q.program.Operands(id) {
		q.need(why, from, q.value(operand))
	}
}

func (q *equations) needAllOperands(why automata.Reason, from state, id flat.ExprID) {
	for _, operand := range q.program.Operands(id) {
		q.needAll(why, from, q.value(operand))
	}
}

func (q *equations) defineRules(id flat.ExprID) {
	v := q.program.Exprs[id].Arg
	q.definitions[v] = id
	q.pass(data, q.variable(v), q.value(q.program.Operands(id)[0]))
	q.need(data, q.variable(v), unitState(q.program.Vars[v].Unit))
	if q.function == flat.TopLevel {
		q.need(jump, q.variable(v), q.control(id))
	}
}

func (q *equations) getRules(id flat.ExprID) {
	here, operands, selector := q.value(id), q.program.Operands(id), flat.Selector(q.program.Exprs[id].Arg)
	if q.program.Hidden(selector) {
		q.needOperands(data, here, id)
		q.pass(write, here, q.hiddenReads[id])
		return
	}
	if read, isNarrow := q.Effects.Reads[id]; isNarrow {
		q.narrowGetRules(id, read)
	} else {
		for s := range selector.Read() {
			q.push(here, s, q.value(operands[0]))
		}
	}
	if len(operands) > 1 {
		q.need(test, here, q.value(operands[1]))
	}
}

func (q *equations) makeRules(id flat.ExprID) {
	here, fields := q.value(id), q.program.MadeFields(id)
	for i, operand := range q.program.Operands(id) {
		// Real procedures make no string or port from a hole.
		if fields[i] == flat.Size || fields[i] == flat.Chars || q.program.Hidden(fields[i]) {
			q.needAll(data, here, q.value(operand))
			continue
		}
		for selector := range fields[i].Written() {
			q.pop(here, selector, q.value(operand))
		}
	}
	if q.program.Exprs[id].Flags&flat.Cyclic != 0 {
		q.pop(here, flat.Cdr, here)
	}
	if object, _ := q.facts.Allocated(id); q.facts.Objects[object].Truncated {
		q.push(here, flat.Car, q.value(q.program.Operands(id)[0]))
	}
}

// receiveRules gives the rules for many values and for one, as far as each can occur.
func (q *equations) receiveRules(id flat.ExprID) {
	here, operand := q.value(id), q.program.Operands(id)[0]
	q.push(here, flat.Values, q.value(operand))
	if single, _ := q.facts.Allocated(id); q.facts.Values(id).Has(single) {
		q.pop(here, flat.Car, q.value(operand))
	}
}

// closureRules treats a closure as a record of its free variables. A deep reader
// asks for its Result, and so for all that the result needs.
func (q *equations) closureRules(id flat.ExprID) {
	e, here := &q.program.Exprs[id], q.value(id)
	closure := q.program.Closures[e.Arg]
	if e.Site == ir.NoUnit {
		q.need(data, here, unitState(closure.Name))
		q.need(data, here, unitState(closure.Unit))
	}
	if q.facts.Is(id, flow.Operator) {
		return
	}
	q.pass(data, here, q.results[e.Arg])
	if q.facts.Objects[q.facts.ClosureObject(e.Arg)].Escape&flow.Exported != 0 && e.Site != ir.NoUnit && e.Flags&flat.Inert == 0 {
		// Outside callers can call it only if it is made.
		for function := closure.First; function < closure.First+closure.Count; function++ {
			q.link(caller, q.run(function), automata.Clear, q.control(id), climbing)
		}
	}
	captured := q.facts.Captured[e.Arg]
	if len(captured) == 0 {
		return
	}
	result, run := q.newState(), q.newState()
	q.pop(here, flat.Result, result)
	q.need(jump, result, run)
	for i, v := range captured {
		variable := q.variableState(v)
		q.pop(here, flat.FirstCaptured+flat.Selector(i), variable)
		for function := closure.First; function < closure.First+closure.Count; function++ {
			q.summarise(callStates{value: result, run: run, failure: result}, function, q.capture(function, i), variable)
		}
	}
}

// resultRules gives a state to the result of each closure, apart from the models
// that are only called.
func (q *equations) resultRules() {
	for id := range flat.ExprID(len(q.program.Exprs)) {
		if e := &q.program.Exprs[id]; e.Op == flat.Lambda && q.results[e.Arg] == noState {
			if closure := q.program.Closures[e.Arg]; !q.facts.Is(id, flow.Operator) || !q.program.Funcs[closure.First].Library {
				q.results[e.Arg] = q.resultState(closure)
			}
		}
	}
}

func (q *equations) resultState(closure flat.Closure) state {
	s := q.newShared()
	result := automata.Pop(q.Symbol(flat.Result))
	for function := closure.First; function < closure.First+closure.Count; function++ {
		q.link(data, s, result, q.value(q.program.Funcs[function].Body), down)
		q.link(data, s, result, q.run(function), down)
		q.link(data, s, result, q.failure(function), down)
	}
	return s
}
