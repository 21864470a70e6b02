package specialise

import "schemeslice/analysis/internal/ir"

// A layout gives each variable of an ir tree a slot in the frame of the clause
// that binds it, so that a copy of the clause needs only the frame's base.
type layout struct {
	places []place
	// slots lists the variables of each clause; the key nil is the top level.
	slots map[*ir.Node][]*ir.Var
	// library marks the layout of a model.
	library bool
}

// A place says where a variable lives.
type place struct {
	depth, slot int32
	bound       bool
	// mentionedOpaquely reports that unknown code, which may assign it, mentions it.
	mentionedOpaquely bool
	// procedure is set if the variable always holds one lambda.
	procedure *procedure
}

// A procedure is a lambda that is known by name.
type procedure struct {
	variable *ir.Var
	lambda   *ir.Node
	// site is the unit that must stay for the lambda to be made.
	site ir.UnitID
	plan
}

func newLayout(forms []*ir.Node, vars []*ir.Var) *layout {
	l := &layout{places: make([]place, len(vars)), slots: map[*ir.Node][]*ir.Var{}}
	var top []*ir.Var
	for _, form := range forms {
		l.visit(form, 0, ir.NoUnit, &top)
	}
	// A variable that only an opaque form defines has no Define.
	for _, v := range vars {
		l.bind(v, 0, &top)
	}
	l.slots[nil] = top
	return l
}

func (l *layout) bind(v *ir.Var, depth int32, frame *[]*ir.Var) {
	if v != nil && !l.places[v.ID].bound {
		place := &l.places[v.ID]
		place.depth, place.slot, place.bound = depth, int32(len(*frame)), true
		*frame = append(*frame, v)
	}
}

func (l *layout) visit(n *ir.Node, depth int32, owner ir.UnitID, frame *[]*ir.Var) {
	owner = ownerOf(n, owner)
	switch n.Op {
	case ir.Clause:
		own := make([]*ir.Var, 0, len(n.Vars)+1)
		for _, parameter := range n.Vars {
			l.bind(parameter, depth+1, &own)
		}
		l.bind(n.Var, depth+1, &own)
		l.visit(n.Kids[0], depth+1, owner, &own)
		l.slots[n] = own
		return
	case ir.Opaque:
		for _, kid := range n.Kids {
			if kid.Op == ir.Ref {
				l.places[kid.Var.ID].mentionedOpaquely = true
			}
		}
	case ir.Define:
		l.bind(n.Var, depth, frame)
		if value := n.Kids[0]; value.Op == ir.Lambda && !n.Var.Assigned {
			l.places[n.Var.ID].procedure = &procedure{variable: n.Var, lambda: value, site: ownerOf(value, owner)}
		}
	}
	for _, kid := range n.Kids {
		l.visit(kid, depth, owner, frame)
	}
}

// ownerOf is the unit that stands for a node in the source.
func ownerOf(n *ir.Node, enclosing ir.UnitID) ir.UnitID {
	if n.Unit != ir.NoUnit {
		return n.Unit
	}
	return enclosing
}

// known is the procedure that a node names, if it names one.
func (l *layout) known(n *ir.Node) *procedure {
	if n.Op != ir.Ref {
		return nil
	}
	return l.places[n.Var.ID].procedure
}

// walk calls visit on a node and everything in it.
func walk(n *ir.Node, visit func(*ir.Node)) {
	visit(n)
	for _, kid := range n.Kids {
		walk(kid, visit)
	}
}
