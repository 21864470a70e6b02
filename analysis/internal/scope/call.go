package scope

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// A Target is what a Call needs to know of a pick.
type Target struct {
	// Functions lists those that the copies of the target are in.
	Functions []flat.FuncID
	// Observed lists the copies, if the target is an expression that is seen as soon as
	// it has been evaluated. If it is empty, all of the call may matter.
	Observed []flat.ExprID
}

// A place says where a function's text is.
type place uint8

const (
	unplaced place = iota
	elsewhere
	// root is the procedure itself, inside is a lambda, loop or model in its text, and
	// around is a function whose text it is in.
	root
	inside
	around
)

// A Call is one call of a procedure, up to the last time that it evaluates a target.
type Call struct {
	*Program
	procedure Procedure
	units     []ir.Unit
	places    []place
	roots     []flat.FuncID
	target    Target
	runs
	order
	// crossing remembers crosses, as 1 for no and 2 for yes.
	crossing map[flat.FuncID]uint8
	escapes  *escapes
}

// Call is nil if some copy of the target is not in the procedure.
func (p *Program) Call(procedure Procedure, target Target, units []ir.Unit) *Call {
	c := &Call{Program: p, procedure: procedure, target: target, units: units, places: make([]place, len(p.flat.Funcs)), crossing: map[flat.FuncID]uint8{}}
	c.escapes = newEscapes(p, func(function flat.FuncID) bool { return c.place(function) == root })
	for _, function := range target.Functions {
		if !c.addRoot(function) {
			return nil
		}
	}
	c.runs = c.findRuns(nil, target.Functions)
	if len(target.Observed) == 0 || c.open && slices.ContainsFunc(target.Functions, c.crosses) {
		return c
	}
	// A continuation that is captured after the target comes back after it too. In
	// (begin (f x) (call/cc keep!) (set! x 1)) the set! cannot affect (f x).
	order := c.findOrder()
	if until := c.findRuns(order.precedes, target.Functions); !until.open {
		c.order, c.runs = order, until
	}
	return c
}

// Whole is the same call to its end.
func (c *Call) Whole() *Call {
	return c.Call(c.procedure, Target{Functions: c.target.Functions}, c.units)
}

// addRoot finds the copy of the procedure that a function is in.
func (c *Call) addRoot(function flat.FuncID) (found bool) {
	for function != flat.TopLevel && c.place(function) != root {
		function = c.parent(function)
	}
	if function == flat.TopLevel {
		return false
	}
	if closure := c.flat.Closures[c.flat.Funcs[function].Closure]; !slices.Contains(c.roots, function) {
		c.roots = append(c.roots, function)
		for outer := closure.Parent; ; outer = c.parent(outer) {
			if c.places[outer] = around; outer == flat.TopLevel {
				break
			}
		}
	}
	return true
}

func (c *Call) parent(function flat.FuncID) flat.FuncID {
	return c.flat.Closures[c.flat.Funcs[function].Closure].Parent
}

func (c *Call) place(function flat.FuncID) place {
	if c.places[function] == unplaced {
		c.places[function] = elsewhere
		if function == flat.TopLevel {
			return elsewhere
		}
		if outer := c.place(c.parent(function)); outer == root || outer == inside {
			c.places[function] = inside
		} else if c.isProcedure(c.flat.Funcs[function].Closure) {
			c.places[function] = root
		}
	}
	return c.places[function]
}

func (c *Call) isProcedure(id flat.ClosureID) bool {
	// Most closures are far from the procedure's text, and need no closer look.
	if unit := c.flat.Closures[id].Unit; unit != ir.NoUnit && !c.Holds(unit) {
		return false
	}
	procedure, _ := c.procedureOf(id, c.units)
	return procedure == c.procedure
}

// Holds reports whether a unit is in the procedure's text.
func (c *Call) Holds(unit ir.UnitID) bool {
	u, whole := &c.units[unit], &c.units[c.procedure.Unit]
	return u.File == whole.File && whole.Start <= u.Start && u.End <= whole.End
}

// crosses reports whether a function inside the procedure may be called by another
// call of it than the one that made it, as in continuation-passing style.
func (c *Call) crosses(function flat.FuncID) bool {
	if c.place(function) != inside {
		return false
	}
	if c.crossing[function] == 0 {
		c.crossing[function] = 1
		if c.crosses(c.parent(function)) || c.escapes.closure(c.flat.Funcs[function].Closure) {
			c.crossing[function] = 2
		}
	}
	return c.crossing[function] == 2
}

// Start adds to the start of a pick what the call itself needs. If a caller is seen to
// catch the call's errors, they decide whether the target is evaluated.
func (c *Call) Start(start *automata.Start) {
	start.Roots = append(start.Roots, automata.State(c.procedure.Unit))
	for _, function := range c.roots {
		if c.facts.Funcs[function]&flow.Watched != 0 {
			c.states.AddFailure(start, function)
		}
	}
}
