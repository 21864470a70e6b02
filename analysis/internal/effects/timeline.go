package effects

import (
	"math"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// A Time counts the steps of a run, as if each conditional took both arms in turn.
type Time = int32

// Never is later than the end of the run.
const Never Time = math.MaxInt32

// An Interval holds every time at which something may happen.
type Interval struct{ From, To Time }

var always = Interval{0, Never}

// A Timeline is a happens-before order on a whole run.
//
// The top level runs once, and so does a function whose only call is in such code. Their
// operations get times in turn; those whose order Scheme leaves open share one. Any
// other function gets the interval from its first call to its last.
type Timeline struct {
	program *flat.Program
	// functions gives each function's interval, and once marks those that run once.
	functions []Interval
	once      []bool
	// reached marks those that some run may call.
	reached []bool
	// times gives the intervals of the expressions of those.
	times []Interval
	// sure marks the writes that every run has made by the time that it is past them.
	sure map[flat.ExprID]bool
	// Events lists, in order, the calls, writes and unknown code that run once.
	Events []flat.ExprID
}

// Of gives the times at which an expression's own operation may happen.
func (t *Timeline) Of(id flat.ExprID) Interval {
	if function := t.program.Exprs[id].Func; !t.once[function] {
		return t.functions[function]
	}
	return t.times[id]
}

// Function gives a function's interval, and reports whether it runs at most once.
func (t *Timeline) Function(function flat.FuncID) (_ Interval, once bool) {
	return t.functions[function], t.once[function]
}

// A timing makes a Timeline.
type timing struct {
	*analysis
	t     *Timeline
	clock Time
	// frozen stops the clock, and timeless is set in code that may run at any time.
	frozen, timeless bool
}

func newTimeline(a *analysis) *Timeline {
	p := a.program
	t := &Timeline{
		program: p, functions: slices.Repeat([]Interval{{-1, -1}}, len(p.Funcs)), once: make([]bool, len(p.Funcs)),
		times: make([]Interval, len(p.Exprs)), sure: map[flat.ExprID]bool{},
	}
	w := &timing{analysis: a, t: t}
	t.functions[flat.TopLevel], t.once[flat.TopLevel] = always, true
	for _, form := range p.Forms {
		w.timeless = a.isElsewhere(form)
		w.visit(form, a.isCertain(form))
	}
	w.timeless = true
	for _, id := range p.Open {
		w.visit(id, false)
	}
	w.spread()
	t.Events = slices.DeleteFunc(t.Events, func(id flat.ExprID) bool { return t.times[id] == always })
	slices.SortStableFunc(t.Events, func(a, b flat.ExprID) int { return int(t.times[a].From - t.times[b].From) })
	return t
}

// isElsewhere reports whether a top-level form is another file's, or has no text. Its
// place among the forms does not say when it runs.
func (a *analysis) isElsewhere(form flat.ExprID) bool {
	site := a.program.Exprs[form].Site
	return site == ir.NoUnit || a.units[site].File != 0
}

// isCertain reports whether a top-level form runs if those before it end. One inside
// another form may not: it may be a branch of a cond-expand.
func (a *analysis) isCertain(form flat.ExprID) bool {
	unit := a.program.Exprs[form].Unit
	return unit != ir.NoUnit && a.units[unit].Parent == ir.NoUnit && a.units[unit].File == 0
}

func (w *timing) tick() Time {
	if !w.frozen {
		w.clock++
	}
	return w.clock
}

// visit times an expression. Sure says that it runs whenever the run gets past it.
func (w *timing) visit(id flat.ExprID, sure bool) {
	e, operands := &w.program.Exprs[id], w.program.Operands(id)
	mayLeave := e.Op == flat.Either || e.Op == flat.Try || e.Op == flat.CallCC || e.Op == flat.Opaque
	// An unknown form may put its parts in a procedure.
	timeless := w.timeless
	w.timeless = timeless || e.Op == flat.Opaque
	for at := 0; at < len(operands); {
		_, end := w.program.Unordered(id, at, w.units)
		w.visitUnordered(operands[at:end], sure && !mayLeave && (e.Op != flat.If || at == 0), e.Op == flat.Try)
		at = end
	}
	w.timeless = timeless
	from := w.tick()
	if e.Op == flat.Call && !w.timeless {
		w.visitCallee(id, sure)
	}
	if w.t.times[id] = (Interval{from, w.clock}); w.timeless {
		w.t.times[id] = always
	}
	switch e.Op {
	case flat.Set, flat.Put:
		w.t.sure[id] = sure && !w.timeless
		fallthrough
	case flat.Call, flat.Opaque:
		w.t.Events = append(w.t.Events, id)
	}
}

// visitUnordered puts inert operands last: they may be targets, which see what the others do.
func (w *timing) visitUnordered(operands []flat.ExprID, sure, interleaved bool) {
	active, frozen := 0, w.frozen
	for _, operand := range operands {
		if !w.program.IsInert(operand) {
			active++
		}
	}
	if active > 1 || interleaved {
		w.tick()
		w.frozen = true
	}
	for _, inert := range []bool{false, true} {
		for _, operand := range operands {
			if w.program.IsInert(operand) == inert {
				w.visit(operand, sure)
			}
		}
	}
	w.frozen = frozen
}

// visitCallee times a function in the place of its only call. A model may stand for a
// loop, and a handler may run many times, so neither runs once; but call/cc is exact.
func (w *timing) visitCallee(call flat.ExprID, sure bool) {
	callees, holder := w.Callees(call), w.holders[call]
	if len(callees) != 1 || w.flow.Is(call, flow.Unknown) || holder != flat.None && w.program.Exprs[holder].Op == flat.Try {
		return
	}
	function := callees[0]
	f := &w.program.Funcs[function]
	if len(w.flow.Callers.Of(function)) > 1 || w.flow.Objects[w.flow.ClosureObject(f.Closure)].Escape != 0 ||
		f.Library && w.program.Exprs[f.Body].Op != flat.CallCC {
		return
	}
	from := w.clock
	w.t.once[function] = true
	// The operator may be a continuation instead.
	w.visit(f.Body, sure && w.flow.Values(w.program.Operands(call)[0]).Len() == 1)
	w.t.functions[function] = Interval{from, w.clock}
}

// spread gives the other functions the times of the calls that lead to them.
func (w *timing) spread() {
	t, p := w.t, w.program
	type start struct {
		function flat.FuncID
		Interval
	}
	var starts []start
	for function := flat.TopLevel + 1; int(function) < len(p.Funcs); function++ {
		if w.flow.Objects[w.flow.ClosureObject(p.Funcs[function].Closure)].Escape != 0 {
			starts = append(starts, start{function, always})
		}
	}
	for _, call := range t.Events {
		for _, callee := range w.Callees(call) {
			starts = append(starts, start{callee, t.times[call]})
		}
	}
	slices.SortStableFunc(starts, func(a, b start) int { return int(a.From - b.From) })
	for _, s := range starts {
		w.reach(s.function, s.From, func(i *Interval) *Time { return &i.From })
	}
	for function := range flat.FuncID(len(p.Funcs)) {
		if p.Funcs[function].Defers && t.functions[function].From >= 0 {
			starts = append(starts, start{function, always})
		}
	}
	slices.SortStableFunc(starts, func(a, b start) int { return int(b.To - a.To) })
	for _, s := range starts {
		w.reach(s.function, s.To, func(i *Interval) *Time { return &i.To })
	}
	t.reached = make([]bool, len(t.functions))
	for function := range t.functions {
		if t.reached[function] = t.functions[function].From >= 0; !t.reached[function] {
			t.functions[function] = always
		}
	}
}

// reach sets one end of the interval of each function that another leads to, unless it is set.
func (w *timing) reach(first flat.FuncID, time Time, end func(*Interval) *Time) {
	for work := []flat.FuncID{first}; len(work) > 0; {
		function := work[len(work)-1]
		work = work[:len(work)-1]
		if known := end(&w.t.functions[function]); *known < 0 {
			*known = time
			for id := w.program.Funcs[function].First; id <= w.program.Funcs[function].Body; id++ {
				work = append(work, w.Callees(id)...)
			}
		}
	}
}

// visible keeps the writes to a place that may be the last before a read. Hides says
// which writes are certain to be to the very place that is read. It also gives the
// time of the last of those, or -1.
func (a *analysis) visible(writes []flat.ExprID, read flat.ExprID, hides func(flat.ExprID) bool) (kept []flat.ExprID, since Time) {
	t, since := a.Timeline, Time(-1)
	for _, write := range writes {
		if t != nil && t.sure[write] && !a.Dead(write) && t.Of(write).To < t.Of(read).From && hides(write) {
			since = max(since, t.Of(write).From)
		}
	}
	for _, write := range writes {
		switch {
		case a.Dead(write) || !a.flow.MayRun(a.program.Exprs[write].Func) && a.flow.MayRun(a.program.Exprs[read].Func):
		// A model's write may stand for one that is made later, through an alias.
		case t != nil && (t.Of(write).From > t.Of(read).To || t.Of(write).To < since && !a.inLibrary(write)):
		default:
			kept = append(kept, write)
		}
	}
	return kept, since
}
