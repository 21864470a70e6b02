package server

import (
	"context"
	"errors"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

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
		criteria, err := s.criteriaAt(ctx, doc, text, p.Range.Start)
		if err != nil {
			return nil, err
		}
		return s.actions(protocol.Argument{URI: doc.uri, Position: &p.Range.Start}, criteria, active)
	}, nil
}

// criteriaAt is empty where there is nothing to slice on. If the analysis takes
// too long, it is the criterion that needs none.
func (s *server) criteriaAt(ctx context.Context, doc *document, text *protocol.Mapper, at lsp.Position) ([]string, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var program *analysed
	err := s.awaitOnText(ctx, doc, text, func() bool {
		program = doc.run.result
		return doc.run.done
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return []string{wholeValue}, nil
	}
	if err == nil && program != nil {
		if target, err := program.TargetAt(text.Offset(at)); err == nil {
			return program.Criteria(target), nil
		}
	}
	return nil, err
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
