package protocol

import (
	"strings"

	lsp "go.lsp.dev/protocol"
)

// Every semantic token covers dimmed code, and has this type and modifier.
const (
	// TokenType is the one standard type that stock themes mute.
	TokenType     = "comment"
	TokenModifier = "sliced"
)

// TokenFields is how many numbers of SemanticTokens.Data describe one token.
const TokenFields = 5

// Tokens encodes sorted, disjoint ranges as SemanticTokens.Data, under a legend
// of just TokenType and TokenModifier. Editors clip a token at the end of its
// line, so each line gets its own, without the blanks around it.
func (m *Mapper) Tokens(ranges []lsp.Range) []uint32 {
	const typeIndex, modifierBits = 0, 1
	data := make([]uint32, 0, TokenFields*len(ranges))
	var previous lsp.Position
	for _, r := range ranges {
		start, end := m.Offset(r.Start), m.Offset(r.End)
		for line := int(r.Start.Line); line <= int(r.End.Line) && line < len(m.lineStarts); line++ {
			from, to := max(start, m.lineStarts[line]), min(end, m.lineEnd(line))
			code := strings.TrimLeft(m.text[from:to], blanks)
			from = to - len(code)
			to = from + len(strings.TrimRight(code, blanks))
			if from == to {
				continue
			}
			at := m.positionOnLine(line, from)
			column := at.Character
			if at.Line == previous.Line {
				column -= previous.Character
			}
			length := uint32(m.units(to) - m.units(from))
			data = append(data, at.Line-previous.Line, column, length, typeIndex, modifierBits)
			previous = at
		}
	}
	return data
}

const blanks = " \t\f"
