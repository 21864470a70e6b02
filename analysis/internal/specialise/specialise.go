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
	function flat.FuncID
	base     flat.VarID
	depth    int32
}

// A scope is what a lambda is copied in.
type scope struct {
	parent *frame
	layout *layout
	group  *group
	models *activeModel
	// forMessage marks the text of a copy for one message.
	forMessage bool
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
	source   *ir.Program
	out      *flat.Program
	maxExprs int
	jobs     []job
	closures map[procedureCopy]flat.ClosureID
	groups   groupNumber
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
	// search is set from the start of a search's arm until its entry is reached.
	search *search
	// inTable reports that a large constant is being built.
	inTable bool

	symbols map[string]flat.Constant
	// sent holds the symbols that are operands of the program's own calls.
	sent map[string]bool
	// message is that of the clause being copied.
	message message
}

// ErrTooLarge reports a program with more expressions than were allowed.
var ErrTooLarge = errors.New("the specialised program is too large")

// Program specialises a program, and notes the calls that it could not understand.
func Program(ctx context.Context, source *ir.Program, maxExprs int) (*flat.Program, []ir.Note, error) {
	planner := newPlanner(source)
	s := newSpecialiser(planner, maxExprs)
	for _, form := range source.Forms {
		s.out.Forms = append(s.out.Forms, s.expr(form, ir.NoUnit))
	}
	for _, v := range openVariables(source, planner) {
		s.out.Open = append(s.out.Open, s.reference(v, flat.Expr{}, false))
	}
	s.out.Funcs[flat.TopLevel].Body = s.add(flat.Expr{Op: flat.Seq})

	for len(s.jobs) > 0 && !s.tooLarge() {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		next := s.jobs[len(s.jobs)-1]
		s.jobs = s.jobs[:len(s.jobs)-1]
		s.copyClause(next)
	}
	if s.tooLarge() {
		return nil, nil, ErrTooLarge
	}
	if source.Labels != nil {
		number(s.out, source.Labels)
	}
	s.out.Needs = append(s.out.Needs, source.Needs...)
	return s.out, s.notes, nil
}

// newSpecialiser has the planner decide, and stands at the start of the top level.
func newSpecialiser(planner *planner, maxExprs int) *specialiser {
	nodes, limited := planner.decide()
	s := &specialiser{
		source: planner.program, builtins: planner.builtins, maxExprs: maxExprs,
		out:      &flat.Program{Needs: planner.needs, Limited: limited, Worst: planner.program.Worst},
		closures: make(map[procedureCopy]flat.ClosureID, len(planner.layout.procedures)),
		fields:   builtinFields(),
		noted:    map[ir.UnitID]bool{},
		symbols:  map[string]flat.Constant{}, sent: planner.sent,
	}
	if planner.mutates {
		s.constants, s.out.Originals = map[*ir.Node]flat.ExprID{}, map[flat.ExprID]flat.ExprID{}
	}
	// Few real programs have an eighth more expressions than nodes.
	s.out.Reserve(min(nodes+nodes/8, maxExprs))
	s.out.Funcs = append(s.out.Funcs, flat.Func{Closure: flat.None, Rest: flat.None})
	s.frame = s.newFrame(scope{layout: planner.layout}, nil)
	return s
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

// tooLarge counts each job as the one expression that it makes at least.
func (s *specialiser) tooLarge() bool { return len(s.out.Exprs)+len(s.jobs) > s.maxExprs }

func (s *specialiser) newFrame(in scope, clause *ir.Node) *frame {
	f := &frame{scope: in, function: s.function, base: flat.VarID(len(s.out.Vars))}
	if clause != nil {
		f.depth = 1
		if in.parent != nil {
			f.depth += in.parent.depth
		}
	}
	for _, v := range in.layout.variablesOf(clause) {
		s.out.Vars = append(s.out.Vars, flat.Var{Func: s.function, Unit: v.Unit, Assigned: v.Assigned, Fixed: in.layout.isFixed(v)})
	}
	return f
}

func (s *specialiser) copyClause(j job) {
	s.function = j.function
	s.frame = s.newFrame(j.scope, j.clause)
	s.message = s.messageOf(j)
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
	s.out.Closures = append(s.out.Closures, flat.Closure{First: flat.FuncID(len(s.out.Funcs)), Count: int32(len(clauses)), Parent: s.function})
	if in.parent != nil {
		s.out.Closures[id].Parent = in.parent.function
	}
	defer s.addMessageClauses(id, clauses, in, owner)
	for _, clause := range clauses {
		s.jobs = digraph.Append(s.jobs, job{flat.FuncID(len(s.out.Funcs)), clause, in, owner})
		s.out.Funcs = append(s.out.Funcs, flat.Func{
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
	return home.base + place.offset, home
}

func (s *specialiser) add(e flat.Expr, operands ...flat.ExprID) flat.ExprID {
	e.Func = s.function
	return s.out.Add(&e, operands, nil)
}

// temporary binds a value to a new variable, and gives the binding and a way to read it.
func (s *specialiser) temporary(value flat.ExprID, site ir.UnitID) (binding flat.ExprID, read flat.Expr) {
	id := flat.VarID(len(s.out.Vars))
	s.out.Vars = append(s.out.Vars, flat.Var{Func: s.function})
	return s.add(flat.Expr{Op: flat.Define, Site: site, Arg: id}, value), flat.Expr{Op: flat.Ref, Site: site, Arg: id}
}
