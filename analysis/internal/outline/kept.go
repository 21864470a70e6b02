package outline

import (
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/source"
)

// Kept says which units stay in a slice.
type Kept struct {
	unitTest
	// Places says the same by place in the outline's preorder, where what is dimmed
	// can be found without looking at what is not.
	Places bitset.Set
	// Expressions counts those that stay in file 0.
	Expressions int
	// Runs, unless it is nil, gives the units that may run in the slice's scope.
	Runs func() UnitSet
}

// MayRun reports whether a unit is in code that the scope can run.
func (k *Kept) MayRun(unit ir.UnitID) bool { return k.Runs == nil || k.Runs()[unit] }

// KeptAt is the units at some places.
func (o *Outline) KeptAt(places bitset.Set) Kept {
	kept := Kept{unitTest: placedUnits{places, o.Places}, Places: places}
	for at := range places.All() {
		if int(at) < len(o.Preorder) && o.Preorder[at].Counted {
			kept.Expressions++
		}
	}
	return kept
}

type unitTest interface{ Has(unit int32) bool }

// A UnitSet has a flag for each unit.
type UnitSet []bool

// Has reports whether a unit is in the set.
func (s UnitSet) Has(unit int32) bool { return s[unit] }

// InPreorder asks about every unit, for a slice that no index gave.
func (o *Outline) InPreorder(units unitTest) Kept {
	kept := Kept{unitTest: units, Places: o.NewPlaces()}
	for at, entry := range o.Preorder {
		if units.Has(int32(entry.Unit)) {
			kept.Places.Add(int32(at))
			if entry.Counted {
				kept.Expressions++
			}
		}
	}
	return kept
}

// NewPlaces is an empty set, with one spare place after those of the preorder.
func (o *Outline) NewPlaces() bitset.Set { return bitset.New(len(o.Preorder) + 1) }

type placedUnits struct {
	kept   bitset.Set
	places []int32
}

func (u placedUnits) Has(unit int32) bool { return u.kept.Has(u.places[unit]) }

// KeptCounted is KeptAt for a caller that has CountedPlaces, and so need not look at each place.
func (o *Outline) KeptCounted(places, counted bitset.Set) Kept {
	return Kept{unitTest: placedUnits{places, o.Places}, Places: places, Expressions: places.CountShared(counted)}
}

// CountedPlaces has the places of the expressions of file 0.
func (o *Outline) CountedPlaces() bitset.Set {
	counted := o.NewPlaces()
	for at, entry := range o.Preorder {
		if entry.Counted {
			counted.Add(int32(at))
		}
	}
	return counted
}

// Count counts the expressions that lie inside a span, and those of them that stay.
func (o *Outline) Count(span source.Span, stay *Kept) (expressions, kept int) {
	var count func(parent ir.UnitID)
	count = func(parent ir.UnitID) {
		for _, unit := range o.ChildrenFrom(parent, span.File, span.Start) {
			inner := o.Span(unit)
			if inner.File != span.File || span.End <= inner.Start {
				return
			}
			if o.Units[unit].Kind == ir.Expression && span.Start <= inner.Start && inner.End <= span.End {
				if expressions++; stay.Places.Has(o.Places[unit]) {
					kept++
				}
			}
			count(unit)
		}
	}
	count(ir.NoUnit)
	return expressions, kept
}
