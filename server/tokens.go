package server

import (
	"context"
	"slices"
	"strconv"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// A tokenSet is the tokens last sent for a document, against which a delta is made.
type tokenSet struct {
	id   string
	data []uint32
}

func (s *server) tokensFull(req *request) (job, error) {
	var p lsp.SemanticTokensParams
	if err := req.params.decode(&p, documentPath); err != nil {
		return nil, err
	}
	return s.tokensSince(p.TextDocument, ""), nil
}

func (s *server) tokensDelta(req *request) (job, error) {
	var p lsp.SemanticTokensDeltaParams
	if err := req.params.decode(&p, documentPath, "previousResultId"); err != nil {
		return nil, err
	}
	return s.tokensSince(p.TextDocument, p.PreviousResultID), nil
}

// tokensSince gives a delta if previousID names the last set sent, and all the
// tokens otherwise.
func (s *server) tokensSince(id lsp.TextDocumentIdentifier, previousID string) job {
	doc := s.documents[id.URI]
	if doc == nil || !s.client.offeredTokens {
		return reply(nil)
	}
	wait := s.watchScene(doc, leisurely)
	return func(ctx context.Context) (any, error) {
		seen, err := wait(ctx)
		if err != nil {
			return nil, err
		}
		next := tokenSet{data: []uint32{}}
		if seen.view != nil {
			next.data = seen.asked.Tokens(rangesIn(seen.asked, seen.faded()))
		}
		var previous tokenSet
		s.inspect(func() {
			next.id = strconv.Itoa(s.nextSerial())
			previous, doc.told.tokens = doc.told.tokens, next
		})
		if previousID == "" || previousID != previous.id {
			return &lsp.SemanticTokens{ResultID: &next.id, Data: next.data}, nil
		}
		return &lsp.SemanticTokensDelta{ResultID: &next.id, Edits: tokenEdits(previous.data, next.data)}, nil
	}
}

// tokenEdits replaces the whole tokens between those that both sets start and
// end with. Tokens are relative to each other, so that is little after an edit.
func tokenEdits(old, next []uint32) []lsp.SemanticTokensEdit {
	const n = protocol.TokenFields
	start := 0
	for len(old) > 0 && len(next) > 0 && slices.Equal(old[:n], next[:n]) {
		old, next, start = old[n:], next[n:], start+n
	}
	for len(old) > 0 && len(next) > 0 && slices.Equal(old[len(old)-n:], next[len(next)-n:]) {
		old, next = old[:len(old)-n], next[:len(next)-n]
	}
	if len(old) == 0 && len(next) == 0 {
		return []lsp.SemanticTokensEdit{}
	}
	return []lsp.SemanticTokensEdit{{Start: uint32(start), DeleteCount: uint32(len(old)), Data: next}}
}

func (s *server) tokensRange(req *request) (job, error) {
	var p lsp.SemanticTokensRangeParams
	if err := req.params.decode(&p, append(rangePaths(), documentPath)...); err != nil {
		return nil, err
	}
	if !s.client.offeredTokens {
		return reply(nil), nil
	}
	none := &lsp.SemanticTokens{Data: []uint32{}}
	return s.withScene(p.TextDocument, leisurely, none, func(seen sight) any { return tokensIn(seen, p.Range) }), nil
}

func tokensIn(seen sight, window lsp.Range) *lsp.SemanticTokens {
	text := seen.asked
	from, to := text.Offset(window.Start), text.Offset(window.End)
	var visible []lsp.Range
	for _, span := range seen.faded() {
		if start, end := max(span.Start, from), min(span.End, to); start < end {
			visible = append(visible, text.Range(start, end))
		}
	}
	return &lsp.SemanticTokens{Data: text.Tokens(visible)}
}
