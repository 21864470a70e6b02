package explain

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

const (
	// maxNamedParts and maxNamedDepth keep a description to one line.
	maxNamedParts = 5
	maxNamedDepth = 5
	// listHorizon is how far along a list a demand must go to count as endless: twice
	// the positions that the analysis tells apart.
	listHorizon = 8
)

// describe puts in words a demand on some values, which subject names unless it is "".
func (x Explainer) describe(d automata.Demand, values analysed.Shape, subject string) string {
	switch kinds := x.KindsOf(values); {
	case kinds == ir.Procedure:
		return strings.TrimSpace("the procedure " + subject)
	case kinds&^(ir.Atoms|ir.String|ir.Bytevector) == 0 && subject == "":
		return "its value"
	case kinds&^(ir.Atoms|ir.String|ir.Bytevector) == 0:
		return of("the value", subject)
	case d.Whole:
		return of("the whole value", subject)
	}
	w := &wording{Explainer: x, multiple: x.PartsOf(values, false)[flat.Values] != nil}
	w.name(d, "", nil, 0)
	switch {
	case len(w.parts) == 0 && subject == "":
		return "only which value it is, and none of its parts"
	case len(w.parts) == 0:
		return "which value " + subject + " is, and none of its parts"
	case len(w.parts) == 1 && w.parts[0] == "the length" && subject == "":
		return "only its length"
	case len(w.parts) > maxNamedParts:
		w.parts = append(w.parts[:maxNamedParts-1], "more")
	}
	if last := len(w.parts) - 1; last > 0 {
		// An owner that all the parts share is named once, at the end.
		_, owner, _ := strings.Cut(w.parts[last], " of ")
		if !slices.ContainsFunc(w.parts, func(part string) bool { _, other, _ := strings.Cut(part, " of "); return other != owner }) {
			for i := range last {
				w.parts[i] = strings.TrimSuffix(w.parts[i], " of "+owner)
			}
		}
		return of(strings.Join(w.parts[:last], ", ")+" and "+w.parts[last], subject)
	}
	return of(w.parts[0], subject)
}

// A wording collects a phrase for each part that a demand ends at.
type wording struct {
	Explainer
	// multiple reports that the value may be multiple values. A criterion asks for its
	// part of each, but that is worth saying only then.
	multiple bool
	parts    []string
}

// of is the phrase for a part of owner, which is "" for the value itself.
func of(part, owner string) string {
	if owner == "" {
		return part
	}
	return part + " of " + owner
}

// A partPhrase names a part by the steps that lead to it, the last first.
type partPhrase []string

func (phrase partPhrase) then(step string) partPhrase { return append(partPhrase{step}, phrase...) }

// add ends a phrase. One that is cut short in a repetition, as the demand of a walk over a
// tree is, names the repetition once.
func (w *wording) add(phrase partPhrase, cutShort bool) {
	text := strings.Join(phrase, " of ")
	if cutShort && len(phrase) > 1 && phrase[0] == phrase[1] {
		text = strings.Join(slices.Compact(slices.Clone(phrase)), " of ") + ", to any depth"
	}
	if text != "" && !slices.Contains(w.parts, text) {
		w.parts = append(w.parts, text)
	}
}

// name words the demand on the c[letters]r of owner.
func (w *wording) name(d automata.Demand, letters string, owner partPhrase, depth int) {
	here := owner
	if letters != "" {
		here = owner.then("the c" + letters + "r")
	}
	if len(w.parts) > maxNamedParts {
		return
	}
	if d.Whole || depth == maxNamedDepth || !w.nameList(d, here, depth) && !w.nameParts(d, letters, owner, here, depth) {
		w.add(here, depth == maxNamedDepth)
	}
}

// nameParts words the demands on a value's parts, and reports whether there are any.
func (w *wording) nameParts(d automata.Demand, letters string, owner, here partPhrase, depth int) (named bool) {
	for selector := range w.Facts.Program.Selectors() {
		name, isSpelt := w.SelectorName(selector)
		symbol := w.States.Symbol(selector)
		if !isSpelt && (name == "" || selector == flat.Chars || selector == flat.Filled) ||
			selector == flat.Values && !d.IsPushed(symbol) && (depth > 0 || !w.multiple) {
			continue
		}
		part, demanded := d.Part(symbol)
		switch named = named || demanded; {
		case !demanded:
		case selector == flat.Car || selector == flat.Cdr:
			w.name(part, name[1:2]+letters, owner, depth+1)
		case selector == flat.AnySlot:
			w.name(part, "", here.then("any slot"), depth+1)
		case selector.IsSlot():
			w.name(part, "", here.then("slot "+strings.Trim(name, "[]")), depth+1)
		default:
			w.name(part, "", here.then("the "+name), depth+1)
		}
	}
	return named
}

// nameList words a demand that walks a whole list, and reports whether it is one.
func (w *wording) nameList(d automata.Demand, list partPhrase, depth int) bool {
	var positions []automata.Demand
	for range listHorizon {
		rest, demanded := d.Part(w.States.Symbol(flat.Cdr))
		if !demanded || rest.Whole {
			return false
		}
		positions, d = append(positions, d), rest
	}
	car := w.States.Symbol(flat.Car)
	if element, demanded := d.Part(car); demanded {
		w.name(element, "", list.then("every element"), depth+1)
		return true
	}
	for i, position := range positions {
		if element, demanded := position.Part(car); demanded {
			w.name(element, "a"+strings.Repeat("d", i), list, depth+1)
		}
	}
	w.add(list.then("the length"), false)
	return true
}
