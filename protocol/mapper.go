package protocol

import (
	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis/text"
)

// A Mapper converts between byte offsets into a text and LSP positions, in at
// most logarithmic time however long a line is. Lines end at LF, CRLF or CR. It
// is immutable.
type Mapper struct {
	text  string
	lines *text.Lines
}

// NewMapper indexes a text. Positions count bytes if the encoding is UTF-8, and
// UTF-16 code units otherwise.
func NewMapper(content string, encoding lsp.PositionEncodingKind) *Mapper {
	unit := text.UTF16
	if encoding == lsp.PositionEncodingKindUTF8 {
		unit = text.Bytes
	}
	return &Mapper{content, text.NewLines(content, unit)}
}

// Text is the text that the Mapper indexes.
func (m *Mapper) Text() string { return m.text }

// Position is the position of the character that starts at offset.
func (m *Mapper) Position(offset int) lsp.Position {
	line, column := m.lines.Position(offset)
	return lsp.Position{Line: uint32(line), Character: uint32(column)}
}

// Range is the range of the bytes from start up to end.
func (m *Mapper) Range(start, end int) lsp.Range {
	return lsp.Range{Start: m.Position(start), End: m.Position(end)}
}

// Offset is the offset of a position. As LSP asks, a position past the end of
// its line means that end, and one past the last line means the end of the
// text. A position inside a character means that character's start.
func (m *Mapper) Offset(position lsp.Position) int {
	if position.Line >= uint32(m.lines.Count()) {
		return len(m.text)
	}
	return m.lines.Offset(int(position.Line), int(min(position.Character, uint32(len(m.text)))))
}
