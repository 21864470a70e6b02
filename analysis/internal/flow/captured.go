package flow

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// findCaptured lists each closure's free variables, including those of the
// closures that it makes. A closure with too many, or with a Wide caller,
// carries none.
func (f *Facts) findCaptured() {
	p := f.Program
	f.Captured = make([][]flat.VarID, len(p.Closures))
	sharing := make([]bool, len(p.Closures))
	var makers digraph.Entries[flat.FuncID]
	type freeVariable struct {
		function flat.FuncID
		variable flat.VarID
	}
	var work []freeVariable
	for id := range flat.ExprID(len(p.Exprs)) {
		switch e := &p.Exprs[id]; {
		case e.Op == flat.Lambda:
			makers.Add(e.Arg, e.Func)
		case e.Op == flat.Ref && p.Vars[e.Arg].Func != flat.TopLevel && p.Vars[e.Arg].Func != e.Func:
			work = append(work, freeVariable{e.Func, e.Arg})
		case f.Is(id, Wide):
			for _, callee := range f.Callees.Of(id) {
				sharing[p.Funcs[callee].Closure] = true
			}
		}
	}
	madeIn := makers.Index(len(p.Closures))
	for ; len(work) > 0; work = work[1:] {
		free := work[0]
		closure := p.Funcs[free.function].Closure
		if closure == flat.None || p.Vars[free.variable].Func == free.function ||
			sharing[closure] || slices.Contains(f.Captured[closure], free.variable) {
			continue
		}
		if len(f.Captured[closure]) == flat.MaxCaptured {
			sharing[closure], f.Captured[closure] = true, nil
			continue
		}
		f.Captured[closure] = append(f.Captured[closure], free.variable)
		for _, maker := range madeIn.Of(closure) {
			work = append(work, freeVariable{maker, free.variable})
		}
	}
}
