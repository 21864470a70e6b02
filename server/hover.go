package server

import (
	"context"
	"errors"
	"strings"

	lsp "go.lsp.dev/protocol"
)

func (s *server) hover(req *request) (job, error) {
	var p lsp.HoverParams
	if err := req.params.decode(&p, append(positionPaths("position"), documentPath)...); err != nil {
		return nil, err
	}
	describe := s.withScene(p.TextDocument, urgent, nil, func(seen sight) any { return hoverAt(seen, p.Position) })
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
func hoverAt(seen sight, position lsp.Position) any {
	offset, kept := seen.offset(position)
	step, ok := seen.slice.DemandAt(seen.file, offset)
	if !kept || !ok {
		return nil
	}
	lines := []string{step.Demand}
	if step.Sentence != "" {
		lines = append(lines, "It "+step.Sentence+".")
	}
	for _, input := range seen.slice.Inputs() {
		if input.Span == step.Span {
			lines = append(lines, "It is an input: the call needs "+input.Demand+".")
		}
	}
	if keys := seen.slice.KeysAt(seen.file, offset); len(keys) > 0 {
		lines = append(lines, "It has the keys "+strings.Join(keys, ", ")+". A criterion such as ["+keys[0]+"] picks one.")
	}
	lines = append(lines, "", wording[seen.slice.Direction].heading+seen.subject())
	hover := &lsp.Hover{Contents: &lsp.MarkupContent{Kind: lsp.MarkupKindPlainText, Value: printable(strings.Join(lines, "\n"))}}
	for _, span := range seen.rewind(step.Span) {
		hover.Range = new(seen.asked.Range(span.Start, span.End))
	}
	return hover
}
