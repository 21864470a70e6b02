package analysis

import (
	"cmp"
	"maps"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/ir"
)

// An Input is a value that a slice of one call needs, and that the call does not make:
// a parameter, or a variable outside the procedure.
type Input struct {
	// Span is where the variable is bound.
	Span
	Name string
	// Demand is the part that is needed, in words: "the car of `p`".
	Demand string
}

// Inputs lists them, parameters first, apart from imported procedures. It is empty in ProgramScope.
func (s *Slice) Inputs() (inputs []Input) {
	if s.cut == nil {
		return nil
	}
	p := s.program
	nodes := map[ir.UnitID][]automata.State{}
	for v, node := range s.cut.Inputs() {
		if unit := p.facts.Program.Vars[v].Unit; unit != ir.NoUnit && s.reach().Has(node) {
			nodes[unit] = append(nodes[unit], node)
		}
	}
	outside := func(unit ir.UnitID) int {
		if s.cut.Holds(unit) {
			return 0
		}
		return 1
	}
	for _, unit := range slices.SortedFunc(maps.Keys(nodes), func(a, b ir.UnitID) int {
		return cmp.Or(outside(a)-outside(b), compareSpans(p.span(a), p.span(b)))
	}) {
		_, values := p.valueStates(unit)
		if p.units[unit].File != 0 && p.kindsOf(values) == ir.Procedure {
			continue
		}
		name := p.excerpt(p.span(unit))
		inputs = append(inputs, Input{p.span(unit), name, p.describe(s.reach().Demand(nodes[unit]), values, quoted(name))})
	}
	return inputs
}
