package analysed

import (
	"cmp"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// Copies finds the copies that were made of each unit.
type Copies struct {
	Exprs, Variables digraph.Index[int32]
	// Named gives the closures bound to a name, and Lambdas those of a lambda form.
	Named, Lambdas digraph.Index[flat.ClosureID]
}

func newCopies(p *flat.Program, units int) *Copies {
	return &Copies{
		Exprs:     indexByUnit(p.Exprs, units, func(e *flat.Expr) ir.UnitID { return e.Unit }),
		Variables: indexByUnit(p.Vars, units, func(v *flat.Var) ir.UnitID { return v.Unit }),
		Named:     indexByUnit(p.Closures, units, func(c *flat.Closure) ir.UnitID { return c.Name }),
		Lambdas:   indexByUnit(p.Closures, units, func(c *flat.Closure) ir.UnitID { return c.Unit }),
	}
}

// indexByUnit files the positions of items under their units. Those that have
// none go under a key that nobody asks for.
func indexByUnit[T any](items []T, units int, unitOf func(*T) ir.UnitID) digraph.Index[int32] {
	return digraph.Positions(items, units+1, func(item *T) int32 { return cmp.Or(int32(unitOf(item)), int32(units)) })
}
