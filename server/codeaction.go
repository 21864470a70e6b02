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
	// An editor that asks unbidden would announce them on every expression.
	if doc == nil || len(p.Context.Only) > 0 || p.Context.TriggerKind == lsp.CodeActionTriggerKindAutomatic {
		return reply([]lsp.Command{}), nil
	}
	text, active := doc.text, s.owner(doc) != nil
	return func(ctx context.Context) (any, error) {
		at := p.Range.Start
		criteria, err := s.criteriaAt(ctx, doc, text, &at)
		if err != nil {
			return nil, err
		}
		return s.actions(protocol.Argument{URI: doc.uri, Position: &at}, criteria, active)
	}, nil
}

// criteriaAt is empty where there is nothing to slice on. If the analysis takes
// too long, it is the criterion that needs none. It moves at to the latest text.
func (s *server) criteriaAt(ctx context.Context, doc *document, asked *protocol.Mapper, at *lsp.Position) ([]string, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var program *analysed
	var latest *protocol.Mapper
	err := s.awaitOpen(ctx, doc, func() bool {
		doc.run.hurry()
		program, latest = doc.run.result, doc.text
		return doc.run.done
	})
	late := errors.Is(err, context.DeadlineExceeded)
	if err != nil && !late {
		return nil, err
	}
	offset, kept := follow(asked, latest, *at)
	if !kept {
		return nil, nil
	}
	if *at = latest.Position(offset); late {
		return []string{wholeValue}, nil
	}
	if program != nil {
		if target, err := program.TargetAt(offset); err == nil {
			return program.Criteria(target), nil
		}
	}
	return nil, nil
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
