package server

import (
	"context"
	"errors"
	"time"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// The commands that change nothing.

func (s *server) criteria(call invocation) (job, error) {
	query, err := s.queryOf(call)
	if err != nil {
		return nil, err
	}
	p := s.pend(call)
	return func(ctx context.Context) (any, error) {
		program, target, err := s.awaitTarget(ctx, call.doc, p)
		if err != nil {
			return nil, err
		}
		query.Target = target
		result := &protocol.CriteriaResult{Target: program.describe(target)}
		start := time.Now()
		for i, text := range program.Criteria(target) {
			// A picker waits for this, and the parts that are left out can be typed.
			if i > 0 && time.Since(start) > patience {
				break
			}
			slice, err := sliceOn(ctx, program, query, text)
			if err != nil {
				return nil, err
			}
			result.Expressions = slice.Expressions
			result.Criteria = append(result.Criteria, protocol.Choice{Criterion: text, Kept: slice.Kept})
		}
		scopes, err := program.InEachScope(ctx, query)
		if _, lacksAccessor := errors.AsType[*analysis.CriterionError](err); lacksAccessor && call.Criterion == "" {
			// The default criterion is not this document's fault.
			query.Criterion = analysis.Criterion{}
			scopes, err = program.InEachScope(ctx, query)
		}
		for _, slice := range scopes {
			choice := protocol.ScopeChoice{Scope: string(slice.Scope), Kept: slice.Kept, Procedure: program.procedureOf(slice)}
			if slice.Procedure != nil {
				choice.Within = slice.Procedure.Name
			}
			result.Scopes = append(result.Scopes, choice)
		}
		return result, err
	}, nil
}

func sliceOn(ctx context.Context, program *analysed, query analysis.Query, criterion string) (_ *analysis.Slice, err error) {
	if query.Criterion, err = analysis.ParseCriterion(criterion); err != nil {
		return nil, err
	}
	return program.Pick(ctx, query)
}

// checkCriterion can check accessors only if it is given a document.
func (s *server) checkCriterion(call invocation) (job, error) {
	return func(ctx context.Context) (any, error) {
		criterion, err := analysis.ParseCriterion(call.Criterion)
		if err == nil && call.doc != nil {
			var program *analysed
			if program, err = s.awaitProgram(ctx, call.doc, func() bool { return true }); err == nil {
				_, err = program.Slice(ctx, program.DefaultTarget(), criterion)
			}
		}
		if fault, ok := errors.AsType[*analysis.CriterionError](err); ok {
			return &protocol.CheckResult{Message: printable(fault.Error()), Column: fault.Column}, nil
		}
		return &protocol.CheckResult{Valid: true}, err
	}, nil
}

func (s *server) why(call invocation) (job, error) {
	wait := s.watchScene(call.doc, urgent)
	return func(ctx context.Context) (any, error) {
		shown, err := wait(ctx)
		if err != nil {
			return nil, err
		}
		if shown.view == nil {
			return nil, errNoSlice
		}
		offset, kept := shown.offset(*call.Position)
		if !kept {
			return nil, errDeleted
		}
		steps, err := shown.slice.Why(shown.file, offset)
		result := &protocol.WhyResult{Steps: make([]protocol.Step, len(steps))}
		for i, step := range steps {
			result.Steps[i] = protocol.Step{
				URI:      shown.program.files[step.File].uri,
				Range:    shown.program.rangeOf(step.Span),
				Demand:   printable(step.Demand),
				Text:     excerpt(shown.program.source(step.Span)),
				Reason:   string(step.Reason),
				Sentence: printable(step.Sentence),
			}
		}
		return result, err
	}, nil
}

// export cuts down the document by its own slice. One that an importer's slice
// crosses would not be a whole program.
func (s *server) export(call invocation) (job, error) {
	doc := call.doc
	return func(ctx context.Context) (any, error) {
		var active *view
		_, err := s.awaitProgram(ctx, doc, func() bool {
			active = doc.view
			return doc.isSettled()
		})
		if err != nil {
			return nil, err
		}
		if active == nil {
			return nil, errNoSlice
		}
		text, err := active.slice.Export(ctx)
		return &protocol.ExportResult{
			Text: text, Version: active.program.files[0].version,
			Scope: protocol.ProgramScope, Message: printable(active.slice.ExportNotice()),
		}, err
	}, nil
}
