// Package notes tells the user which assumptions and limits a slice rests on.
package notes

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/pick"
	"schemeslice/analysis/internal/source"
)

// maxNotes bounds the notes of a slice; nobody reads more.
const maxNotes = 100

const (
	callbackNote = "This may call a procedure from outside the file: assumed to read all of its operands, " +
		"and to have other effects only as its name and its place suggest."
	callbackRemedy    = "To assume the worst of it, set unknown to worst."
	longCriterionNote = "The criterion is too long for a program of this size, so its end was taken to mean the whole value."
)

// A Note tells the user of an assumption, a limit or a fault.
type Note struct {
	source.Span
	Message string
	// Remedy says how to do without the assumption, or is "".
	Remedy string
	// Places counts the places that a slice's note is about. Span is one of them.
	Places int
}

// Causes holds the assumptions of one program.
type Causes struct {
	program *analysed.Program
	causes  []cause
}

// A cause is one assumption, with the places at which it is made.
type cause []notedPlace

type notedPlace struct {
	ir.Note
	// runs reports that the program may run the place. If not, only a slice that
	// keeps it rests on the assumption.
	runs bool
}

// Group gathers the notes of all phases by their message.
func Group(p *analysed.Program) Causes {
	var causes []cause
	notes := slices.Clip(p.Notes)
	for _, id := range p.Facts.UnknownCode {
		if e := &p.Facts.Program.Exprs[id]; e.Op == flat.Call && e.Site != ir.NoUnit {
			notes = append(notes, ir.Note{Span: p.Units[e.Site].Span, Unit: e.Site, Message: callbackNote, Remedy: callbackRemedy})
		}
	}
	if len(notes) == 0 {
		return Causes{program: p}
	}
	slices.SortStableFunc(notes, func(a, b ir.Note) int { return source.Compare(source.SpanOf(a.Span), source.SpanOf(b.Span)) })
	running, numbers := runningUnits(p), map[string]int{}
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
	return Causes{p, causes}
}

// runningUnits marks the units that are not in procedures which nothing can call.
func runningUnits(p *analysed.Program) outline.UnitSet {
	running := make(outline.UnitSet, len(p.Units))
	for id, function := range p.Facts.Program.Funcs {
		if p.Facts.MayRun(flat.FuncID(id)) {
			for _, e := range p.Facts.Program.Exprs[function.First : function.Body+1] {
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
func (c cause) weigh(kept outline.Kept) (w weighedNote) {
	for _, place := range c {
		size, first := 1+int(place.End-place.Start), w.Places == 0
		switch {
		case place.Unit == ir.NoUnit:
			w.general = 1
		case kept.Has(int32(place.Unit)):
			first, w.kept = w.kept == 0, w.kept+size
		case place.runs && kept.MayRun(place.Unit):
			w.dimmed += size
		default:
			continue
		}
		if w.Places++; first {
			w.Span, w.Message, w.Remedy = source.SpanOf(place.Span), place.Message, place.Remedy
		}
	}
	return w
}

// For lists the assumptions and limits that a slice rests on, those that
// affect it most first, and counts those that there is no room for.
func (all Causes) For(s *pick.Slice) (notes []Note, more int) {
	p := all.program
	if s.Reach != nil && s.Criterion != nil && len(s.Criterion.States) > p.ExactStates() {
		notes = append(notes, Note{Message: longCriterionNote, Places: 1})
	}
	if budgets := p.BudgetsReached(); len(budgets) > 0 {
		message := "To stay fast, the analysis was less exact about " + strings.Join(budgets, ", ") + ": the slice may keep more than it needs."
		notes = append(notes, Note{Message: message, Places: 1})
	}
	var weighed []weighedNote
	for _, c := range all.causes {
		if w := c.weigh(s.Kept); w.Places > 0 {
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
