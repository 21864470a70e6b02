package server

import (
	"strings"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// foldingRange is null without a slice, which leaves an editor its own folds.
func (s *server) foldingRange(req *request) (job, error) {
	var p lsp.FoldingRangeParams
	if err := req.params.decode(&p, documentPath); err != nil {
		return nil, err
	}
	return s.withScene(p.TextDocument, leisurely, nil, foldsOf), nil
}

func foldsOf(seen sight) any {
	folds := []lsp.FoldingRange{}
	for _, span := range seen.faded() {
		if fold := foldOf(seen.asked, span); fold.EndLine > fold.StartLine {
			folds = append(folds, fold)
		}
	}
	return folds
}

// foldOf hides no kept code. A fold leaves its first line in sight, but not its
// last, which may share only closing parentheses and a comment with the span.
func foldOf(text *protocol.Mapper, span analysis.Span) lsp.FoldingRange {
	lines := text.Range(span.Start, span.End)
	fold := lsp.FoldingRange{StartLine: lines.Start.Line, EndLine: lines.End.Line, Kind: lsp.FoldingRangeKindRegion}
	rest := strings.TrimLeft(text.Text()[span.End:], ")] \t")
	if rest != "" && strings.IndexByte(";\r\n", rest[0]) < 0 && fold.EndLine > 0 {
		fold.EndLine--
	}
	return fold
}
