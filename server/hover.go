package server

import (
	"context"
	"errors"

	lsp "go.lsp.dev/protocol"
)

func (s *server) hover(req *request) (job, error) {
	var p lsp.HoverParams
	if err := req.params.decode(&p, append(positionPaths("position"), documentPath)...); err != nil {
		return nil, err
	}
	describe := s.withScene(p.TextDocument, urgent, nil, func(shown scene) any { return hoverAt(shown, p.Position) })
	return func(ctx context.Context) (any, error) {
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		result, err := describe(ctx)
		if errors.Is(err, context.DeadlineExceeded) {
			return nil, nil
		}
		return result, err
	}, nil
}

// hoverAt is plain text, so that no name or string can become a link or an image.
func hoverAt(shown scene, position lsp.Position) any {
	step, ok := shown.slice.DemandAt(shown.file, shown.text().Offset(position))
	if !ok {
		return nil
	}
	heading := "Slice on "
	if shown.forward {
		heading = "Slice forward from "
	}
	return &lsp.Hover{
		Contents: &lsp.MarkupContent{
			Kind:  lsp.MarkupKindPlainText,
			Value: printable(step.Demand) + "\n\n" + heading + shown.subject(),
		},
		Range: new(shown.program.rangeOf(step.Span)),
	}
}
