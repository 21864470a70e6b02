package server

import (
	"context"
	"iter"
	"strings"
	"time"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// A file opens with the cursor on its licence or its imports, where focus mode would
// show nothing. So the server looks further on for a slice that is worth seeing.

const (
	// plainToSee is how many expressions, both kept and dimmed, make a slice obvious.
	plainToSee = 10
	// maxTrials covers the first dozen or so procedures of a library.
	maxTrials = 200
)

func (s *server) suggest(call invocation) (job, error) {
	asked := call.doc.text
	return func(ctx context.Context) (any, error) {
		program, err := s.awaitProgram(ctx, call.doc, func() bool { return true })
		if err != nil {
			return nil, err
		}
		text := program.files[0].text
		offset, _ := follow(asked, text, *call.Position)
		if _, err := program.TargetAt(offset); err == nil && offset > 0 {
			return nil, nil
		}
		target, err := tellingTarget(ctx, program, offset)
		if target == nil {
			return nil, err
		}
		return &protocol.Suggestion{Version: program.files[0].version, Position: text.Position(target.Anchor())}, nil
	}, nil
}

// tellingTarget is the first form of one line, from an offset on, whose slice of one call is
// plain to see, or else the best of those tried. It is nil if there is no form.
func tellingTarget(ctx context.Context, program *analysed, from int) (best *analysis.Target, err error) {
	most, trials, start := -1, 0, time.Now()
	for target := range formsFrom(program, from) {
		if best == nil {
			best = &target
		}
		if most >= plainToSee || trials == maxTrials || trials > 0 && time.Since(start) > patience {
			break
		}
		// A long form is hard to take in as one value.
		if strings.Contains(program.source(target.Span), "\n") || len(program.Enclosing(target)) == 0 {
			continue
		}
		slice, err := program.Pick(ctx, analysis.Query{Target: target, Scope: analysis.ProcedureScope})
		if err != nil {
			return nil, err
		}
		trials++
		if contrast := contrastOf(program, slice); contrast > most {
			best, most = &target, contrast
		}
	}
	return best, nil
}

// contrastOf is the lesser of what a slice keeps and dims of its procedure. It is 0
// if no other code flows into the target, as into a form that raises an error.
func contrastOf(program *analysed, slice *analysis.Slice) int {
	procedure := program.procedureOf(slice)
	if procedure == nil || len(slice.Origins()) < 2 {
		return 0
	}
	return min(procedure.Kept, procedure.Expressions-procedure.Kept)
}

// formsFrom lists the targets that are forms, from an offset to the end and then from the start.
func formsFrom(program *analysed, from int) iter.Seq[analysis.Target] {
	text := program.files[0].text.Text()
	return func(yield func(analysis.Target) bool) {
		for i := range len(text) {
			offset := (from + i) % len(text)
			if text[offset] != '(' {
				continue
			}
			if target, err := program.TargetAt(offset); err == nil && target.Start == offset && !yield(target) {
				return
			}
		}
	}
}
