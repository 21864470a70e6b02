package analysis

// This file answers a criterion that names a key, such as [width].
//
// The automaton has no selector for a key, so a pick asks it only for the search: the
// spine and the keys. The places that give the key its value are found from the flow
// analysis, and a few states are added that start the rest of the criterion there.

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// maxKeySearch bounds the objects that are looked into on the way to a key.
const maxKeySearch = 4096

func hasKey(c Criterion) bool {
	return c.automaton != nil && slices.ContainsFunc(slices.Concat(c.automaton.States...), func(step criterion.Step) bool { return step.Kind == criterion.Key })
}

// A keySearch says how much a criterion's key asks of a value.
type keySearch uint8

const (
	// everyValue asks for the values of all the keys too.
	everyValue keySearch = iota
	// keysAlone asks for the keys, and propertiesAlone takes each list for a property list.
	keysAlone
	propertiesAlone
)

// addKeySteps lets a state of a criterion search for a key, whose value leads to state to.
func (p *Program) addKeySteps(paths automata.Criterion, from, to, whole int32, search keySearch) automata.Criterion {
	car, cdr := p.states.Symbol(flat.Car), p.states.Symbol(flat.Cdr)
	spine, element, key, skip := int32(len(paths)), int32(len(paths)+1), int32(len(paths)+2), int32(len(paths)+3)
	paths = append(paths, []automata.Step{{Selector: cdr, To: spine}, {Selector: car, To: element}},
		[]automata.Step{{Selector: car, To: key}}, nil, []automata.Step{{Selector: cdr, To: spine}})
	if search == propertiesAlone {
		paths[spine][0].To = skip
	}
	table := map[string]int32{flat.TableKeys: whole, flat.TableProbe: whole}
	if search == everyValue {
		table[flat.TableValues] = to
		paths[spine] = append(paths[spine], automata.Step{Selector: car, To: to})
		paths[element] = append(paths[element], automata.Step{Selector: cdr, To: to})
	}
	paths[from] = append(paths[from], paths[spine]...)
	for _, name := range []string{flat.TableKeys, flat.TableProbe, flat.TableValues} {
		if to, asked := table[name]; asked && p.facts.Program.LibraryField(name) != flat.Size {
			paths[from] = append(paths[from], automata.Step{Selector: p.states.Symbol(p.facts.Program.LibraryField(name)), To: to})
		}
	}
	return paths
}

// A keyedValue is an entry whose value a state of a criterion is asked of.
type keyedValue struct {
	effects.Entry
	state int32
}

// findKeyedValues follows a criterion through the objects that a target may be. The search is
// everyValue if some entry is out of sight.
func (p *Program) findKeyedValues(target Target, c *criterion.Criterion) (found []keyedValue, search keySearch) {
	search = propertiesAlone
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
	for objects := range p.shapeOf(target) {
		add(objects, 0)
	}
	for ; len(work) > 0; work = work[1:] {
		at := work[0]
		parts := map[flat.Selector]*inclusion.Set{}
		for selector, contents := range p.facts.Parts(at.object) {
			if contents != nil {
				parts[selector] = contents
			}
		}
		if o := &p.facts.Objects[at.object]; flow.IsWorld(at.object) || o.Escape != 0 || o.IsTree() || parts[flat.Values] != nil || len(seen) > maxKeySearch {
			return nil, everyValue
		}
		for _, step := range c.States[at.state] {
			if step.Kind != criterion.Key {
				for selector, objects := range parts {
					if slices.Contains(p.selectors(step), p.states.Symbol(selector)) {
						add(objects, step.To)
					}
				}
				continue
			}
			entries, inSight := p.states.Effects.Entries(at.object)
			if !inSight {
				return nil, everyValue
			}
			for _, entry := range entries {
				if !entry.Property {
					search = keysAlone
				}
				if entry.AnyKey || slices.ContainsFunc(p.keyNames(entry), func(name string) bool { return strings.EqualFold(name, step.Accessor) }) {
					found = append(found, keyedValue{entry, int32(step.To)})
					for _, value := range entry.Values {
						add(p.facts.Values(value), step.To)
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

func (p *Program) keyNames(entry effects.Entry) (names []string) {
	for _, key := range entry.Keys {
		if key >= flat.FirstSymbol {
			names = append(names, p.facts.Program.Symbols[key-flat.FirstSymbol])
		}
	}
	return names
}

// keysOf lists the keys that some values are known to have, in the order of the text.
func (p *Program) keysOf(values shape) (keys []string) {
	searched := 0
	for _, object := range slices.Sorted(values.objects()) {
		if searched++; searched > maxOffered {
			break
		}
		entries, _ := p.states.Effects.Entries(object)
		for _, entry := range entries {
			for _, name := range p.keyNames(entry) {
				if !slices.Contains(keys, name) {
					keys = append(keys, name)
				}
			}
		}
	}
	return keys
}

// narrowToKeys replaces a pick's demand for the value of every key by one for those that
// its criterion names, if they are all in sight.
func (s *Slice) narrowToKeys() (err error) {
	p := s.program
	found, search := p.findKeyedValues(s.Target, s.Criterion.automaton)
	if search == everyValue || len(s.Criterion.automaton.States) > p.exactStates() {
		return nil
	}
	if s.paths, err = p.pathsFor(s.Criterion, search); err != nil {
		return err
	}
	entrance := automata.State(s.picked.States())
	added := [][]automata.Edge{nil}
	for _, value := range found {
		// The tag is popped by nothing else, and takes the criterion to its state.
		tag := automata.Tag(flat.FirstSymbol + int32(len(p.facts.Program.Symbols)) + value.state)
		if step := (automata.Step{Selector: tag, To: value.state}); !slices.Contains(s.paths[0], step) {
			s.paths[0] = append(s.paths[0], step)
		}
		added[0] = append(added[0], automata.Edge{Label: automata.Pop(tag), To: entrance + automata.State(len(added))})
		added = append(added, p.edgesInto(value.Entry))
	}
	s.picked, s.start.Values = s.picked.With(added), append(s.start.Values, entrance)
	return nil
}

func (p *Program) edgesInto(entry effects.Entry) (edges []automata.Edge) {
	var values, puts automata.Start
	for _, id := range entry.Values {
		p.states.AddValue(&values, id)
	}
	for _, id := range entry.Puts {
		p.states.AddValue(&puts, id)
	}
	for _, state := range values.Values {
		edges = append(edges, automata.Edge{Label: automata.Epsilon.Because(automata.Write), To: state})
	}
	for _, state := range slices.Concat(puts.Values, puts.Roots) {
		edges = append(edges, automata.Edge{Label: automata.Clear.Because(automata.Write), To: state})
	}
	return edges
}
