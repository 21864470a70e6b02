package scope

import (
	"slices"
	"sync"

	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
)

// A Program is what scopes are cut from. It is safe for concurrent use.
type Program struct {
	facts  *flow.Facts
	flat   *flat.Program
	states *demand.States
	// tables are made by the first pick that needs them.
	tables func() *tables
}

// New does no work yet.
func New(facts *flow.Facts, states *demand.States) *Program {
	return &Program{facts, facts.Program, states, sync.OnceValue(func() *tables { return newTables(facts, states) })}
}

// tables are the converses of what the flat program says.
type tables struct {
	// holders gives the expression that each is an operand of, or None.
	holders []flat.ExprID
	// reads lists the Refs of each variable, and makers the Lambdas of each closure.
	reads, makers digraph.Index[flat.ExprID]
	// calls lists each function's calls, its unknown code, and its ways to be resumed.
	calls digraph.Index[flat.ExprID]
	// writes marks the functions that store into an object or run unknown code.
	writes []bool
	// owners gives the function of each state up to the last that has one, or None.
	owners []flat.FuncID
}

func newTables(facts *flow.Facts, states *demand.States) *tables {
	p := facts.Program
	t := &tables{holders: p.Holders(), writes: make([]bool, len(p.Funcs))}
	var reads, makers, calls digraph.Entries[flat.ExprID]
	for id := range flat.ExprID(len(p.Exprs)) {
		switch e := &p.Exprs[id]; e.Op {
		case flat.Ref:
			reads.Add(e.Arg, id)
		case flat.Lambda:
			makers.Add(e.Arg, id)
		case flat.Call, flat.Opaque, flat.Continuation, flat.Raise:
			calls.Add(e.Func, id)
			t.writes[e.Func] = t.writes[e.Func] || facts.Is(id, flow.Unknown)
		case flat.Put:
			t.writes[e.Func] = true
		}
	}
	t.reads, t.makers, t.calls = reads.Index(len(p.Vars)), makers.Index(len(p.Closures)), calls.Index(len(p.Funcs))
	t.owners = slices.Repeat([]flat.FuncID{flat.None}, int(states.End))
	for function := range flat.FuncID(len(p.Funcs)) {
		for state, end := states.Range(function); state < end; state++ {
			t.owners[state] = function
		}
	}
	return t
}
