// Package graphviz draws the completing automaton of one expression, as the paper does.
package graphviz

import (
	"fmt"
	"strings"
	"unicode"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/source"
)

// Automaton is the completing automaton, from target, of the expression at an
// offset of file 0, in Graphviz's language. A criterion keeps the expression if
// one of its paths leads to a final state. The error is a *source.Error.
func Automaton(p *analysed.Program, target analysed.Target, offset int) (string, error) {
	here := source.At(0, offset)
	unit := p.RegionAt(0, offset)
	if unit == ir.NoUnit {
		return "", p.Files[0].ErrorAt(here, outline.NoRegion)
	}
	view, fits := p.Automaton.View(p.Start(target), []automata.State{automata.State(unit)})
	if !fits {
		return "", p.Files[0].ErrorAt(here, fmt.Sprintf("its automaton has more than %d states, too many to draw", automata.MaxViewStates))
	}
	title := fmt.Sprintf("%s, in a slice on %s", p.Excerpt(unit), target.Description)
	if len(view) == 0 {
		view = []automata.ViewState{{}}
		title += ": never needed"
	}
	var out strings.Builder
	fmt.Fprintf(&out, "digraph completing {\n  label=%s;\n  rankdir=LR;\n  start [shape=point];\n  start -> q0;\n", quote(title))
	for i, state := range view {
		shape := "circle"
		if state.Final {
			shape = "doublecircle"
		}
		fmt.Fprintf(&out, "  q%d [shape=%s];\n", i, shape)
		for _, step := range state.Steps {
			name, _ := p.SelectorName(flat.Selector(step.Selector.Number()))
			fmt.Fprintf(&out, "  q%d -> q%d [label=%s];\n", i, step.To, quote(name))
		}
	}
	return out.String() + "}\n", nil
}

// quote quotes text so that it stays text: Graphviz gives a meaning to
// backslashes and to HTML entities in a label.
func quote(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`).Replace(text) + `"`
}
