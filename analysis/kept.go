package analysis

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/index"
	"schemeslice/analysis/internal/ir"
)

// keptUnits says which units stay in a slice.
type keptUnits struct {
	unitTest
	// places says the same by place in the outline's preorder, where what is dimmed
	// can be found without looking at what is not.
	places bitset.Set
	// expressions counts those that stay in file 0.
	expressions int
	// runs, unless it is nil, gives the units that may run in the slice's scope.
	runs func() unitSet
}

// mayRun reports whether a unit is in code that the scope can run.
func (k *keptUnits) mayRun(unit ir.UnitID) bool { return k.runs == nil || k.runs()[unit] }

// keptAt is the units at some places.
func (o *outline) keptAt(places bitset.Set) keptUnits {
	kept := keptUnits{unitTest: placedUnits{places, o.places}, places: places}
	for at := range places.All() {
		if int(at) < len(o.preorder) && o.preorder[at].counted {
			kept.expressions++
		}
	}
	return kept
}

type unitTest interface{ Has(unit int32) bool }

type unitSet []bool

func (s unitSet) Has(unit int32) bool { return s[unit] }

// inPreorder asks about every unit, for a slice that no index gave.
func (o *outline) inPreorder(units unitTest) keptUnits {
	kept := keptUnits{unitTest: units, places: o.newPlaces()}
	for at, entry := range o.preorder {
		if units.Has(int32(entry.unit)) {
			kept.places.Add(int32(at))
			if entry.counted {
				kept.expressions++
			}
		}
	}
	return kept
}

// newPlaces is an empty set, with one spare place after those of the preorder.
func (o *outline) newPlaces() bitset.Set { return bitset.New(len(o.preorder) + 1) }

// A pickIndex answers picks with the places of the units that stay.
type pickIndex struct {
	index  *index.Index
	places []int32
	// counted has the places of the expressions of file 0.
	counted bitset.Set
}

func newPickIndex(ctx context.Context, automaton *automata.Completing, o *outline) (x *pickIndex, err error) {
	x = &pickIndex{places: o.places, counted: o.newPlaces()}
	for at, entry := range o.preorder {
		if entry.counted {
			x.counted.Add(int32(at))
		}
	}
	x.index, err = index.New(ctx, automaton, x.places)
	return x, err
}

func (x *pickIndex) pick(start automata.Start, paths automata.Criterion) keptUnits {
	kept := x.index.Pick(start, paths)
	return keptUnits{unitTest: placedUnits{kept, x.places}, places: kept, expressions: kept.CountShared(x.counted)}
}

type placedUnits struct {
	kept   bitset.Set
	places []int32
}

func (u placedUnits) Has(unit int32) bool { return u.kept.Has(u.places[unit]) }
