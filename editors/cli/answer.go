package cli

import (
	"context"
	"fmt"

	"schemeslice/analysis"
)

// An answer is a slice with all that is needed to write it.
type answer struct {
	*analysis.Slice
	query   analysis.Query
	program *analysis.Program
	files   []*analysis.Source
	why     []analysis.Step
}

func (a *app) answer(ctx context.Context, path string, f *sliceFlags) (*answer, error) {
	query, err := f.query()
	if err != nil {
		return nil, err
	}
	program, err := a.analyze(ctx, path, &f.analysisFlags)
	if err != nil {
		return nil, err
	}
	if query.Target, err = f.target.find(program); err != nil {
		// A syntax error may be why the target is not there.
		a.sayNotes(program, notes{})
		return nil, err
	}
	slice, err := program.Pick(ctx, query)
	if err != nil {
		return nil, err
	}
	found := &answer{Slice: slice, query: query, program: program, files: program.Files()}
	if f.why.given() {
		offset, err := f.why.offset(program)
		if err != nil {
			return nil, err
		}
		if found.why, err = slice.Why(0, offset); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// title says what was asked.
func (s *answer) title() string {
	title := s.Criterion.String() + " of " + s.Target.Description
	switch {
	case s.Direction == analysis.Forward:
		return "forward from " + s.Target.Description
	case s.Direction == analysis.Both:
		return "both ways from " + title
	case s.Criterion.IsOutput():
		return "output"
	}
	return title
}

// tally says how much a slice keeps.
func tally(slice *analysis.Slice) string {
	if slice.Procedure == nil {
		return fmt.Sprintf("kept %d of %d expressions", slice.Kept, slice.Expressions)
	}
	expressions, kept := slice.Count(slice.Procedure.Span)
	return fmt.Sprintf("in one call of %s, kept %d of its %d expressions, and %d of the file's %d",
		slice.Procedure.Name, kept, expressions, slice.Kept, slice.Expressions)
}

// sayOutcome follows the text, with what a person would otherwise have to work out.
func (a *app) sayOutcome(ctx context.Context, s *answer, f *sliceFlags) error {
	a.sayNotes(s.program, notesOf(s.Slice))
	if f.format.value == formatScheme && s.ExportNotice() != "" {
		a.say("%s", s.ExportNotice())
		return nil
	}
	if s.query.Scope == analysis.ProcedureScope && s.Procedure == nil {
		a.say("No procedure encloses the target, so the scope is the whole program.")
	}
	for _, input := range s.Inputs() {
		a.say("%s: input: %s", placeOf(s.files, input.Span), input.Demand)
	}
	if !a.terminal {
		return nil
	}
	a.say("%s\n%s: %s", dialectOf(s.program), s.title(), tally(s.Slice))
	advice, err := s.Advice(ctx)
	if advice != nil && advice.Narrower != nil {
		a.say("%s Try --scope procedure.", advice.Message)
	} else if advice != nil {
		a.say("%s", advice.Message)
	}
	return err
}
