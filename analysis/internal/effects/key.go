package effects

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// maxEntries bounds the places that make the entries of one association list.
const maxEntries = 64

// findKeys finds the entries that a search of an association list can give.
func (a *analysis) findKeys() {
	for id := range flat.ExprID(len(a.program.Exprs)) {
		if e := &a.program.Exprs[id]; e.Op == flat.Seq && e.Flags&flat.Keyed != 0 && a.flow.Values(id).Len() <= maxEntries {
			if key := a.valueOf(a.program.KeyOf(id)); key != nil && !key.other {
				a.tagEntries(id, key)
			}
		}
	}
}

func (a *analysis) tagEntries(id flat.ExprID, key *value) {
	tags, rulesOut := map[inclusion.Object][]flat.Constant{}, false
	for object := range a.flow.Values(id).All() {
		if flow.IsAtom(object) {
			continue
		}
		// Only a Make can tell the demand whether it is the entry that is wanted.
		site := a.flow.Objects[object].Site
		if site == flat.None || a.program.Exprs[site].Op != flat.Make || a.flow.IsRestList(object) {
			return
		}
		car := a.keyOfEntry(object)
		for _, c := range key.constants {
			if a.mayEqual(car, &value{constants: []flat.Constant{c}}) {
				tags[object] = append(tags[object], c)
			}
		}
		rulesOut = rulesOut || tags[object] == nil
	}
	if !rulesOut {
		return
	}
	a.Keys[id] = key.constants
	for object, keys := range tags {
		a.Tags[object] = append(a.Tags[object], keys...)
		slices.Sort(a.Tags[object])
		a.Tags[object] = slices.Compact(a.Tags[object])
	}
}

// keyOfEntry is the car of a pair, or nil if it may be anything.
func (a *analysis) keyOfEntry(object inclusion.Object) *value {
	if a.maker(object) == flat.None || !a.flow.Objects[object].Supports(flat.Car) {
		return nil
	}
	for selector, contents := range a.flow.Parts(object) {
		if selector == flat.Car && (contents.Has(flow.Foreign) || contents.Has(flow.Outside)) {
			return nil
		}
	}
	if s := (&search{analysis: a}); s.followPart(object, flat.Car) && (s.other || len(s.constants) > 0) {
		return &s.value
	}
	return nil
}
