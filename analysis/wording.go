package analysis

import (
	"strings"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
)

const (
	// maxNamedParts and maxNamedDepth keep a description to one line.
	maxNamedParts = 5
	maxNamedDepth = 4
	// listHorizon is how far along a list a demand must go to count as endless: twice
	// the positions that the analysis tells apart.
	listHorizon = 8
)

// describe puts a demand in words.
func (p *Program) describe(d automata.Demand) string {
	if d.Whole {
		return "the whole value"
	}
	w := &wording{Program: p}
	w.name(d, "", "", 0)
	switch {
	case len(w.parts) == 0:
		return "only which value it is, and none of its parts"
	case len(w.parts) == 1 && w.parts[0] == "its length":
		return "only its length"
	case len(w.parts) > maxNamedParts:
		w.parts = append(w.parts[:maxNamedParts-1], "more")
	}
	if last := len(w.parts) - 1; last > 0 {
		return strings.Join(w.parts[:last], ", ") + " and " + w.parts[last]
	}
	return w.parts[0]
}

// A wording collects a phrase for each part that a demand ends at.
type wording struct {
	*Program
	parts []string
}

// of is the phrase for a part of owner, which is "" for the value itself.
func of(part, owner string) string {
	if owner == "" {
		return part
	}
	return part + " of " + owner
}

// name words the demand on the c[letters]r of owner.
func (w *wording) name(d automata.Demand, letters, owner string, depth int) {
	here := owner
	if letters != "" {
		here = of("the c"+letters+"r", owner)
	}
	before := len(w.parts)
	if before > maxNamedParts {
		return
	}
	if !d.Whole && depth < maxNamedDepth && !w.nameList(d, here, depth) {
		for selector := range w.facts.Program.Selectors() {
			name, named := w.selectorName(selector)
			if !named && (name == "" || selector == flat.Chars || selector == flat.Filled) {
				continue
			}
			switch part, demanded := d.Part(w.states.Symbol(selector)); {
			case !demanded:
			case selector == flat.Car || selector == flat.Cdr:
				w.name(part, name[1:2]+letters, owner, depth+1)
			case selector == flat.AnySlot:
				w.name(part, "", of("any slot", here), depth+1)
			case selector.IsSlot():
				w.name(part, "", of("slot "+strings.Trim(name, "[]"), here), depth+1)
			default:
				w.name(part, "", of("the "+name, here), depth+1)
			}
		}
	}
	if len(w.parts) == before && here != "" {
		w.parts = append(w.parts, here)
	}
}

// nameList words a demand that walks a whole list, and reports whether it is one.
func (w *wording) nameList(d automata.Demand, list string, depth int) bool {
	var positions []automata.Demand
	for range listHorizon {
		rest, demanded := d.Part(w.states.Symbol(flat.Cdr))
		if !demanded || rest.Whole {
			return false
		}
		positions, d = append(positions, d), rest
	}
	car := w.states.Symbol(flat.Car)
	if element, demanded := d.Part(car); demanded {
		w.name(element, "", of("every element", list), depth+1)
		return true
	}
	for i, position := range positions {
		if element, demanded := position.Part(car); demanded {
			w.name(element, "a"+strings.Repeat("d", i), list, depth+1)
		}
	}
	if list == "" {
		w.parts = append(w.parts, "its length")
	} else {
		w.parts = append(w.parts, of("the length", list))
	}
	return true
}
