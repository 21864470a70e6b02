package protocol

import lsp "go.lsp.dev/protocol"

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
		for line := int(r.Start.Line); line <= int(r.End.Line) && line < m.lines.Count(); line++ {
			from, to := m.trim(max(start, m.lines.Start(line)), min(end, m.lines.End(line)))
			if from >= to {
				continue
			}
			at := lsp.Position{Line: uint32(line), Character: uint32(m.lines.Width(m.lines.Start(line), from))}
			column := at.Character
			if at.Line == previous.Line {
				column -= previous.Character
			}
			data = append(data, at.Line-previous.Line, column, uint32(m.lines.Width(from, to)), typeIndex, modifierBits)
			previous = at
		}
	}
	return data
}

// trim narrows the bytes from start up to end to those between the blanks.
func (m *Mapper) trim(start, end int) (int, int) {
	for start < end && isBlank(m.text[start]) {
		start++
	}
	for start < end && isBlank(m.text[end-1]) {
		end--
	}
	return start, end
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\f' }
