package specialise

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/ir"
)

// A layout gives each variable of an ir tree an offset in the frame of the clause
// that binds it, so that a copy of the clause needs only the frame's base.
type layout struct {
	places []place
	// frames says which of the variables are those of each clause; the key nil is the
	// top level.
	frames    map[*ir.Node]stretch
	variables []*ir.Var
	// open is a stack of the variables of the clauses being visited.
	open []*ir.Var
	// procedures starts with one that stands for the top level.
	procedures []procedure
	// library marks the layout of a model.
	library bool
}

type stretch struct{ start, end int32 }

// A place says where a variable lives.
type place struct {
	depth, offset int32
	// procedure, unless it is 0, numbers the one lambda that the variable holds.
	procedure int32
	// mentionedOpaquely reports that unknown code, which may assign it, mentions it.
	mentionedOpaquely bool
	// early reports that it may be used before it is defined.
	early bool
	// firstUse is the planner's clock when it was first mentioned, or 0.
	firstUse int32
}

// A procedure is a lambda that is known by name.
type procedure struct {
	variable *ir.Var
	lambda   *ir.Node
	// site is the unit that must stay for the lambda to be made.
	site ir.UnitID
	plan
}

// newLayout starts the layout of forms whose variables have IDs below a count. It
// knows the procedures that the forms define, and no more until they are visited.
func newLayout(forms []*ir.Node, variables int32) *layout {
	l := &layout{places: make([]place, variables), variables: make([]*ir.Var, 0, variables), procedures: make([]procedure, 1)}
	for _, form := range forms {
		if form.Op == ir.Define {
			l.addProcedure(form, form.Unit)
		}
	}
	l.frames = make(map[*ir.Node]stretch, len(l.procedures))
	return l
}

// addProcedure records what a Define binds, if that is known to be a procedure.
func (l *layout) addProcedure(n *ir.Node, owner ir.UnitID) {
	if value, place := n.Kids[0], &l.places[n.Var.ID]; place.procedure == 0 && value.Op == ir.Lambda && !n.Var.Assigned {
		place.procedure = int32(len(l.procedures))
		l.procedures = digraph.Append(l.procedures, procedure{n.Var, value, ownerOf(value, owner), plan{number: place.procedure}})
	}
}

// A level is a clause being visited: how deep it is, and where its variables
// start among those that are open.
type level struct{ depth, base int32 }

func (l *layout) bind(v *ir.Var, at level) {
	place := &l.places[v.ID]
	place.depth, place.offset = at.depth, int32(len(l.open))-at.base
	l.open = digraph.Append(l.open, v)
}

func (l *layout) close(clause *ir.Node, at level) {
	start := int32(len(l.variables))
	l.variables, l.open = append(l.variables, l.open[at.base:]...), l.open[:at.base]
	l.frames[clause] = stretch{start, int32(len(l.variables))}
}

// variablesOf lists the variables of a clause, or for nil those of the top level.
func (l *layout) variablesOf(clause *ir.Node) []*ir.Var {
	frame := l.frames[clause]
	return l.variables[frame.start:frame.end]
}

func (l *layout) visit(n *ir.Node, at level, owner ir.UnitID) {
	owner = ownerOf(n, owner)
	switch n.Op {
	case ir.Clause:
		inner := level{at.depth + 1, int32(len(l.open))}
		for _, parameter := range n.Vars {
			l.bind(parameter, inner)
		}
		if n.Var != nil {
			l.bind(n.Var, inner)
		}
		l.visit(n.Kids[0], inner, owner)
		l.close(n, inner)
		return
	case ir.Opaque:
		for _, kid := range n.Kids {
			if kid.Op == ir.Ref {
				l.places[kid.Var.ID].mentionedOpaquely = true
			}
		}
	case ir.Define:
		l.bind(n.Var, at)
		l.addProcedure(n, owner)
	}
	for _, kid := range n.Kids {
		if len(kid.Kids) > 0 {
			l.visit(kid, at, owner)
		}
	}
}

// ownerOf is the unit that stands for a node in the source.
func ownerOf(n *ir.Node, enclosing ir.UnitID) ir.UnitID {
	if n.Unit != ir.NoUnit {
		return n.Unit
	}
	return enclosing
}

// isFixed reports whether a variable keeps the value that it is bound to.
func (l *layout) isFixed(v *ir.Var) bool { return !v.Assigned && !l.places[v.ID].mentionedOpaquely }

// known is the procedure that a node names, if it names one.
func (l *layout) known(n *ir.Node) *procedure {
	if n.Op != ir.Ref {
		return nil
	}
	return l.held(n.Var)
}

// held is the procedure that a variable always holds, or nil.
func (l *layout) held(v *ir.Var) *procedure {
	if number := l.places[v.ID].procedure; number != 0 {
		return &l.procedures[number]
	}
	return nil
}

// walk calls visit on a node and everything in it.
func walk(n *ir.Node, visit func(*ir.Node)) {
	visit(n)
	for _, kid := range n.Kids {
		walk(kid, visit)
	}
}
