package analysed

import (
	"fmt"
	"unicode/utf8"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/flat"
)

// maxProduct bounds the states of a criterion times those of the program, which
// a pick may have to visit. It is about a second's work, and leaves the largest
// program a criterion of 25 steps.
const maxProduct = 100_000_000

// ExactStates is how many states of a criterion a pick tells apart. From the
// others it asks for the whole value.
func (p *Program) ExactStates() int {
	return maxProduct / p.Automaton.States()
}

// wholeValue is the criterion "all".
var wholeValue = automata.Criterion{{{Selector: automata.AnySelector}}}

// PathsFor writes a criterion with this program's selectors.
func (p *Program) PathsFor(c *criterion.Criterion, search KeySearch) (automata.Criterion, error) {
	if c == nil {
		return wholeValue, nil
	}
	paths := make(automata.Criterion, len(c.States)+2)
	whole, values := int32(len(paths)-2), int32(len(paths)-1)
	paths[whole] = []automata.Step{{Selector: automata.AnySelector, To: whole}}
	// Of multiple values, the criterion is asked of each.
	paths[0] = []automata.Step{{Selector: p.States.Symbol(flat.Values), To: values}}
	paths[values] = []automata.Step{{Selector: p.States.Symbol(flat.Cdr), To: values}, {Selector: p.States.Symbol(flat.Car)}}
	for q, steps := range c.States {
		// The paper's atoms have no parts, so a string is seen whole or not at all.
		paths[q] = append(paths[q], automata.Step{Selector: p.States.Symbol(flat.Chars), To: whole})
		for _, step := range steps {
			to := int32(step.To)
			if step.To >= p.ExactStates() {
				to = whole
			}
			if step.Kind == criterion.Key {
				paths = p.addKeySteps(paths, int32(q), to, whole, search)
				continue
			}
			selectors := p.Selectors(step)
			if len(selectors) == 0 {
				return nil, &criterion.Error{Column: step.Column, Cause: fmt.Sprintf("the program has no record accessor named %q", step.Accessor)}
			}
			for _, selector := range selectors {
				paths[q] = append(paths[q], automata.Step{Selector: selector, To: to})
			}
		}
	}
	return paths, nil
}

// Selectors lists those that a step may mean. There are none for an unknown accessor.
func (p *Program) Selectors(step criterion.Step) (selectors []automata.Selector) {
	selected := flat.AnySlot
	switch step.Kind {
	case criterion.Any:
		return []automata.Selector{automata.AnySelector}
	case criterion.Field:
		for i, field := range p.Facts.Program.Fields {
			if !field.Library && field.Name == step.Accessor {
				selectors = append(selectors, p.States.Symbol(flat.FirstField+flat.Selector(i)))
			}
		}
		return selectors
	case criterion.Car:
		selected = flat.Car
	case criterion.Cdr:
		selected = flat.Cdr
	case criterion.Slot:
		selected = flat.Slot(step.Index)
	}
	for selector := range selected.Read() {
		selectors = append(selectors, p.States.Symbol(selector))
	}
	return selectors
}

// SelectorName spells a selector as a criterion does, if a criterion can.
func (p *Program) SelectorName(selector flat.Selector) (name string, named bool) {
	switch {
	case selector == flat.Car:
		return "car", true
	case selector == flat.Cdr:
		return "cdr", true
	case selector == flat.AnySlot || selector == flat.Filled:
		return "[*]", selector == flat.AnySlot
	case selector.IsSlot():
		return fmt.Sprintf("[%d]", selector-flat.FirstSlot), true
	case selector >= flat.FirstField:
		field := p.Facts.Program.Fields[selector-flat.FirstField]
		name = criterion.Spell(field.Name)
		// Some names, such as those with control characters, have no spelling.
		_, err := criterion.Parse(name)
		return name, !field.Library && field.Name != "" && err == nil && utf8.ValidString(name)
	}
	return unnamedSelectors[selector], false
}

// unnamedSelectors has words for the parts that no criterion names.
var unnamedSelectors = map[flat.Selector]string{
	flat.Chars: "characters", flat.Values: "values", flat.Result: "result", flat.Message: "message", flat.Irritants: "irritants",
}
