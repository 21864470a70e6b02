package analysis

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/ir"
)

// Origins is the text whose values flow into the target, without the tests, the jumps
// and the calls that only lead there: Sridharan, Fink and Bodík's thin slice. It is
// part of the slice, and makes no promise. The spans are sorted and do not overlap.
func (s *Slice) Origins() []Span {
	if s.reach == nil {
		return nil
	}
	start := automata.Start{Values: s.start.Values}
	if s.Criterion.IsOutput() {
		start.Roots = s.start.Roots
	}
	p := s.program
	places := s.placesOf(s.picked.Follow(start, s.paths, automata.Label.CarriesValue))
	if s.Target.kind == variableTarget {
		places.Add(p.places[s.Target.unit])
	}
	return p.highlights(places)
}

// Affected is the text that the target may affect, in the same form as Origins. It
// is empty in a backward slice.
func (s *Slice) Affected() []Span {
	if s.affected == nil {
		return nil
	}
	p := s.program
	places := p.inPreorder(s.affected).places
	for at, entry := range p.preorder {
		// An operator has no value of its own, so it goes with its call.
		if parent := p.units[entry.unit].Parent; s.affected[parent] && p.isOperator(entry.unit) {
			places.Add(int32(at))
		}
	}
	return p.highlights(places)
}

// placesOf gives the places of the units among some states of the picked automaton.
func (s *Slice) placesOf(states []automata.State) bitset.Set {
	p := s.program
	places := p.newPlaces()
	for _, state := range states {
		if s.cut != nil {
			places.Add(p.places[s.cut.Unit(state)])
		} else if int(state) < len(p.units) {
			places.Add(p.places[state])
		}
	}
	return places
}

// highlights gives the text of the units at some places that have no unit inside, and
// takes a form whole if that is so of all its parts. Marking (if t a b) itself would
// mark t too.
func (o *outline) highlights(places bitset.Set) (spans []Span) {
	touched, whole := o.newPlaces(), o.newPlaces()
	for at := range places.All() {
		if int(at) == len(o.preorder) || o.preorder[at].next != at+1 {
			continue
		}
		whole.Add(at)
		for unit := o.preorder[at].unit; unit != ir.NoUnit && !touched.Has(o.places[unit]); unit = o.units[unit].Parent {
			touched.Add(o.places[unit])
		}
	}
	listed := slices.Collect(touched.All())
	for _, at := range slices.Backward(listed) {
		child, end := at+1, o.preorder[at].next
		for child < end && whole.Has(child) {
			child = o.preorder[child].next
		}
		if child == end {
			whole.Add(at)
		}
	}
	var done int32
	for _, at := range listed {
		if at >= done && whole.Has(at) {
			spans, done = append(spans, o.span(o.preorder[at].unit)), o.preorder[at].next
		}
	}
	if len(o.files) > 1 {
		slices.SortFunc(spans, compareSpans)
	}
	return spans
}
