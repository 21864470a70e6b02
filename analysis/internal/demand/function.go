package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
)

// functionRules makes all the rules of the current function.
func (q *equations) functionRules() {
	function := q.function
	f := &q.program.Funcs[function]
	forms := q.program.Forms
	inspected := noState
	for id := f.First; id <= f.Body; id++ {
		q.expressionRules(id)
		if q.facts.Is(id, flow.Jumps) && q.isLiveWith(id, f.Body) {
			// At the top level a jump matters only to its own form and later ones.
			runner := q.run(function)
			if function == flat.TopLevel {
				at, _ := slices.BinarySearch(forms, id)
				runner = q.control(forms[at])
			}
			q.needRun(jump, runner, id, within)
		}
		if q.facts.Is(id, flow.Fails) && q.isLiveWith(id, f.Body) {
			q.failureRules(id, &inspected)
		}
		if f.Library {
			q.strictRules(id)
		}
		if q.forced != nil {
			q.forceRules(id)
		}
	}
	if function == flat.TopLevel {
		q.formRules()
	} else {
		q.entryRules(function)
	}
}

// strictRules makes a model walk its lists whenever it runs, as the real
// procedure does. Otherwise a slice of (car (map f (cons 1 rest))) would make rest a hole,
// and the real map would fail on the list that ends in it.
func (q *equations) strictRules(id flat.ExprID) {
	operands := q.program.Operands(id)
	switch q.program.Exprs[id].Op {
	case flat.If:
		q.need(test, q.run(q.function), q.value(operands[0]))
	case flat.Call:
		if q.program.Exprs[operands[0]].Op == flat.Lambda {
			q.need(test, q.run(q.function), q.executed(id))
		}
	case flat.Exit:
		q.needParameters(data, q.value(id))
	}
}

// forceRules gives an operation that stays in an export all that it touches.
func (q *equations) forceRules(id flat.ExprID) {
	e, operands, run := &q.program.Exprs[id], q.program.Operands(id), q.run(q.function)
	if !q.forced[e.Site] && !q.forced[e.Unit] {
		return
	}
	switch e.Op {
	case flat.If:
		q.need(stale, run, q.value(operands[0]))
	case flat.Get:
		q.needOperands(stale, run, id)
	case flat.Call, flat.Prim, flat.Put, flat.Make, flat.Receive, flat.Opaque, flat.Try, flat.Raise:
		q.need(stale, run, q.executed(id))
	}
}

// needParameters asks for the root of each argument of the current function.
func (q *equations) needParameters(why automata.Reason, from state) {
	f := &q.program.Funcs[q.function]
	for i := range f.Arity {
		q.need(why, from, q.variable(f.Params+i))
	}
	if f.Rest != flat.None {
		q.needSpine(why, from, q.variable(f.Rest), true)
	}
}

// entryRules says where demand that started inside a function goes next. The
// rules to the arguments of the program's own calls are in callRules.
func (q *equations) entryRules(function flat.FuncID) {
	f := &q.program.Funcs[function]
	object := q.facts.ClosureObject(f.Closure)
	parameter := func(v flat.VarID) {
		q.link(caller, q.variable(v), automata.Clear, q.run(function), climbing)
		q.link(caller, q.variable(v), automata.Epsilon, q.callersOf(q.variable(v)), climbing)
		q.need(data, q.variable(v), unitState(q.program.Vars[v].Unit))
		q.link(unknown, q.variable(v), automata.Epsilon, q.incoming(object), climbing)
	}
	for i := range f.Arity {
		parameter(f.Params + i)
	}
	if f.Rest != flat.None {
		parameter(f.Rest)
		q.pass(write, q.variable(f.Rest), q.objects[q.facts.RestObject(function)])
	}
	for i, v := range q.facts.Captured[f.Closure] {
		q.link(data, q.capture(function, i), automata.Epsilon, q.variable(v), climbing)
	}
	q.link(caller, q.run(function), automata.Epsilon, q.callersOf(q.run(function)), climbing)
	q.needUnknownCallers(q.run(function), object, climbing)
	if q.running != nil {
		q.need(stale, q.run(function), q.running[f.Closure])
	}
	if f.Library && q.failure(function) != noState {
		// The real procedure may check its operands more than its model does.
		q.needParameters(jump, q.failure(function))
	}
	if f.Library && q.forced != nil {
		q.needParameters(stale, q.run(function))
	}
}

// variableRule passes a demand in the current function to a variable.
func (q *equations) variableRule(from state, v flat.VarID) {
	home := q.program.Vars[v].Func
	if home == q.function || home == flat.TopLevel {
		q.pass(data, from, q.variable(v))
		return
	}
	if i := slices.Index(q.captured(q.function), v); i >= 0 {
		q.pass(data, from, q.capture(q.function, i))
		return
	}
	q.link(data, from, automata.Epsilon, q.variable(v), up)
}

// variableState is a state of the current function that stands for a variable.
func (q *equations) variableState(v flat.VarID) state {
	if q.program.Vars[v].Func == q.function {
		return q.variable(v)
	}
	s := q.newState()
	q.variableRule(s, v)
	return s
}
