package analysis

import (
	"fmt"
	"strings"
	"unicode"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// Automaton is the completing automaton, from target, of the expression at an
// offset of file 0, in Graphviz's language. A criterion keeps the expression if
// one of its paths leads to a final state. The error is an *Error.
func (p *Program) Automaton(target Target, offset int) (string, error) {
	here := Span{0, offset, offset}
	unit := p.explainedAt(0, offset)
	if unit == ir.NoUnit {
		return "", p.files[0].errorAt(here, noExpressionHere)
	}
	view, fits := p.automaton.View(p.start(target), []automata.State{automata.State(unit)})
	if !fits {
		return "", p.files[0].errorAt(here, fmt.Sprintf("its automaton has more than %d states, too many to draw", automata.MaxViewStates))
	}
	title := fmt.Sprintf("%s, in a slice on %s", p.excerpt(p.span(unit)), target.Description)
	if len(view) == 0 {
		view = []automata.ViewState{{}}
		title += ": never needed"
	}
	var out strings.Builder
	fmt.Fprintf(&out, "digraph completing {\n  label=%s;\n  rankdir=LR;\n  start [shape=point];\n  start -> q0;\n", graphvizString(title))
	for i, state := range view {
		shape := "circle"
		if state.Final {
			shape = "doublecircle"
		}
		fmt.Fprintf(&out, "  q%d [shape=%s];\n", i, shape)
		for _, step := range state.Steps {
			name, _ := p.selectorName(flat.Selector(step.Selector.Number()))
			fmt.Fprintf(&out, "  q%d -> q%d [label=%s];\n", i, step.To, graphvizString(name))
		}
	}
	return out.String() + "}\n", nil
}

// graphvizString quotes text so that it stays text: Graphviz gives a meaning to
// backslashes and to HTML entities in a label.
func graphvizString(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`).Replace(text) + `"`
}
