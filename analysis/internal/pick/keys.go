package pick

// This file answers a criterion that names a key, such as [width].
//
// The automaton has no selector for a key, so a pick asks it only for the search: the
// spine and the keys. The places that give the key its value are found from the flow
// analysis, and a few states are added that start the rest of the criterion there.

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// maxKeySearch bounds the objects that are looked into on the way to a key.
const maxKeySearch = 4096

// A keyedValue is an entry whose value a state of a criterion is asked of.
type keyedValue struct {
	effects.Entry
	state int32
}

// findKeyedValues follows a criterion through the objects that a target may be. The search is
// EveryValue if some entry is out of sight.
func (p *Picker) findKeyedValues(target analysed.Target, c *criterion.Criterion) (found []keyedValue, search analysed.KeySearch) {
	search = analysed.PropertiesAlone
	type place struct {
		object inclusion.Object
		state  int
	}
	var work []place
	seen := map[place]bool{}
	add := func(objects *inclusion.Set, state int) {
		for object := range objects.All() {
			if at := (place{object, state}); !seen[at] && !flow.IsAtom(object) && leadsToKey(c, state) {
				seen[at], work = true, append(work, at)
			}
		}
	}
	for objects := range p.ShapeOf(target) {
		add(objects, 0)
	}
	for ; len(work) > 0; work = work[1:] {
		at := work[0]
		parts := map[flat.Selector]*inclusion.Set{}
		for selector, contents := range p.Facts.Parts(at.object) {
			if contents != nil {
				parts[selector] = contents
			}
		}
		if o := &p.Facts.Objects[at.object]; flow.IsWorld(at.object) || o.Escape != 0 || o.IsTree() || parts[flat.Values] != nil || len(seen) > maxKeySearch {
			return nil, analysed.EveryValue
		}
		for _, step := range c.States[at.state] {
			if step.Kind != criterion.Key {
				for selector, objects := range parts {
					if slices.Contains(p.Selectors(step), p.States.Symbol(selector)) {
						add(objects, step.To)
					}
				}
				continue
			}
			entries, inSight := p.States.Effects.Entries(at.object)
			if !inSight {
				return nil, analysed.EveryValue
			}
			for _, entry := range entries {
				if !entry.Property {
					search = analysed.KeysAlone
				}
				if entry.AnyKey || slices.ContainsFunc(p.KeyNames(entry), func(name string) bool { return strings.EqualFold(name, step.Accessor) }) {
					found = append(found, keyedValue{entry, int32(step.To)})
					for _, value := range entry.Values {
						add(p.Facts.Values(value), step.To)
					}
				}
			}
		}
	}
	return found, search
}

// leadsToKey reports whether a key may still come.
func leadsToKey(c *criterion.Criterion, state int) bool {
	seen := map[int]bool{state: true}
	for work := []int{state}; len(work) > 0; work = work[1:] {
		for _, step := range c.States[work[0]] {
			if step.Kind == criterion.Key {
				return true
			}
			if !seen[step.To] {
				seen[step.To], work = true, append(work, step.To)
			}
		}
	}
	return false
}

// narrowToKeys replaces a pick's demand for the value of every key by one for those that
// its criterion names, if they are all in sight.
func (s *Slice) narrowToKeys() (err error) {
	p := s.Program
	found, search := p.findKeyedValues(s.Target, s.Criterion)
	if search == analysed.EveryValue || len(s.Criterion.States) > p.ExactStates() {
		return nil
	}
	if s.paths, err = p.PathsFor(s.Criterion, search); err != nil {
		return err
	}
	entrance := automata.State(s.Picked.States())
	added := [][]automata.Edge{nil}
	for _, value := range found {
		// The tag is popped by nothing else, and takes the criterion to its state.
		tag := automata.Tag(flat.FirstSymbol + int32(len(p.Facts.Program.Symbols)) + value.state)
		if step := (automata.Step{Selector: tag, To: value.state}); !slices.Contains(s.paths[0], step) {
			s.paths[0] = append(s.paths[0], step)
		}
		added[0] = append(added[0], automata.Edge{Label: automata.Pop(tag), To: entrance + automata.State(len(added))})
		added = append(added, p.edgesInto(value.Entry))
	}
	s.Picked, s.start.Values = s.Picked.With(added), append(s.start.Values, entrance)
	return nil
}

func (p *Picker) edgesInto(entry effects.Entry) (edges []automata.Edge) {
	var values, puts automata.Start
	for _, id := range entry.Values {
		p.States.AddValue(&values, id)
	}
	for _, id := range entry.Puts {
		p.States.AddValue(&puts, id)
	}
	for _, state := range values.Values {
		edges = append(edges, automata.Edge{Label: automata.Epsilon.Because(automata.Write), To: state})
	}
	for _, state := range slices.Concat(puts.Values, puts.Roots) {
		edges = append(edges, automata.Edge{Label: automata.Clear.Because(automata.Write), To: state})
	}
	return edges
}
