package analysis

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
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
	var places bitset.Set
	if index := p.indexer.origins.Load(); index != nil && s.picked == p.automaton {
		places = index.Pick(start, s.paths)
	} else {
		states := s.picked.Follow(start, s.paths, automata.Label.CarriesValue)
		if places = s.placesOf(states); s.picked == p.automaton {
			p.noteOriginsWalk(len(states))
		}
	}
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
func (p *Program) highlights(places bitset.Set) (spans []Span) {
	o, extents := p.outline, p.indexer.aids.Load().extents
	limit := int32(len(o.preorder))
	isLeaf := func(at int32) bool { return o.preorder[at].next == at+1 }
	fits := func(at int32) bool { return places.Has(at) || !isLeaf(at) }
	var end int32
	for leaf := range places.All() {
		if leaf < end || leaf >= limit || !isLeaf(leaf) {
			continue
		}
		// The whole forms are the subtrees that lie between two leaves that are left out.
		at := leaf
		for at > 0 && fits(at-1) {
			at--
		}
		for end = leaf; end < limit && fits(end); {
			end++
		}
		for at < end {
			switch entry := o.preorder[at]; {
			case entry.next > end:
				at++
			case extents != nil:
				spans, at = append(spans, spanOf(extents[at].Span)), entry.next
			default:
				spans, at = append(spans, o.span(entry.unit)), entry.next
			}
		}
	}
	if len(o.files) > 1 {
		slices.SortFunc(spans, compareSpans)
	}
	return spans
}
