// Package effects finds what a run can really do, which is less than the flow analysis
// allows: the arms that constants rule out, the order of events, and so the writes
// that each read can see.
//
// The flow analysis has one set of values for a variable, whenever it is read. In
//
//	(define x (expensive))
//	(set! x 1)
//	(define y x)
//	(set! x 2)
//
// y would need all three. Here it gets only the second: the third cannot run before the
// read (timeline.go), and the second is certain, and so hides the first (variable.go).
// These are reaching definitions, with strong updates where a place is known to be one
// location (field.go). Constants are traced backwards on demand (constant.go), and decide
// tests and keys (dead.go, key.go).
//
// Each search has a small budget, past which its answer is that of the flow analysis.
package effects

import (
	"sync"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// Facts are the results. They are safe for concurrent use.
type Facts struct {
	// Resumable reports that some call may return twice, so that any code may run before any other.
	Resumable bool
	// Timeline is nil if so, or if nothing has an effect.
	Timeline *Timeline
	// Reads has the Refs and Gets that see fewer writes than the flow analysis says.
	Reads map[flat.ExprID]Read
	// Keys gives the keys of each Keyed Seq that rules out some pair. Tags lists, for each
	// object that reaches such a Seq, those of the keys that its car may be.
	Keys map[flat.ExprID][]flat.Constant
	Tags map[inclusion.Object][]flat.Constant

	// dead is nil if nothing is.
	dead []bool
	// callees has the calls that run fewer functions than the flow analysis says.
	callees map[flat.ExprID][]flat.FuncID
	// analysis answers Entries, one question at a time.
	analysis *analysis
	tracing  sync.Mutex
}

// A Read says what a Ref or a Get may see.
type Read struct {
	// Initial reports that it may see the value that its variable or field was made with.
	Initial bool
	// Sources lists the writes: for a Get, those to each object apart.
	Sources []Source
}

// A Source is some writes to one variable, or to one field of one Object.
type Source struct {
	Object inclusion.Object
	Writes []flat.ExprID
}

// Dead reports whether an expression cannot run, since a test or a message rules it out.
func (f *Facts) Dead(id flat.ExprID) bool { return f.dead != nil && f.dead[id] }

type analysis struct {
	*Facts
	flow    *flow.Facts
	program *flat.Program
	units   []ir.Unit
	// holders gives the expression that each is an operand of, or None.
	holders []flat.ExprID
	// stores lists each variable's Define and Sets.
	stores digraph.Index[flat.ExprID]
	// puts lists the writes to each field, in groups that have the same objects.
	puts map[field][]*[]flat.ExprID
	// open marks the variables that code outside the file may assign.
	open map[flat.VarID]bool
	// searches reports that some list is searched for a constant key.
	searches bool
	tracer
}

type field struct {
	object   inclusion.Object
	selector flat.Selector
}

// Analyse runs the analysis.
func Analyse(facts *flow.Facts, units []ir.Unit) *Facts {
	a := &analysis{
		Facts: &Facts{Reads: map[flat.ExprID]Read{}, Keys: map[flat.ExprID][]flat.Constant{}, Tags: map[inclusion.Object][]flat.Constant{}},
		flow:  facts, program: facts.Program, units: units, holders: facts.Program.Holders(), open: map[flat.VarID]bool{},
	}
	a.analysis = a
	hasEffects := a.indexStores()
	a.findDead()
	a.findKeys()
	if hasEffects {
		if a.Resumable {
			a.findVariableReads()
		} else {
			a.findOrder()
		}
		a.findFieldReads()
	}
	a.tracer = tracer{}
	return a.Facts
}

// indexStores reports whether the order of anything can matter.
func (a *analysis) indexStores() (hasEffects bool) {
	p := a.program
	type access struct {
		objects  *inclusion.Set
		selector flat.Selector
	}
	var stores digraph.Entries[flat.ExprID]
	groups := map[access]*[]flat.ExprID{}
	a.puts, a.Resumable = map[field][]*[]flat.ExprID{}, p.Worst && len(a.flow.UnknownCode) > 0
	for id := range flat.ExprID(len(p.Exprs)) {
		e := &p.Exprs[id]
		hasEffects = hasEffects || e.Op == flat.Set || e.Op == flat.Put || a.flow.Is(id, flow.Jumps|flow.Unknown)
		switch e.Op {
		case flat.Define, flat.Set:
			stores.Add(e.Arg, id)
		case flat.Opaque:
			a.Resumable = a.Resumable || a.flow.Is(id, flow.Jumps)
		case flat.Continuation:
			k, _ := a.flow.Allocated(id)
			a.Resumable = a.Resumable || a.flow.Objects[k].Reentrant
		case flat.Put:
			key := access{a.flow.Values(p.Operands(id)[0]), flat.Selector(e.Arg)}
			if groups[key] == nil {
				groups[key] = a.newGroup(key.objects, key.selector)
			}
			*groups[key] = append(*groups[key], id)
		}
	}
	a.stores = stores.Index(len(p.Vars))
	for _, id := range p.Open {
		if e := &p.Exprs[id]; e.Op == flat.Ref {
			a.open[e.Arg] = true
		}
	}
	return hasEffects
}

func (a *analysis) newGroup(objects *inclusion.Set, selector flat.Selector) *[]flat.ExprID {
	group := new([]flat.ExprID)
	for object := range objects.All() {
		if o := &a.flow.Objects[object]; o.Escape == 0 && o.Site != flat.None && o.Supports(selector) {
			for s := range selector.Written() {
				a.puts[field{object, s}] = append(a.puts[field{object, s}], group)
			}
		}
	}
	return group
}

// maker is the Make of an object all of whose parts and writes are in sight, or None.
func (a *analysis) maker(object inclusion.Object) flat.ExprID {
	o := &a.flow.Objects[object]
	if o.Site == flat.None || o.Escape != 0 || o.IsTree() || o.Truncated || a.program.Exprs[o.Site].Op != flat.Make {
		return flat.None
	}
	if made, _ := a.flow.Allocated(o.Site); made != object || a.program.Exprs[o.Site].Flags&flat.Cyclic != 0 {
		return flat.None
	}
	return o.Site
}

func (a *analysis) inLibrary(id flat.ExprID) bool {
	return a.program.Funcs[a.program.Exprs[id].Func].Library
}
