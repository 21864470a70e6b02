package explain

import (
	"cmp"
	"maps"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/source"
)

// An Input is a value that a slice of one call needs, and that the call does not make:
// a parameter, or a variable outside the procedure.
type Input struct {
	// Span is where the variable is bound.
	source.Span
	Name string
	// Demand is the part that is needed, in words: "the car of `p`".
	Demand string
}

// Inputs lists them, parameters first, apart from imported procedures. It is empty in ProgramScope.
func (x Explainer) Inputs() (inputs []Input) {
	if x.slice.Cut == nil {
		return nil
	}
	nodes := map[ir.UnitID][]automata.State{}
	for v, node := range x.slice.Cut.Inputs() {
		if unit := x.Facts.Program.Vars[v].Unit; unit != ir.NoUnit && x.slice.Reach().Has(node) {
			nodes[unit] = append(nodes[unit], node)
		}
	}
	outside := func(unit ir.UnitID) int {
		if x.slice.Cut.Holds(unit) {
			return 0
		}
		return 1
	}
	for _, unit := range slices.SortedFunc(maps.Keys(nodes), func(a, b ir.UnitID) int {
		return cmp.Or(outside(a)-outside(b), source.Compare(x.Span(a), x.Span(b)))
	}) {
		_, values := x.ValueStates(unit)
		if x.Units[unit].File != 0 && x.KindsOf(values) == ir.Procedure {
			continue
		}
		name := x.Excerpt(unit)
		inputs = append(inputs, Input{x.Span(unit), name, x.describe(x.slice.Reach().Demand(nodes[unit]), values, quoted(name))})
	}
	return inputs
}
