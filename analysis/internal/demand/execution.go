package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// execution says which text may run in a slice. Text that stays for one call also
// runs in calls that do not need it, and there it must not go wrong. In
//
//	(define (first-of box) (car (car box)))
//	(define a (list (list 1))) (define b (list (list 2) 3))
//	(set-car! b '(4))
//	(first-of a) (first-of b)
//
// no demand from (first-of a) reaches b's write. If b is a hole, that is right. But if b
// stays for another reason, a call that stays would read a value that is out of date, and
// may fail on it. So the write must stay when both the read and the allocation do.
type execution struct {
	// running gives the state for "this closure may be called in the slice". It
	// is nil if no rule asks that of any.
	running      []state
	conjunctions map[[2]state]state
}

// executionRules gives text that stays what it needs in every call that runs it.
//
// A hole in a test would skip a jump, and run the code after it, so every call of a
// call/cc or a handler must make its jumps. With a hole for empty?, this would fail on '():
//
//	(define (head l empty?) (call/cc (lambda (k) (if empty? (k 0)) (car l))))
//
// A hole is one value, so what receives several must get the real ones: (define-values (a b) □)
// would fail. And a read must not see a stale cell.
func (q *equations) executionRules() {
	q.conjunctions = map[[2]state]state{}
	reads := newStaleReads(q)
	for id := range flat.ExprID(len(q.program.Exprs)) {
		switch q.program.Exprs[id].Op {
		case flat.CallCC, flat.Try:
			q.needRun(stale, q.executes(id), q.program.Operands(id)[0], up)
		case flat.Receive:
			q.link(stale, q.executes(id), automata.Clear, q.value(q.program.Operands(id)[0]), up)
		case flat.Ref, flat.Get, flat.Call, flat.Prim:
			reads.readRules(id)
		}
	}
	reads.finish()
	if q.running != nil {
		q.runningRules()
	}
}

// both is a state that is reached when a and b are. Edges can only say "or", so each of the
// two gets a gate that waits for the other.
func (q *equations) both(a, b state) state { return q.conjoin(a, automata.Gate(b.index), b) }

// seesAllocated is both, for a read and the allocation of what it reads.
func (q *equations) seesAllocated(read, allocation state) state {
	return q.conjoin(read, automata.Gate(allocation.index).Reading(), allocation)
}

func (q *equations) conjoin(a state, gate automata.Label, b state) state {
	switch {
	case a == q.always || a == b:
		return b
	case b == q.always:
		return a
	}
	both, known := q.conjunctions[[2]state{a, b}]
	if !known {
		both = q.newShared()
		q.conjunctions[[2]state{a, b}] = both
		q.link(stale, a, gate, both, within)
		q.link(stale, b, automata.Gate(a.index), both, within)
	}
	return both
}

// runs is the state for "this function may run in the slice".
func (q *equations) runs(function flat.FuncID) state {
	// A model runs whenever the call that it was copied for does.
	for q.program.Funcs[function].Library {
		function = q.program.Exprs[q.facts.Objects[q.facts.ClosureObject(q.program.Funcs[function].Closure)].Site].Func
	}
	if function == flat.TopLevel {
		return q.always
	}
	if q.running == nil {
		q.running = make([]state, len(q.program.Closures))
	}
	closure := q.program.Funcs[function].Closure
	if q.running[closure] == noState {
		q.running[closure] = q.newShared()
	}
	return q.running[closure]
}

// executes is the state for "this expression may be evaluated in the slice".
func (q *equations) executes(id flat.ExprID) state {
	e := &q.program.Exprs[id]
	if e.Site == ir.NoUnit {
		return q.runs(e.Func)
	}
	return q.both(unitState(e.Site), q.runs(e.Func))
}

// runningRules lets a closure run wherever it is made. So does a demand on its
// run state: that rule is in entryRules.
func (q *equations) runningRules() {
	for id := range flat.ExprID(len(q.program.Exprs)) {
		e := &q.program.Exprs[id]
		if e.Op != flat.Lambda || e.Site == ir.NoUnit || e.Flags&flat.Inert != 0 {
			continue
		}
		if closure := q.program.Closures[e.Arg]; closure.Count > 0 && !q.program.Funcs[closure.First].Library {
			q.need(stale, q.executes(id), q.runs(closure.First))
		}
	}
}
