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
	describe := s.withScene(string(p.TextDocument.URI), urgent, nil, func(shown scene) any {
		step, ok := shown.slice.DemandAt(shown.file, shown.program.files[shown.file].text.Offset(p.Position))
		if !ok {
			return nil
		}
		heading := "Slice on "
		if shown.forward {
			heading = "Slice forward from "
		}
		// Plain text, so that no name or string can become a link or an image.
		return &lsp.Hover{
			Contents: &lsp.MarkupContent{
				Kind:  lsp.MarkupKindPlainText,
				Value: printable(step.Demand) + "\n\n" + heading + shown.subject(),
			},
			Range: new(shown.program.rangeOf(step.Span)),
		}
	})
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
