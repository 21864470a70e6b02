package server

import (
	"context"
	"errors"
	"time"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// patience is how long a hover or a menu waits for an analysis before it makes
// do without. It covers all but the largest files, and editors that ask
// synchronously give up not long after.
const patience = time.Second

// maxOfferedCriteria keeps the menu readable at a glance. Others can be typed.
const maxOfferedCriteria = 12

func (s *server) codeAction(req *request) (job, error) {
	var p lsp.CodeActionParams
	if err := req.params.decode(&p, append(rangePaths(), documentPath)...); err != nil {
		return nil, err
	}
	doc := s.documents[p.TextDocument.URI]
	// The actions have no kind, so that "fix all on save" never runs one.
	if doc == nil || len(p.Context.Only) > 0 {
		return reply([]lsp.Command{}), nil
	}
	text, active := doc.text, s.owner(doc) != nil
	if p.Context.TriggerKind != lsp.CodeActionTriggerKindAutomatic {
		doc.run.hurry()
	}
	return func(ctx context.Context) (any, error) {
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		var program *analysed
		err := s.await(ctx, func() (bool, error) {
			if doc.closed || doc.text != text {
				return false, errModified
			}
			program = doc.run.result
			return doc.run.done, nil
		})
		var criteria []string
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			criteria = []string{wholeValue}
		case err != nil:
			return nil, err
		case program != nil:
			if target, err := program.TargetAt(text.Offset(p.Range.Start)); err == nil {
				criteria = program.Criteria(target)
			}
		}
		return s.actions(protocol.Argument{URI: doc.uri, Position: &p.Range.Start}, criteria, active)
	}, nil
}

func (s *server) actions(at protocol.Argument, criteria []string, canClear bool) (any, error) {
	type offer struct {
		title, command string
		argument       protocol.Argument
	}
	var offers []offer
	for _, criterion := range criteria[:min(len(criteria), maxOfferedCriteria)] {
		part, argument := excerpt(criterion), at
		if argument.Criterion = criterion; criterion == wholeValue {
			part = "the whole value"
		}
		offers = append(offers, offer{"Slice on " + part, protocol.CommandSlice, argument})
	}
	if len(criteria) > 0 {
		offers = append(offers, offer{"Slice forward from here", protocol.CommandForward, at})
	}
	if canClear {
		offers = append(offers, offer{"Clear slice", protocol.CommandClear, protocol.Argument{URI: at.URI}})
	}

	actions := make([]any, len(offers))
	for i, offer := range offers {
		argument, err := lsp.Marshal(offer.argument)
		if err != nil {
			return nil, err
		}
		command := lsp.Command{Title: offer.title, Command: offer.command, Arguments: []lsp.LSPAny{argument}}
		if actions[i] = command; s.client.codeActionLiterals {
			actions[i] = lsp.CodeAction{Title: offer.title, Command: command}
		}
	}
	return actions, nil
}
