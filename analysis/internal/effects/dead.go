package effects

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// findDead marks the arms that their tests rule out, the copies of a dispatcher for
// messages that it never gets, and the procedures that only such code makes.
func (a *analysis) findDead() {
	p := a.program
	for id := flat.ExprID(len(p.Exprs)) - 1; id >= 0; id-- {
		if holder := a.holders[id]; holder != flat.None && a.Dead(holder) {
			a.kill(id)
		} else if operands := p.Operands(id); p.Exprs[id].Op == flat.If && !a.inLibrary(id) {
			if skipped := a.skippedArm(id); skipped != 0 && skipped < len(operands) {
				a.kill(operands[skipped])
			}
		}
	}
	if a.dead == nil && !slices.ContainsFunc(p.Funcs, func(f flat.Func) bool { return f.Message != flat.NoConstant }) {
		return
	}
	for function, live := range a.liveFunctions() {
		for id := p.Funcs[function].First; !live && id <= p.Funcs[function].Body; id++ {
			a.kill(id)
		}
	}
}

func (a *analysis) kill(id flat.ExprID) {
	if a.dead == nil {
		a.dead = make([]bool, len(a.program.Exprs))
	}
	a.dead[id] = true
}

// liveFunctions counts a procedure that is made as live even if nothing calls it, since
// it may be a target.
func (a *analysis) liveFunctions() []bool {
	p := a.program
	var makes digraph.Entries[flat.FuncID]
	for id := range flat.ExprID(len(p.Exprs)) {
		e := &p.Exprs[id]
		if e.Op != flat.Lambda || a.Dead(id) || p.Closures[e.Arg].Count == 0 {
			continue
		}
		closure := p.Closures[e.Arg]
		isDispatcher, called := p.Funcs[closure.First+closure.Count-1].Message != flat.NoConstant, false
		for function := closure.First; isDispatcher && function < closure.First+closure.Count; function++ {
			called = called || a.flow.MayRun(function)
		}
		for function := closure.First; function < closure.First+closure.Count; function++ {
			if !isDispatcher || a.flow.MayRun(function) || !called && function == closure.First {
				makes.Add(e.Func, function)
			}
		}
	}
	graph := makes.Index(len(p.Funcs))
	return digraph.Reachable(&graph, flat.TopLevel)
}
