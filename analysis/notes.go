package analysis

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// maxNotes bounds the notes of a slice; nobody reads more.
const maxNotes = 100

const (
	callbackNote = "This may call a procedure from outside the file: assumed to read all of its operands, " +
		"and to have effects only where its value is discarded."
	longCriterionNote = "The criterion is too long for a program of this size, so its end was taken to mean the whole value."
)

// notesFor lists, once each, the assumptions and limits that a slice rests on.
func (p *Program) notesFor(kept keptUnits) []Note {
	var notes []Note
	add := func(span ir.Span, message string) {
		if len(notes) < maxNotes && !slices.ContainsFunc(notes, func(n Note) bool { return n.Message == message }) {
			notes = append(notes, Note{spanOf(span), message})
		}
	}
	if budgets := p.budgetsReached(); len(budgets) > 0 {
		add(ir.Span{}, "To stay fast, the analysis was less exact about "+strings.Join(budgets, ", ")+": the slice may keep more than it needs.")
	}
	for _, note := range p.notes {
		if note.Unit == ir.NoUnit || p.restsOn(kept, note.Unit) {
			add(note.Span, note.Message)
		}
	}
	for _, id := range p.facts.UnknownCode {
		if e := &p.facts.Program.Exprs[id]; e.Op == flat.Call && e.Site != ir.NoUnit && p.restsOn(kept, e.Site) {
			add(p.units[e.Site].Span, callbackNote)
			break
		}
	}
	slices.SortStableFunc(notes, func(a, b Note) int { return compareSpans(a.Span, b.Span) })
	return notes
}

// restsOn reports whether a slice depends on what was assumed of a unit. That
// goes for a dimmed one too, unless it is inside a procedure that is dropped.
func (p *Program) restsOn(kept keptUnits, unit ir.UnitID) bool {
	for outer := unit; outer != ir.NoUnit && !kept.Has(int32(outer)); outer = p.units[outer].Parent {
		if outer != unit && p.units[outer].HeaderEnd != 0 {
			return false
		}
	}
	return true
}

// budgetsReached names the phases that gave up precision for speed.
func (p *Program) budgetsReached() (budgets []string) {
	for _, budget := range []struct {
		reached bool
		name    string
	}{
		{p.facts.Program.Limited, "calls of higher-order procedures"},
		{p.facts.Limited, "where values flow"},
		{p.states.Limited, "recursive procedures"},
		{p.automaton.Limited, "where data is built"},
	} {
		if budget.reached {
			budgets = append(budgets, budget.name)
		}
	}
	return budgets
}
