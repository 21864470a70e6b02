package server

import (
	"context"
	"errors"
	"strings"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
	"schemeslice/server/internal/mark"
)

// An invocation is a command's request and its checked argument.
type invocation struct {
	*request
	protocol.Argument
	// doc is nil only if the command does not require a URI.
	doc *document
}

var commands = map[string]struct {
	start    func(*server, invocation) (job, error)
	required []string
}{
	protocol.CommandSlice:          {(*server).slice, []string{"uri"}},
	protocol.CommandForward:        {(*server).forward, []string{"uri", "position"}},
	protocol.CommandClear:          {(*server).clear, []string{"uri"}},
	protocol.CommandCriteria:       {(*server).criteria, []string{"uri"}},
	protocol.CommandCheckCriterion: {(*server).checkCriterion, []string{"criterion"}},
	protocol.CommandWhy:            {(*server).why, []string{"uri", "position"}},
	protocol.CommandExport:         {(*server).export, []string{"uri"}},
}

func (s *server) executeCommand(req *request) (job, error) {
	var p lsp.ExecuteCommandParams
	if err := req.params.decode(&p, "command"); err != nil {
		return nil, err
	}
	command, known := commands[p.Command]
	if !known {
		return nil, invalidParams("%s has no command %q", name, p.Command)
	}
	if len(p.Arguments) != 1 || object(p.Arguments[0]).members() == nil {
		return nil, invalidParams("%s takes one object, with %s", p.Command, strings.Join(command.required, " and "))
	}
	argument, required := object(p.Arguments[0]), command.required
	if argument.has("position") {
		required = append(positionPaths("position"), required...)
	}
	call := invocation{request: req}
	if err := argument.decode(&call.Argument, required...); err != nil {
		return nil, err
	}
	if argument.has("uri") {
		var err error
		if call.doc, err = s.documentAt(call.URI); err != nil {
			return nil, err
		}
		s.checkDisk(call.doc)
	}
	return command.start(s, call)
}

// pend makes a pick at the invocation's position, which follows edits until the
// reply is sent. The publisher holds back until then, so the reply goes first.
func (s *server) pend(call invocation) *pick {
	p := &pick{serial: s.nextSerial(), isDefault: call.Position == nil}
	if !p.isDefault {
		offset := call.doc.text.Offset(*call.Position)
		p.place = mark.Mark{Start: offset, Anchor: offset, End: min(offset+1, len(call.doc.text.Text()))}
	}
	call.doc.pending[p] = struct{}{}
	call.afterReply = func() { delete(call.doc.pending, p) }
	return p
}

func (s *server) slice(call invocation) (job, error) {
	if call.Criterion == "" {
		call.Criterion = s.settings.DefaultCriterion
	}
	criterion, err := analysis.ParseCriterion(call.Criterion)
	if err != nil {
		return nil, err
	}
	if criterion.IsOutput() {
		call.Position = nil
	}
	p := s.pend(call)
	p.criterion = criterion
	return s.pickJob(call, p), nil
}

func (s *server) forward(call invocation) (job, error) {
	p := s.pend(call)
	p.forward = true
	return s.pickJob(call, p), nil
}

func (s *server) pickJob(call invocation, p *pick) job {
	return func(ctx context.Context) (any, error) {
		answer, err := s.choose(ctx, call.doc, p)
		if err != nil {
			return nil, err
		}
		if s.hintsGoFirst(len(answer.slice.Faded)) {
			s.update(call.afterReply)
			s.awaitPublished(ctx)
		}
		if call.Brief {
			return answer.brief(), nil
		}
		return answer.full(), nil
	}
}

// clear ends the document's own slice and any that reach it from an importer.
func (s *server) clear(call invocation) (job, error) {
	for doc := call.doc; doc != nil; doc = s.owner(call.doc) {
		doc.pick, doc.view, doc.lastChoice = nil, nil, s.nextSerial()
	}
	return func(ctx context.Context) (any, error) {
		if s.hintsGoFirst(0) {
			s.awaitPublished(ctx)
		}
		return nil, nil
	}, nil
}

func (s *server) criteria(call invocation) (job, error) {
	p := s.pend(call)
	return func(ctx context.Context) (any, error) {
		var question pick
		program, err := s.awaitProgram(ctx, call.doc, func() { question = *p })
		if err != nil {
			return nil, err
		}
		target, err := question.target(program)
		if err != nil {
			return nil, err
		}
		result := &protocol.CriteriaResult{Target: program.describe(target)}
		for _, text := range program.Criteria(target) {
			slice, err := sliceOn(ctx, program, target, text)
			if err != nil {
				return nil, err
			}
			result.Expressions = slice.Expressions
			result.Criteria = append(result.Criteria, protocol.Choice{Criterion: text, Kept: slice.Kept})
		}
		return result, nil
	}, nil
}

func sliceOn(ctx context.Context, program *analysed, target analysis.Target, text string) (*analysis.Slice, error) {
	criterion, err := analysis.ParseCriterion(text)
	if err != nil {
		return nil, err
	}
	return program.Slice(ctx, target, criterion)
}

// checkCriterion can check accessors only if it is given a document.
func (s *server) checkCriterion(call invocation) (job, error) {
	return func(ctx context.Context) (any, error) {
		criterion, err := analysis.ParseCriterion(call.Criterion)
		if err == nil && call.doc != nil {
			var program *analysed
			if program, err = s.awaitProgram(ctx, call.doc, nil); err == nil {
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
	offset := call.doc.text.Offset(*call.Position)
	wait := s.watchScene(call.doc, urgent)
	return func(ctx context.Context) (any, error) {
		shown, err := wait(ctx)
		if err != nil {
			return nil, err
		}
		if shown.view == nil {
			return nil, errNoSlice
		}
		steps, err := shown.slice.Why(shown.file, offset)
		result := &protocol.WhyResult{Steps: make([]protocol.Step, len(steps))}
		for i, step := range steps {
			result.Steps[i] = protocol.Step{
				URI:    shown.program.files[step.File].uri,
				Range:  shown.program.rangeOf(step.Span),
				Demand: printable(step.Demand),
				Text:   excerpt(shown.program.source(step.Span)),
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
		err := s.await(ctx, func() (bool, error) {
			if doc.closed {
				return false, errClosed
			}
			doc.run.hurry()
			active = doc.view
			return doc.isSettled(), doc.run.err
		})
		if err != nil {
			return nil, err
		}
		if active == nil {
			return nil, errNoSlice
		}
		text, err := active.slice.Export(ctx)
		return &protocol.ExportResult{Text: text, Version: active.program.files[0].version}, err
	}, nil
}
