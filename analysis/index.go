package analysis

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A unitIndex finds the copies that were made of each unit.
type unitIndex struct {
	exprs, variables digraph.Index[int32]
	// named gives the closures bound to a name, and lambdas those of a lambda form.
	named, lambdas digraph.Index[flat.ClosureID]
}

func newUnitIndex(p *flat.Program, units int) *unitIndex {
	exprs := make(digraph.Entries[int32], 0, len(p.Exprs))
	var variables, named, lambdas digraph.Entries[int32]
	add := func(entries *digraph.Entries[int32], unit ir.UnitID, id int) {
		if unit != ir.NoUnit {
			entries.Add(int32(unit), int32(id))
		}
	}
	for id := range p.Exprs {
		add(&exprs, p.Exprs[id].Unit, id)
	}
	for id, v := range p.Vars {
		add(&variables, v.Unit, id)
	}
	for id, closure := range p.Closures {
		add(&named, closure.Name, id)
		add(&lambdas, closure.Unit, id)
	}
	return &unitIndex{exprs.Index(units), variables.Index(units), named.Index(units), lambdas.Index(units)}
}
