package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// staleReads keeps a slice from crashing on values that are out of date.
//
// Text that stays for one call also runs in calls that do not need it. A read
// there would get a cell's old value, and no hole, if the cell's writes were
// dimmed. So when a read stays and the allocation of a cell it may see stays
// too, the cell's writes must run. "Both" is not a path, so these rules use gates.
//
// Likewise a hole in a test there would skip a jump, and run the code after it.
// So when a call/cc or a handler stays, every call of it must make its jumps. And
// a hole is one value, so what receives several must always get the real ones.
type staleReads struct {
	*equations
	// running gives the state for "this closure may be called in the slice".
	running   []state
	executing map[[2]state]state
	seen      map[cell]state
	// deep gives the state for "all that this object holds is read".
	deep     map[inclusion.Object]state
	deepWork []inclusion.Object
	deepFan  inclusion.Fan
	fans     map[flat.Selector]*inclusion.Fan
}

func (q *equations) staleReadRules() {
	s := &staleReads{
		equations: q, running: make([]state, len(q.program.Closures)), executing: map[[2]state]state{},
		seen: map[cell]state{}, deep: map[inclusion.Object]state{}, fans: map[flat.Selector]*inclusion.Fan{},
	}
	s.deepFan = inclusion.Fan{NewVertex: q.newShared, Link: q.need, LinkObject: s.linkDeep}
	changesData := false
	for selector := range q.program.Selectors() {
		changesData = changesData || q.facts.Written(selector) && !q.program.Hidden(selector)
	}
	for id := range flat.ExprID(len(q.program.Exprs)) {
		switch e, operands := &q.program.Exprs[id], q.program.Operands(id); {
		case e.Op == flat.Ref && q.variableCells[e.Arg] != noState:
			q.need(s.both(s.executes(id), s.runs(q.program.Vars[e.Arg].Func)), q.variableCells[e.Arg])
		case e.Op == flat.Get && !s.isUnusedResult(id):
			for selector := range flat.Selector(e.Arg).Read() {
				if q.facts.Written(selector) {
					s.fan(selector).LinkSet(s.executes(id), q.facts.Values(operands[0]))
				}
			}
		case e.Op == flat.Call && e.Flags&flat.Spread != 0 && changesData:
			s.deepFan.LinkSet(s.executes(id), q.facts.Values(operands[len(operands)-1]))
		case e.Op == flat.CallCC || e.Op == flat.Try:
			q.needRun(s.executes(id), operands[0], up)
		case e.Op == flat.Receive:
			q.link(s.executes(id), automata.Clear, q.value(operands[0]), up)
		case e.Op == flat.Prim && e.Flags&flat.Deep != 0 && changesData:
			for _, operand := range operands {
				s.deepFan.LinkSet(s.executes(id), q.facts.Values(operand))
			}
		}
	}
	s.finishDeep()
	s.runningRules()
}

// isUnusedResult reports whether an expression only gives a model its result, and
// no caller uses that: the old value of a parameter that is being set, say.
func (s *staleReads) isUnusedResult(id flat.ExprID) bool {
	function := s.program.Exprs[id].Func
	f := &s.program.Funcs[function]
	isResult := id == f.Body || id == f.Body-1 && s.program.Exprs[f.Body].Op == flat.Seq
	return f.Library && isResult && s.facts.Objects[s.facts.ClosureObject(f.Closure)].Escape == 0 &&
		!slices.ContainsFunc(s.facts.Callers.Of(function), func(call flat.ExprID) bool { return !s.facts.Is(call, flow.Statement) })
}

// both is a state that is reached when a and b are.
func (s *staleReads) both(a, b state) state {
	switch {
	case a == s.always || a == b:
		return b
	case b == s.always:
		return a
	}
	both, known := s.executing[[2]state{a, b}]
	if !known {
		both = s.newShared()
		s.executing[[2]state{a, b}] = both
		s.link(a, automata.Gate(b), both, within)
		s.link(b, automata.Gate(a), both, within)
	}
	return both
}

// runs is the state for "this function may run in the slice".
func (s *staleReads) runs(function flat.FuncID) state {
	// A model runs whenever the call that it was copied for does.
	for s.program.Funcs[function].Library {
		function = s.program.Exprs[s.facts.Objects[s.facts.ClosureObject(s.program.Funcs[function].Closure)].Site].Func
	}
	if function == flat.TopLevel {
		return s.always
	}
	closure := s.program.Funcs[function].Closure
	if s.running[closure] == noState {
		s.running[closure] = s.newShared()
	}
	return s.running[closure]
}

// executes is the state for "this expression may be evaluated in the slice".
func (s *staleReads) executes(id flat.ExprID) state {
	e := &s.program.Exprs[id]
	if e.Site == ir.NoUnit {
		return s.runs(e.Func)
	}
	return s.both(state(e.Site), s.runs(e.Func))
}

func (s *staleReads) runningRules() {
	if len(s.executing) == 0 {
		return
	}
	for id := range flat.ExprID(len(s.program.Exprs)) {
		e := &s.program.Exprs[id]
		if e.Op != flat.Lambda || e.Site == ir.NoUnit || e.Flags&flat.Inert != 0 {
			continue
		}
		if first := s.program.Closures[e.Arg].First; s.program.Closures[e.Arg].Count > 0 && !s.program.Funcs[first].Library {
			s.need(s.executes(id), s.runs(first))
		}
	}
	for function, f := range s.program.Funcs {
		if f.Closure != flat.None && !f.Library {
			s.need(s.run(flat.FuncID(function)), s.running[f.Closure])
		}
	}
}

func (s *staleReads) fan(selector flat.Selector) *inclusion.Fan {
	if s.fans[selector] == nil {
		s.fans[selector] = &inclusion.Fan{NewVertex: s.newShared, Link: s.need, LinkObject: func(from state, object inclusion.Object) {
			s.need(from, s.sees(cell{object, selector}))
		}}
	}
	return s.fans[selector]
}

// sees is the state for "a read that stays may see this cell", or noState.
func (s *staleReads) sees(c cell) state {
	site := s.facts.Objects[c.object].Site
	if s.cells[c] == noState || site == flat.None {
		return noState
	}
	if s.seen[c] == noState {
		s.seen[c] = s.newShared()
		allocated := s.always
		if o := &s.facts.Objects[c.object]; !o.Global && !o.Shared {
			allocated = s.executes(site)
		}
		s.need(s.both(s.seen[c], allocated), s.cells[c])
	}
	return s.seen[c]
}

func (s *staleReads) linkDeep(from state, object inclusion.Object) {
	if flow.IsWorld(object) || flow.IsAtom(object) || s.facts.Objects[object].Kinds == ir.Procedure {
		return
	}
	if s.deep[object] == noState {
		s.deep[object] = s.newShared()
		s.deepWork = append(s.deepWork, object)
	}
	s.need(from, s.deep[object])
}

func (s *staleReads) finishDeep() {
	for len(s.deepWork) > 0 {
		object := s.deepWork[len(s.deepWork)-1]
		s.deepWork = s.deepWork[:len(s.deepWork)-1]
		for _, selector := range s.cellsOf[object] {
			if !s.program.Hidden(selector) {
				s.need(s.deep[object], s.sees(cell{object, selector}))
			}
		}
		for selector, contents := range s.facts.Parts(object) {
			if !s.program.Hidden(selector) {
				s.deepFan.LinkSet(s.deep[object], contents)
			}
		}
	}
}
