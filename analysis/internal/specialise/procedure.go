package specialise

import (
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// This file finds, or makes, the copy of a procedure that a use of its name means.

// A group is the copies of mutually recursive procedures made for one call.
type group struct {
	component int32
	number    groupNumber
	outer     *group
}

type groupNumber int32

// shared numbers the copies that all the other calls share.
const shared groupNumber = 0

// A procedureCopy is the procedure that a variable names, as copied for a group.
type procedureCopy struct {
	variable flat.VarID
	group    groupNumber
}

// reference completes e as a read of a variable, or as the procedure it names.
func (s *specialiser) reference(v *ir.Var, e flat.Expr, called bool) flat.ExprID {
	id, home := s.variable(v)
	if e.Op, e.Arg = flat.Ref, id; s.frame.layout.places[v.ID].early {
		e.Flags |= flat.Doubtful
	}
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
			if g.number == shared {
				return nil
			}
			return g
		}
	}
	if !called {
		return nil
	}
	s.groups++
	return &group{known.component, s.groups, s.frame.group}
}

func (s *specialiser) procedure(known *procedure, id flat.VarID, home *frame, g *group) flat.ClosureID {
	key := procedureCopy{id, shared}
	if g != nil {
		key.group = g.number
	}
	if closure, made := s.closures[key]; made {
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
	s.closures[key] = closure
	made := &s.out.Closures[closure]
	made.Name, made.Unit = known.variable.Unit, known.site
	for f := range made.Count {
		s.out.Funcs[made.First+f].Command = isCommand(known.variable.Name)
	}
	return closure
}
