package flow

import (
	"context"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// Traits are what the analysis found out about an expression.
type Traits uint32

const (
	// Unknown marks an Opaque, and a Call that may run unknown code.
	Unknown Traits = 1 << iota
	// Effectful marks unknown code that is there for an effect.
	Effectful
	// Shares marks unknown code that is handed something that other code made.
	Shares
	// Mutates marks unknown code that may change the objects that it reaches.
	Mutates
	// Ambient marks unknown code that may change state which it is not given. All
	// unknown code may read that.
	Ambient
	// Roams marks unknown code that may look up any object that other such code changed.
	Roams
	// Addresses marks unknown code that is given no object but a string, which may
	// name something outside the program, such as a file.
	Addresses
	// Prints marks unknown code that may print.
	Prints
	// Jumps marks what may decide whether the code after it runs.
	Jumps
	// Fails marks what may raise something that a handler catches.
	Fails
	// Miscalls marks a Call whose operator may not take its arguments.
	Miscalls
	// Wide marks a Call with too many callees to summarise one by one.
	Wide
	// Discarded marks an expression whose value may go unused.
	Discarded
	// Statement marks an expression whose value is never used.
	Statement
	// Operator marks the operator of a Call.
	Operator
	// Miscounts marks an expression that may have several values, or none, where one is wanted.
	Miscounts

	// unread marks the value of a top-level variable that nothing reads.
	unread
	// passedIn marks the Call of a procedure that unknown code passed as an argument.
	passedIn
	// leaves marks unknown code that may itself jump.
	leaves
)

// FuncTraits are what the analysis found out about a function.
type FuncTraits uint8

const (
	// HasJumps marks a function with an expression that Jumps.
	HasJumps FuncTraits = 1 << iota
	// Guarded marks a function that may run under a handler.
	Guarded
	// Watched marks a function that a handler is seen to be around. The others that
	// are Guarded are only within the reach of unknown code.
	Watched
	// HasFailures marks a guarded function with an expression that Fails.
	HasFailures
)

// Facts are the results of the analysis.
type Facts struct {
	Program *flat.Program
	Objects []Object
	Traits  []Traits
	Funcs   []FuncTraits
	// Callees lists the functions that each Call may run, and Callers the converse.
	Callees, Callers digraph.Index[int32]
	// Throws lists, for each continuation object, the Calls that may invoke it.
	Throws digraph.Index[flat.ExprID]
	// UnknownCode lists the expressions that are Unknown.
	UnknownCode []flat.ExprID
	// Groups sorts the unknown code, and Reachers lists the groups that can get at each object.
	Groups   []Group
	Reachers digraph.Index[GroupID]
	// Captured lists the free variables that each closure carries. Any others
	// are shared by all its instances.
	Captured [][]flat.VarID
	// Limited reports that large sets were merged to stay within the budget.
	Limited bool

	solver *inclusion.Solver
	// values and variables give the node of each expression and variable.
	values, variables []inclusion.Node
	// allocated gives the object that an expression makes, or 0.
	allocated []inclusion.Object
	closures  []inclusion.Object
	rests     map[flat.FuncID]inclusion.Object
	groups    map[flat.ExprID]GroupID
	// written says which selectors some Put writes.
	written []bool
}

// budget bounds the objects that one value can be. Of the real programs that
// were measured, only those of about 10,000 lines pass it. The free part is what
// 20,000 lines of generated higher-order code need.
var budget = inclusion.Budget{FreeSize: 16_384, FreeWork: 20, Size: 4096, Work: 300_000, LeastSize: 192}

// Analyse runs the analysis.
func Analyse(ctx context.Context, program *flat.Program) (*Facts, error) {
	c := newConstraints(program)
	for again := true; again; {
		if err := c.solver.Solve(ctx); err != nil {
			return nil, err
		}
		c.indexCalls()
		c.findEffectful()
		assigned, truncated := c.assignMentioned(), c.truncate()
		again = assigned || truncated
	}
	f := c.Facts
	f.Limited = c.solver.Limited()
	f.solver = c.solver.Solution()
	f.findGroups(f.solver.Set(c.raised))
	c.findMiscounts()
	f.findCaptured()
	f.findJumps()
	f.findFailures()
	return f, nil
}

// Values is the set of objects that an expression may have as its value.
func (f *Facts) Values(e flat.ExprID) *inclusion.Set { return f.solver.Set(f.values[e]) }

// VariableValues is the set of objects that a variable may hold.
func (f *Facts) VariableValues(v flat.VarID) *inclusion.Set { return f.solver.Set(f.variables[v]) }

// Allocated is the object that an expression makes, if it makes one.
func (f *Facts) Allocated(e flat.ExprID) (object inclusion.Object, makes bool) {
	return f.allocated[e], f.allocated[e] != 0
}

// ClosureObject is the object of a closure.
func (f *Facts) ClosureObject(c flat.ClosureID) inclusion.Object { return f.closures[c] }

// RestObject is the object of a function's rest list.
func (f *Facts) RestObject(function flat.FuncID) inclusion.Object { return f.rests[function] }

// IsRestList reports whether an object is the rest list of some function.
func (f *Facts) IsRestList(object inclusion.Object) bool {
	site := f.Objects[object].Site
	return site != flat.None && f.rests[f.Program.Exprs[site].Func] == object
}

// MayRun reports whether a function is the top level, or has any caller.
func (f *Facts) MayRun(function flat.FuncID) bool {
	return function == flat.TopLevel || len(f.Callers.Of(function)) > 0 || f.Objects[f.closures[f.Program.Funcs[function].Closure]].Escape != 0
}

// Written reports whether anything writes to a selector.
func (f *Facts) Written(selector flat.Selector) bool { return f.written[selector] }

// Is reports whether an expression has any of the traits.
func (f *Facts) Is(e flat.ExprID, traits Traits) bool { return f.Traits[e]&traits != 0 }

// Kinds is the kinds of the objects in a set.
func (f *Facts) Kinds(set *inclusion.Set) (kinds ir.Types) {
	for object := range set.All() {
		if kinds |= f.Objects[object].Kinds; kinds == ir.Anything {
			break
		}
	}
	return kinds
}
