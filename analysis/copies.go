package analysis

import (
	"cmp"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// unitCopies finds the copies that were made of each unit.
type unitCopies struct {
	exprs, variables digraph.Index[int32]
	// named gives the closures bound to a name, and lambdas those of a lambda form.
	named, lambdas digraph.Index[flat.ClosureID]
}

func newUnitCopies(p *flat.Program, units int) *unitCopies {
	return &unitCopies{
		exprs:     indexByUnit(p.Exprs, units, func(e *flat.Expr) ir.UnitID { return e.Unit }),
		variables: indexByUnit(p.Vars, units, func(v *flat.Var) ir.UnitID { return v.Unit }),
		named:     indexByUnit(p.Closures, units, func(c *flat.Closure) ir.UnitID { return c.Name }),
		lambdas:   indexByUnit(p.Closures, units, func(c *flat.Closure) ir.UnitID { return c.Unit }),
	}
}

// indexByUnit files the positions of items under their units. Those that have
// none go under a key that nobody asks for.
func indexByUnit[T any](items []T, units int, unitOf func(*T) ir.UnitID) digraph.Index[int32] {
	return digraph.Positions(items, units+1, func(item *T) int32 { return cmp.Or(int32(unitOf(item)), int32(units)) })
}
