package server

import (
	"context"
	"errors"
	"fmt"
	"slices"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// maxOfferedCriteria keeps the menu readable at a glance. Others can be typed.
const maxOfferedCriteria = 12

// An offer is a line of the menu.
type offer struct {
	title, command string
	argument       protocol.Argument
}

func (s *server) codeAction(req *request) (job, error) {
	var p lsp.CodeActionParams
	if err := req.params.decode(&p, append(rangePaths(), documentPath)...); err != nil {
		return nil, err
	}
	doc := s.documents[p.TextDocument.URI]
	// The actions have no kind, so that "fix all on save" never runs one. An editor
	// that asks unbidden would announce them on every expression.
	if doc == nil || len(p.Context.Only) > 0 || p.Context.TriggerKind == lsp.CodeActionTriggerKindAutomatic {
		return reply([]lsp.Command{}), nil
	}
	text, active := doc.text, s.owner(doc) != nil
	return func(ctx context.Context) (any, error) {
		offers, err := s.offersAt(ctx, doc, text, p.Range.Start)
		if err != nil {
			return nil, err
		}
		if active {
			offers = append(offers, offer{"Clear slice", protocol.CommandClear, protocol.Argument{URI: doc.uri}})
		}
		return s.actions(offers)
	}, nil
}

// offersAt is empty where there is nothing to slice on. If the analysis takes too
// long, it is those that need none.
func (s *server) offersAt(ctx context.Context, doc *document, asked *protocol.Mapper, position lsp.Position) ([]offer, error) {
	patient, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var program *analysed
	var latest *protocol.Mapper
	err := s.awaitOpen(patient, doc, func() bool {
		doc.run.hurry()
		program, latest = doc.run.result, doc.text
		return doc.run.done
	})
	late := errors.Is(err, context.DeadlineExceeded)
	if err != nil && !late {
		return nil, err
	}
	offset, kept := follow(asked, latest, position)
	at := protocol.Argument{URI: doc.uri, Position: new(latest.Position(offset))}
	if kept && late {
		return append(criterionOffers(at, []string{wholeValue}), directionOffers(at)...), nil
	}
	if kept && program != nil {
		if target, err := program.TargetAt(offset); err == nil {
			scopes, err := program.InEachScope(ctx, analysis.Query{Target: target})
			return slices.Concat(scopeOffers(at, scopes), criterionOffers(at, program.Criteria(target)), directionOffers(at)), err
		}
	}
	return nil, nil
}

// scopeOffers say how much each scope keeps of the innermost procedure, where the
// user is looking, and of the file. With one scope there is nothing to choose.
func scopeOffers(at protocol.Argument, scopes []*analysis.Slice) (offers []offer) {
	if len(scopes) < 2 {
		return nil
	}
	innermost := scopes[0].Procedure
	for i, slice := range scopes {
		argument, where := at, "the whole program"
		if argument.Criterion, argument.Scope = wholeValue, string(slice.Scope); slice.Procedure != nil {
			argument.Within, where = slice.Procedure.Name, "one call of "+excerpt(slice.Procedure.Name)
		}
		measured := excerpt(innermost.Name)
		if i == 0 {
			measured = "it"
		}
		expressions, kept := slice.Count(innermost.Span)
		title := fmt.Sprintf("Slice in %s: keeps %d%% of %s, %d%% of the file",
			where, 100*kept/max(1, expressions), measured, 100*slice.Kept/max(1, slice.Expressions))
		offers = append(offers, offer{title, protocol.CommandSlice, argument})
	}
	return offers
}

func criterionOffers(at protocol.Argument, criteria []string) []offer {
	return each(criteria[:min(len(criteria), maxOfferedCriteria)], func(criterion string) offer {
		part, argument := excerpt(criterion), at
		if argument.Criterion = criterion; criterion == wholeValue {
			part = "the whole value"
		}
		return offer{"Slice on " + part, protocol.CommandSlice, argument}
	})
}

func directionOffers(at protocol.Argument) []offer {
	both := at
	both.Criterion, both.Direction = wholeValue, protocol.Both
	return []offer{{"Slice forward from here", protocol.CommandForward, at}, {"Slice both ways from here", protocol.CommandSlice, both}}
}

func (s *server) actions(offers []offer) (any, error) {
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
