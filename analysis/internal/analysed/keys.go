package analysed

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
)

// MaxOffered is about what fits a menu.
const MaxOffered = 16

// A KeySearch says how much a criterion's key asks of a value.
type KeySearch uint8

const (
	// EveryValue asks for the values of all the keys too.
	EveryValue KeySearch = iota
	// KeysAlone asks for the keys.
	KeysAlone
	// PropertiesAlone does so too, and takes each list for a property list.
	PropertiesAlone
)

// addKeySteps lets a state of a criterion search for a key, whose value leads to state to.
func (p *Program) addKeySteps(paths automata.Criterion, from, to, whole int32, search KeySearch) automata.Criterion {
	car, cdr := p.States.Symbol(flat.Car), p.States.Symbol(flat.Cdr)
	spine, element, key, skip := int32(len(paths)), int32(len(paths)+1), int32(len(paths)+2), int32(len(paths)+3)
	paths = append(paths, []automata.Step{{Selector: cdr, To: spine}, {Selector: car, To: element}},
		[]automata.Step{{Selector: car, To: key}}, nil, []automata.Step{{Selector: cdr, To: spine}})
	if search == PropertiesAlone {
		paths[spine][0].To = skip
	}
	table := map[string]int32{flat.TableKeys: whole, flat.TableProbe: whole}
	if search == EveryValue {
		table[flat.TableValues] = to
		paths[spine] = append(paths[spine], automata.Step{Selector: car, To: to})
		paths[element] = append(paths[element], automata.Step{Selector: cdr, To: to})
	}
	paths[from] = append(paths[from], paths[spine]...)
	for _, name := range []string{flat.TableKeys, flat.TableProbe, flat.TableValues} {
		if to, asked := table[name]; asked && p.Facts.Program.LibraryField(name) != flat.Size {
			paths[from] = append(paths[from], automata.Step{Selector: p.States.Symbol(p.Facts.Program.LibraryField(name)), To: to})
		}
	}
	return paths
}

// KeyNames lists the symbols that an entry may have as its key.
func (p *Program) KeyNames(entry effects.Entry) (names []string) {
	for _, key := range entry.Keys {
		if key >= flat.FirstSymbol {
			names = append(names, p.Facts.Program.Symbols[key-flat.FirstSymbol])
		}
	}
	return names
}

// KeysOf lists the keys that some values are known to have, in the order of the text.
func (p *Program) KeysOf(values Shape) (keys []string) {
	searched := 0
	for _, object := range slices.Sorted(values.Objects()) {
		if searched++; searched > MaxOffered {
			break
		}
		entries, _ := p.States.Effects.Entries(object)
		for _, entry := range entries {
			for _, name := range p.KeyNames(entry) {
				if !slices.Contains(keys, name) {
					keys = append(keys, name)
				}
			}
		}
	}
	return keys
}
