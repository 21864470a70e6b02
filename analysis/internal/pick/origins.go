package pick

import (
	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/source"
)

// Origins is the text whose values flow into the target, without the tests, the jumps
// and the calls that only lead there: Sridharan, Fink and Bodík's thin slice. It is
// part of the slice, and makes no promise. The spans are sorted and do not overlap.
func (s *Slice) Origins() []source.Span {
	if s.Reach == nil {
		return nil
	}
	start := automata.Start{Values: s.start.Values}
	if s.Criterion.IsOutput() {
		start.Roots = s.start.Roots
	}
	p := s.Program
	var places bitset.Set
	if s.Picked == p.Automaton {
		places = p.Indexer.Origins(start, s.paths)
	} else {
		places = s.placesOf(s.Picked.Follow(start, s.paths, automata.Label.CarriesValue))
	}
	if s.Target.Kind == analysed.VariableTarget {
		places.Add(p.Places[s.Target.Unit])
	}
	return p.Highlights(places, p.Indexer.Extents())
}

// AffectedText is the text that the target may affect, in the same form as Origins. It
// is empty in a backward slice.
func (s *Slice) AffectedText() []source.Span {
	if s.Affected == nil {
		return nil
	}
	p := s.Program
	places := p.InPreorder(s.Affected).Places
	for at, entry := range p.Preorder {
		// An operator has no value of its own, so it goes with its call.
		if parent := p.Units[entry.Unit].Parent; s.Affected[parent] && p.IsOperator(entry.Unit) {
			places.Add(int32(at))
		}
	}
	return p.Highlights(places, p.Indexer.Extents())
}

// placesOf gives the places of the units among some states of the picked automaton.
func (s *Slice) placesOf(states []automata.State) bitset.Set {
	p := s.Program
	places := p.NewPlaces()
	for _, state := range states {
		if s.Cut != nil {
			places.Add(p.Places[s.Cut.Unit(state)])
		} else if int(state) < len(p.Units) {
			places.Add(p.Places[state])
		}
	}
	return places
}
