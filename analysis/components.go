package analysis

import (
	"maps"
	"slices"

	"schemeslice/analysis/internal/flat"
)

// Components says how the target's value comes apart at its first level: whether
// it can be a pair, and a criterion for each record field and numbered vector slot
// that it can have. No two of these parts overlap.
func (p *Program) Components(target Target) (pair bool, fields []Criterion) {
	parts := p.partsOf(p.shapeOf(target), true)
	for _, selector := range slices.Sorted(maps.Keys(parts)) {
		name, named := p.selectorName(selector)
		if selector == flat.Car || selector == flat.Cdr {
			pair = true
		} else if named && selector != flat.AnySlot && len(fields) < maxOffered {
			if field, err := ParseCriterion(name); err == nil {
				fields = append(fields, field)
			}
		}
	}
	return pair, fields
}
