package parts

import (
	"maps"
	"slices"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/flat"
)

// Components says how the target's value comes apart at its first level: whether
// it can be a pair, and a criterion for each record field and numbered vector slot
// that it can have. No two of these parts overlap.
func Components(p *analysed.Program, target analysed.Target) (pair bool, fields []*criterion.Criterion) {
	parts := p.PartsOf(p.ShapeOf(target), true)
	for _, selector := range slices.Sorted(maps.Keys(parts)) {
		name, named := p.SelectorName(selector)
		if selector == flat.Car || selector == flat.Cdr {
			pair = true
		} else if named && selector != flat.AnySlot && len(fields) < maxOffered {
			if field, err := criterion.Parse(name); err == nil {
				fields = append(fields, field)
			}
		}
	}
	return pair, fields
}
