package analysis

import (
	"context"

	"schemeslice/analysis/internal/charset"
	"schemeslice/analysis/internal/explain"
	"schemeslice/analysis/internal/export"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/pick"
)

// A Slice is the answer to one pick.
type Slice struct {
	Criterion Criterion
	Target    Target
	Direction Direction
	Scope     Scope
	// Procedure is the one whose call is the scope, or nil in ProgramScope.
	Procedure *Enclosure
	// Expressions and Kept count the expressions of file 0.
	Expressions, Kept int
	// Dimmed is sorted by file and offset, and never overlaps.
	Dimmed []Region
	// Faded is Dimmed as a person should see it: neighbours are joined, and a
	// wholly dimmed binding or clause fades with its parentheses.
	Faded []Span
	// Notes has one note for each cause, those that affect the slice most first.
	// MoreNotes counts those left out because there were too many.
	Notes     []Note
	MoreNotes int

	picked *pick.Slice
}

// A Region is one dimmed syntactic unit: a Span and a Kind.
type Region = outline.Region

// Kind is a string that says what dimming a Region means.
type Kind = outline.Kind

// The kinds of region.
const (
	// Expression can be replaced by a hole.
	Expression = outline.Expression
	// Definition can be deleted.
	Definition = outline.Definition
	// Datum is part of a quoted constant.
	Datum = outline.Datum
	// Name is a parameter or bound name that no kept code reads.
	Name = outline.Name
)

func (p *Program) sliceOf(picked *pick.Slice, direction Direction) *Slice {
	s := &Slice{
		Criterion: Criterion{picked.Criterion}, Target: targetOf(picked.Target), Direction: direction, Scope: ProgramScope,
		Procedure: picked.Procedure, Expressions: p.picker.Expressions, Kept: picked.Kept.Expressions, picked: picked,
	}
	if s.Procedure != nil {
		s.Scope = ProcedureScope
	}
	s.Dimmed, s.Faded = p.picker.Regions(picked.Kept.Places, p.picker.Indexer.Extents())
	s.Notes, s.MoreNotes = p.causes.For(picked)
	return s
}

// Count counts the expressions that lie inside a span, and those of them that are kept.
func (s *Slice) Count(span Span) (expressions, kept int) { return s.picked.Count(span) }

// Origins is the text whose values flow into the target, without the tests, the jumps
// and the calls that only lead there. It is part of the slice, and makes no promise.
// The spans are sorted and do not overlap.
func (s *Slice) Origins() []Span { return s.picked.Origins() }

// Affected is the text that the target may affect, in the same form as Origins. It
// is empty in a backward slice.
func (s *Slice) Affected() []Span { return s.picked.AffectedText() }

// Export is the text of file 0 cut down to a program that runs in plain Scheme.
// So it is always of the backward slice in the program's scope.
// It keeps the layout and the comments, and puts #f where a value is not needed.
// It is UTF-8, and its coding: comment, if it has one, is made to say so.
func (s *Slice) Export(ctx context.Context) (string, error) {
	text, _, err := export.Text(ctx, s.picked)
	return charset.DeclareUTF8(text), err
}

// ExportSaved is Export in the encoding that file 0 was saved in, so that any
// system reads its strings as it does the original's.
func (s *Slice) ExportSaved(ctx context.Context) ([]byte, error) {
	text, pieces, err := export.Text(ctx, s.picked)
	if err != nil {
		return nil, err
	}
	return s.picked.Program.Files[0].Decoded().Resave(text, pieces), nil
}

// ExportNotice tells the user how the export differs from the slice that they see.
// It is empty if it does not.
func (s *Slice) ExportNotice() string { return explain.Of(s.picked).ExportNotice() }
