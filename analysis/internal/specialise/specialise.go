// Package specialise turns the core language into a flat.Program.
//
// It is the paper's firstification (section 6), done by call site. Each call of
// a library procedure gets its own copy of the procedure's model. So does each
// call of a user's procedure that handles closures, cells or continuations, as
// far as a budget allows. Copies keep the units of their source, so a slice is
// the union over them.
package specialise

import (
	"context"
	"errors"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A frame is one copy of a clause's variables, and the context of that copy.
type frame struct {
	scope
	base  flat.VarID
	depth int32
}

// A scope is what a lambda is copied in.
type scope struct {
	parent *frame
	layout *layout
	group  *group
	models *activeModel
}

// A group holds the copies of mutually recursive procedures made for one call.
// With no closures it stands for the copies that all other calls share.
type group struct {
	component int32
	closures  map[flat.VarID]flat.ClosureID
	outer     *group
}

// A job is a clause whose body is still to be copied. Queueing them keeps each
// function's expressions together, and the stack short however deep calls go.
type job struct {
	function flat.FuncID
	clause   *ir.Node
	scope    scope
	owner    ir.UnitID
}

type specialiser struct {
	source *ir.Program
	out    *flat.Program
	jobs   []job
	// shared gives the closure that all uncopied uses of a variable share.
	shared   map[flat.VarID]flat.ClosureID
	fields   map[any]flat.Selector
	builtins builtins
	notes    []ir.Note
	noted    map[ir.UnitID]bool
	// constants gives the first copy of each; it is nil if nothing could change one.
	constants map[*ir.Node]flat.ExprID

	function flat.FuncID
	frame    *frame
	// stack holds the operands of the expressions being built.
	stack      []flat.ExprID
	narrowings []narrowing
}

// ErrTooLarge reports a program with more expressions than were allowed.
var ErrTooLarge = errors.New("the specialised program is too large")

// Program specialises a program, and notes the calls that it could not understand.
func Program(ctx context.Context, source *ir.Program, maxExprs int) (*flat.Program, []ir.Note, error) {
	l := newLayout(source.Forms, source.Variables)
	planner := newPlanner(source, l)
	s := &specialiser{
		source: source,
		out:    &flat.Program{Funcs: []flat.Func{{Closure: flat.None, Rest: flat.None}}},
		shared: make(map[flat.VarID]flat.ClosureID, len(l.procedures)), fields: builtinFields(), builtins: planner.builtins, noted: map[ir.UnitID]bool{},
	}
	nodes, limited := planner.decide()
	s.out.Limited, s.out.Needs = limited, planner.needs
	if planner.mutates {
		s.constants, s.out.Originals = map[*ir.Node]flat.ExprID{}, map[flat.ExprID]flat.ExprID{}
	}
	s.out.Reserve(min(nodes, maxExprs))

	s.frame = s.newFrame(scope{layout: l}, nil)
	for _, form := range source.Forms {
		s.out.Forms = append(s.out.Forms, s.expr(form, ir.NoUnit))
	}
	for _, v := range openVariables(source, planner) {
		s.out.Open = append(s.out.Open, s.reference(v, flat.Expr{}, false))
	}
	s.out.Funcs[flat.TopLevel].Body = s.add(flat.Expr{Op: flat.Seq})

	fits := func() bool { return len(s.out.Exprs)+len(s.jobs) <= maxExprs }
	for len(s.jobs) > 0 && fits() {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		next := s.jobs[len(s.jobs)-1]
		s.jobs = s.jobs[:len(s.jobs)-1]
		s.copyClause(next)
	}
	if !fits() {
		return nil, nil, ErrTooLarge
	}
	if source.Labels != nil {
		number(s.out, source.Labels)
	}
	s.out.Needs = append(s.out.Needs, source.Needs...)
	return s.out, s.notes, nil
}

// number turns the labels that were copied from nodes into the numbers of units.
func number(p *flat.Program, labels []ir.UnitID) {
	for i := range p.Exprs {
		e := &p.Exprs[i]
		e.Unit, e.Site = labels[e.Unit], labels[e.Site]
	}
	for i := range p.Vars {
		p.Vars[i].Unit = labels[p.Vars[i].Unit]
	}
	for i := range p.Closures {
		c := &p.Closures[i]
		c.Name, c.Unit = labels[c.Name], labels[c.Unit]
	}
	for i, need := range p.Needs {
		p.Needs[i] = ir.Need{From: labels[need.From], To: labels[need.To]}
	}
}

func (s *specialiser) newFrame(in scope, clause *ir.Node) *frame {
	f := &frame{scope: in, base: flat.VarID(len(s.out.Vars))}
	if clause != nil {
		f.depth = 1
		if in.parent != nil {
			f.depth += in.parent.depth
		}
	}
	for _, v := range in.layout.variablesOf(clause) {
		s.out.Vars = digraph.Append(s.out.Vars, flat.Var{Func: s.function, Unit: v.Unit, Assigned: v.Assigned})
	}
	return f
}

func (s *specialiser) copyClause(j job) {
	s.function = j.function
	s.frame = s.newFrame(j.scope, j.clause)
	first := flat.ExprID(len(s.out.Exprs))
	body := s.expr(j.clause.Kids[0], j.owner)
	f := &s.out.Funcs[j.function]
	f.Params, f.First, f.Body = s.frame.base, first, body
	if j.clause.Var != nil {
		f.Rest = f.Params + f.Arity
	}
}

// closure queues a copy of each clause.
func (s *specialiser) closure(clauses []*ir.Node, in scope, owner ir.UnitID) flat.ClosureID {
	id := flat.ClosureID(len(s.out.Closures))
	s.out.Closures = digraph.Append(s.out.Closures, flat.Closure{First: flat.FuncID(len(s.out.Funcs)), Count: int32(len(clauses))})
	for _, clause := range clauses {
		s.jobs = digraph.Append(s.jobs, job{flat.FuncID(len(s.out.Funcs)), clause, in, owner})
		s.out.Funcs = digraph.Append(s.out.Funcs, flat.Func{
			Closure: id, Arity: int32(len(clause.Vars)), Rest: flat.None, Library: in.layout.library,
		})
	}
	return id
}

// inner is the scope of a lambda that is written in a frame's clause.
func (f *frame) inner() scope {
	in := f.scope
	in.parent = f
	return in
}

func (s *specialiser) variable(v *ir.Var) (id flat.VarID, home *frame) {
	place := &s.frame.layout.places[v.ID]
	for home = s.frame; home.depth > place.depth; {
		home = home.parent
	}
	return home.base + place.slot, home
}

// reference completes e as a read of a variable, or as the procedure it names.
func (s *specialiser) reference(v *ir.Var, e flat.Expr, called bool) flat.ExprID {
	id, home := s.variable(v)
	e.Op, e.Arg = flat.Ref, id
	if known := s.frame.layout.held(v); known != nil {
		e.Op, e.Arg = flat.Lambda, s.procedure(known, id, home, s.groupFor(known, called))
	}
	return s.add(e)
}

// groupFor is the group whose copy of a procedure a use refers to, or nil.
func (s *specialiser) groupFor(known *procedure, called bool) *group {
	if !known.copied {
		return nil
	}
	for g := s.frame.group; g != nil; g = g.outer {
		if g.component == known.component {
			if g.closures == nil {
				return nil
			}
			return g
		}
	}
	if !called {
		return nil
	}
	return &group{known.component, map[flat.VarID]flat.ClosureID{}, s.frame.group}
}

func (s *specialiser) procedure(known *procedure, id flat.VarID, home *frame, g *group) flat.ClosureID {
	closures := s.shared
	if g != nil {
		closures = g.closures
	}
	if closure, made := closures[id]; made {
		return closure
	}
	in := home.inner()
	if g != nil {
		in.group = g
	} else if known.copied {
		in.group = &group{component: known.component, outer: in.group}
	}
	owner := known.site
	if in.layout.library {
		owner = home.models.site
	}
	closure := s.closure(known.lambda.Kids, in, owner)
	closures[id] = closure
	made := &s.out.Closures[closure]
	made.Name, made.Unit = known.variable.Unit, known.site
	for f := range made.Count {
		s.out.Funcs[made.First+f].Command = isCommand(known.variable.Name)
	}
	return closure
}

func (s *specialiser) add(e flat.Expr, operands ...flat.ExprID) flat.ExprID {
	e.Func = s.function
	return s.out.Add(e, operands, nil)
}

// temporary binds a value to a new variable, and gives the binding and a way to read it.
func (s *specialiser) temporary(value flat.ExprID, site ir.UnitID) (binding flat.ExprID, read flat.Expr) {
	id := flat.VarID(len(s.out.Vars))
	s.out.Vars = append(s.out.Vars, flat.Var{Func: s.function})
	return s.add(flat.Expr{Op: flat.Define, Site: site, Arg: id}, value), flat.Expr{Op: flat.Ref, Site: site, Arg: id}
}
