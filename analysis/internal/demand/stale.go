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
// A read that runs in a call that does not need it would get a cell's old value,
// and no hole, if the cell's writes were dimmed. So when a read stays and the
// allocation of a cell it may see stays too, the cell's writes must run:
//
//	(define rows #f)
//	(define (width) (length rows))
//	(set! rows '(1)) (display (width))
//
// If that call of width stays at all, so does the set!, or length would get #f.
type staleReads struct {
	*equations
	// changesData reports that the program writes to something that deep readers see.
	changesData bool
	seen        map[cell]state
	// deep gives the state for "all that this object holds is read".
	deep     map[inclusion.Object]state
	deepWork []inclusion.Object
	deepFan  *fan
	fans     map[flat.Selector]*fan
}

func newStaleReads(q *equations) *staleReads {
	s := &staleReads{equations: q, seen: map[cell]state{}, deep: map[inclusion.Object]state{}, fans: map[flat.Selector]*fan{}}
	s.deepFan = q.newFan(stale, automata.Clear, s.linkDeep)
	for selector := range q.program.Selectors() {
		s.changesData = s.changesData || q.facts.Written(selector) && q.visible(selector)
	}
	return s
}

// readRules says which cells an expression may see.
func (s *staleReads) readRules(id flat.ExprID) {
	switch e, operands := &s.program.Exprs[id], s.program.Operands(id); {
	case s.Effects.Dead(id):
	case e.Op == flat.Ref && s.writesSeenBy(id) != noState:
		s.need(stale, s.seesAllocated(s.executes(id), s.runs(s.program.Vars[e.Arg].Func)), s.writesSeenBy(id))
	case e.Op == flat.Get && s.sources[id] != nil:
		for i, source := range s.Effects.Reads[id].Sources {
			if s.sources[id][i] != noState && !s.isUnusedResult(id) {
				s.need(stale, s.seesAllocated(s.executes(id), s.allocated(source.Object)), s.sources[id][i])
			}
		}
	case e.Op == flat.Get:
		for selector := range flat.Selector(e.Arg).Read() {
			if s.facts.Written(selector) && !s.isUnusedResult(id) {
				s.fan(selector).LinkSet(s.executes(id), s.facts.Values(operands[0]))
			}
		}
	case e.Op == flat.Call && e.Flags&flat.Spread != 0 && s.changesData:
		s.deepFan.LinkSet(s.executes(id), s.facts.Values(operands[len(operands)-1]))
	case e.Op == flat.Prim && e.Flags&flat.Deep != 0 && s.changesData:
		for _, operand := range operands {
			s.deepFan.LinkSet(s.executes(id), s.facts.Values(operand))
		}
	}
}

// isUnusedResult reports whether an expression only gives a model its result, and
// no caller uses that. Such a read may be stale, since nothing can crash on it.
func (s *staleReads) isUnusedResult(id flat.ExprID) bool {
	function := s.program.Exprs[id].Func
	f := &s.program.Funcs[function]
	isResult := id == f.Body || id == f.Body-1 && s.program.Exprs[f.Body].Op == flat.Seq
	return f.Library && isResult && s.facts.Objects[s.facts.ClosureObject(f.Closure)].Escape == 0 &&
		!slices.ContainsFunc(s.facts.Callers.Of(function), func(call flat.ExprID) bool { return !s.facts.Is(call, flow.Statement) })
}

func (s *staleReads) fan(selector flat.Selector) *fan {
	if s.fans[selector] == nil {
		s.fans[selector] = s.newFan(stale, automata.Clear, func(from state, object inclusion.Object) {
			s.need(stale, from, s.sees(cell{object, selector}))
		})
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
		s.need(stale, s.seesAllocated(s.seen[c], s.allocated(c.object)), s.cells[c])
	}
	return s.seen[c]
}

// allocated is the state for "the slice may make this object".
func (s *staleReads) allocated(object inclusion.Object) state {
	if o := &s.facts.Objects[object]; !o.Global && !o.Shared {
		return s.executes(o.Site)
	}
	return s.always
}

func (s *staleReads) linkDeep(from state, object inclusion.Object) {
	if flow.IsWorld(object) || flow.IsAtom(object) || s.facts.Objects[object].Kinds == ir.Procedure {
		return
	}
	if s.deep[object] == noState {
		s.deep[object] = s.newShared()
		s.deepWork = append(s.deepWork, object)
	}
	s.need(stale, from, s.deep[object])
}

// finish follows deep reads into all that the objects hold.
func (s *staleReads) finish() {
	for len(s.deepWork) > 0 {
		object := s.deepWork[len(s.deepWork)-1]
		s.deepWork = s.deepWork[:len(s.deepWork)-1]
		for _, selector := range s.cellsOf[object] {
			if s.visible(selector) {
				s.need(stale, s.deep[object], s.sees(cell{object, selector}))
			}
		}
		for selector, contents := range s.facts.Parts(object) {
			if s.visible(selector) {
				s.deepFan.LinkSet(s.deep[object], contents)
			}
		}
	}
}
