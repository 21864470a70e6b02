package scope

import (
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A Procedure is a piece of text whose one call can be a scope. All the copies of
// it are equal.
type Procedure struct {
	// Unit is its definition or its lambda form, and Name is the unit of the name that
	// it is defined with, or NoUnit.
	Unit, Name ir.UnitID
}

// Enclosing lists the procedures around a function's text, innermost first: those
// that a definition names, and the lambdas that may outlive the call that makes them.
// Any other lambda or loop belongs to the procedure around it, if there is one.
func (p *Program) Enclosing(function flat.FuncID, units []ir.Unit) (procedures []Procedure) {
	outliving := newEscapes(p, nil)
	var written []Procedure
	for function != flat.TopLevel {
		closure := p.flat.Funcs[function].Closure
		procedure, isLambda := p.procedureOf(closure, units)
		switch function = p.flat.Closures[closure].Parent; {
		case procedure.Unit == ir.NoUnit:
		case procedure.Name != ir.NoUnit || outliving.closure(closure):
			written = nil
			if len(procedures) == 0 || procedures[len(procedures)-1].Unit != procedure.Unit {
				procedures = append(procedures, procedure)
			} else {
				// A curried definition is one text, whose call is the outer one.
				procedures[len(procedures)-1] = procedure
			}
		case isLambda:
			written = []Procedure{procedure}
		}
	}
	return append(procedures, written...)
}

// procedureOf also reports whether the closure is written as a lambda form, and not a loop.
func (p *Program) procedureOf(id flat.ClosureID, units []ir.Unit) (procedure Procedure, isLambda bool) {
	t, closure := p.tables(), &p.flat.Closures[id]
	if closure.Count == 0 || p.flat.Funcs[closure.First].Library {
		return Procedure{}, false
	}
	name := closure.Name
	procedure.Unit = closure.Unit
	for _, maker := range t.makers.Of(id) {
		e := &p.flat.Exprs[maker]
		isLambda = isLambda || e.Unit != ir.NoUnit && e.Unit == closure.Unit
		if procedure.Unit == ir.NoUnit {
			procedure.Unit = e.Site
		}
		if holder := t.holders[maker]; name == ir.NoUnit && holder != flat.None {
			if h := &p.flat.Exprs[holder]; h.Op == flat.Define {
				name = p.flat.Vars[h.Arg].Unit
			} else if h.Op == flat.Set && units[h.Unit].Kind == ir.Definition {
				return Procedure{h.Unit, p.flat.Vars[h.Arg].Unit}, isLambda
			}
		}
	}
	if definition := units[name].Parent; name != ir.NoUnit && units[definition].Kind == ir.Definition {
		return Procedure{definition, name}, isLambda
	}
	return procedure, isLambda
}
