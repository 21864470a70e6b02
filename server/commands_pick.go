package server

import (
	"cmp"
	"context"

	"schemeslice/analysis"
	"schemeslice/protocol"
	"schemeslice/server/internal/mark"
)

// The commands that change the active slice.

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

// queryOf checks an argument, and fills it in from the settings.
func (s *server) queryOf(call invocation) (query analysis.Query, err error) {
	settings := s.settingsFor(call.doc)
	if query.Within = call.Within; call.Within != "" {
		settings.DefaultScope = protocol.ProcedureScope
	}
	if query.Scope, err = analysis.ParseScope(cmp.Or(call.Scope, settings.DefaultScope)); err != nil {
		return query, err
	}
	if query.Direction, err = analysis.ParseDirection(call.Direction); err != nil || query.Direction == analysis.Forward {
		return query, err
	}
	query.Criterion, err = analysis.ParseCriterion(cmp.Or(call.Criterion, settings.DefaultCriterion))
	return query, err
}

func (s *server) slice(call invocation) (job, error) {
	query, err := s.queryOf(call)
	switch {
	case err != nil:
		return nil, err
	case query.Criterion.IsOutput() && query.Direction == analysis.Both:
		return nil, invalidParams("the output affects nothing, so its direction must be %s", protocol.Backward)
	case query.Criterion.IsOutput() && query.Scope == analysis.ProgramScope:
		call.Position = nil
	}
	p := s.pend(call)
	p.query = query
	return s.pickJob(call, p), nil
}

func (s *server) forward(call invocation) (job, error) {
	call.Direction = protocol.Forward
	return s.slice(call)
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
