package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// maxNotes bounds the notes of a slice; nobody reads more.
const maxNotes = 100

const (
	callbackNote = "This may call a procedure from outside the file: assumed to read all of its operands, " +
		"and to have other effects only as its name and its place suggest."
	callbackRemedy    = "To assume the worst of it, set unknown to worst."
	longCriterionNote = "The criterion is too long for a program of this size, so its end was taken to mean the whole value."
)

// A cause is one assumption, with the places at which it is made.
type cause []notedPlace

type notedPlace struct {
	ir.Note
	// runs reports that the program may run the place. If not, only a slice that
	// keeps it rests on the assumption.
	runs bool
}

// groupNotes gathers the notes of all phases by their message.
func (p *Program) groupNotes() (causes []cause) {
	notes := slices.Clip(p.notes)
	for _, id := range p.facts.UnknownCode {
		if e := &p.facts.Program.Exprs[id]; e.Op == flat.Call && e.Site != ir.NoUnit {
			notes = append(notes, ir.Note{Span: p.units[e.Site].Span, Unit: e.Site, Message: callbackNote, Remedy: callbackRemedy})
		}
	}
	if len(notes) == 0 {
		return nil
	}
	slices.SortStableFunc(notes, func(a, b ir.Note) int { return compareSpans(spanOf(a.Span), spanOf(b.Span)) })
	running, numbers := p.runningUnits(), map[string]int{}
	for _, note := range notes {
		number, known := numbers[note.Message]
		if !known {
			number, numbers[note.Message], causes = len(causes), len(causes), append(causes, nil)
		}
		// Copies of a procedure, or of a macro's operand, are one place.
		if c := causes[number]; !known || c[len(c)-1].Note != note {
			causes[number] = append(c, notedPlace{note, note.Unit == ir.NoUnit || running[note.Unit]})
		}
	}
	return causes
}

// runningUnits marks the units that are not in procedures which nothing can call.
func (p *Program) runningUnits() unitSet {
	running := make(unitSet, len(p.units))
	for id, function := range p.facts.Program.Funcs {
		if p.facts.MayRun(flat.FuncID(id)) {
			for _, e := range p.facts.Program.Exprs[function.First : function.Body+1] {
				running[e.Site] = true
			}
		}
	}
	return running
}

// A weighedNote has the measures of how much its cause affects a slice.
type weighedNote struct {
	Note
	// general is 1 if it is about the whole program. The others count bytes of text.
	general, kept, dimmed int
}

// weigh sums up a cause for a slice. A dimmed place counts too, since dimming it
// rests on what it was assumed not to do.
func (c cause) weigh(kept keptUnits) (w weighedNote) {
	for _, place := range c {
		size, first := 1+int(place.End-place.Start), w.Places == 0
		switch {
		case place.Unit == ir.NoUnit:
			w.general = 1
		case kept.Has(int32(place.Unit)):
			first, w.kept = w.kept == 0, w.kept+size
		case place.runs && kept.mayRun(place.Unit):
			w.dimmed += size
		default:
			continue
		}
		if w.Places++; first {
			w.Span, w.Message, w.Remedy = spanOf(place.Span), place.Message, place.Remedy
		}
	}
	return w
}

// notesFor lists the assumptions and limits that a slice rests on, those that
// affect it most first, and counts those that there is no room for.
func (p *Program) notesFor(kept keptUnits) (notes []Note, more int) {
	if budgets := p.budgetsReached(); len(budgets) > 0 {
		message := "To stay fast, the analysis was less exact about " + strings.Join(budgets, ", ") + ": the slice may keep more than it needs."
		notes = append(notes, Note{Message: message, Places: 1})
	}
	var weighed []weighedNote
	for _, c := range p.causes {
		if w := c.weigh(kept); w.Places > 0 {
			weighed = append(weighed, w)
		}
	}
	slices.SortStableFunc(weighed, func(a, b weighedNote) int {
		return cmp.Or(b.general-a.general, b.kept-a.kept, b.dimmed-a.dimmed)
	})
	shown := min(len(weighed), maxNotes-len(notes))
	for _, w := range weighed[:shown] {
		if w.Places > 1 {
			w.Message = fmt.Sprintf("%s (in %d places).", strings.TrimSuffix(w.Message, "."), w.Places)
		}
		notes = append(notes, w.Note)
	}
	return notes, len(weighed) - shown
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
