package inspect

import (
	"cmp"
	"fmt"
	"strings"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/pick"
)

// This file prints the summaries, the completing automaton, and a pick from it.

var entryNames = [...]string{rule.ForValue: "for its value", rule.ForRun: "to run", rule.ForFailure: "to fail or not"}

// summaries solves them again, since an analysis keeps only their copies.
func (p *printer) summaries() error {
	listed, err := demand.ListSummaries(p.ctx, p.Facts, p.Units, demand.Options{Approximate: p.Approximate})
	for _, summary := range listed {
		p.line("%s, %s, asks of %s: %s", p.function(summary.Function), entryNames[summary.Entry], p.variable(summary.Input), p.language(summary.Automaton))
	}
	return err
}

// language lists the edges of an automaton. Its final states are in parentheses.
func (p *printer) language(states []automata.LanguageState) string {
	name := func(state automata.State) string {
		if states[state].Final {
			return fmt.Sprintf("(%d)", state)
		}
		return fmt.Sprint(state)
	}
	var edges []string
	for from, state := range states {
		for _, edge := range state.Edges {
			edges = append(edges, fmt.Sprintf("%s %s %s", name(automata.State(from)), p.label(edge.Label), name(edge.To)))
		}
	}
	if len(states) == 0 {
		return "nothing"
	}
	return cmp.Or(strings.Join(edges, "; "), "the same")
}

func (p *printer) automaton() error {
	p.edges(p.Automaton, p.state, func(automata.State) bool { return true })
	return nil
}

// Pick prints the states that a backward pick reaches, each with its edges.
func Pick(s *pick.Slice) string {
	p := &printer{Program: s.Program.Program}
	name := p.state
	if s.Cut != nil {
		name = func(node automata.State) string {
			state, recursive, outside := s.Cut.State(node)
			return p.state(state) + flags(uint8(memo.Flag(recursive)|memo.Flag(outside)<<1), "recursive outside")
		}
	}
	if s.Reach != nil {
		p.edges(s.Picked, name, s.Reach().Has)
	}
	return p.out.String()
}

var reasonNames = strings.Fields("data test caller write jump unknown stale syntax matched")

// edges leaves out the states that are not shown, and the edges to them.
func (p *printer) edges(automaton *automata.Completing, name func(automata.State) string, shown func(automata.State) bool) {
	for from := range automata.State(automaton.States()) {
		named := false
		for _, edge := range automaton.Edges().Of(from) {
			if !shown(from) || !shown(edge.To) {
				continue
			}
			if !named {
				named = true
				p.line("%s", name(from))
			}
			label := p.label(edge.Label)
			if edge.Label.IsGate() {
				label = "with " + name(edge.Label.Other())
			}
			p.line("  %-7s %-8s %s", reasonNames[edge.Label.Reason()], label, name(edge.To))
		}
	}
}

func (p *printer) label(label automata.Label) string {
	return label.Format(func(number int32, isTag bool) string {
		switch {
		case !isTag:
			return p.selector(flat.Selector(number))
		case number < flat.FirstSymbol+int32(len(p.Facts.Program.Symbols)):
			return "key " + p.constant(number)
		}
		return "the criterion's key"
	})
}

// state has a state's number, with ^ in the up layer, and what it was made for. It may stand
// for others that only pass their demand on to it.
func (p *printer) state(state automata.State) string {
	if state > 0 && int(state) < len(p.Units) {
		return "keep " + p.unit(ir.UnitID(state))
	}
	m, name := p.States.Meaning(state), fmt.Sprintf("s%d", state)
	if m.Function == flat.None {
		return name + " shared"
	}
	if twin, ok := p.States.Twin(m.Function, state); ok && twin.IsUp() {
		name += "^"
	}
	switch m.Role {
	case demand.Value:
		return name + " " + p.expression(m.ID)
	case demand.Executed:
		return name + " run " + p.expression(m.ID)
	case demand.Variable:
		return name + " " + p.variable(m.ID)
	case demand.Run:
		return name + " run " + p.function(m.Function)
	}
	return name + " in " + p.function(m.Function)
}
