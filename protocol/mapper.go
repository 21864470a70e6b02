package protocol

import (
	"sort"
	"unicode/utf16"
	"unicode/utf8"

	lsp "go.lsp.dev/protocol"
)

// A Mapper converts between byte offsets into a text and LSP positions, in
// logarithmic time however long a line is. Lines end at LF, CRLF or CR. It is
// immutable.
type Mapper struct {
	text       string
	lineStarts []int
	// blockLines holds the line of each multiple of blockSize.
	blockLines []int32
	// wide lists the characters that take more bytes than position units.
	wide []wideCharacter
}

// blockSize is about two lines of code, so finding a line takes a step or two.
// A binary search instead took a fifth of the server's share of a large pick.
const blockSize = 64

type wideCharacter struct {
	end int
	// surplus is the bytes less the units of all the text up to end.
	surplus int
}

// NewMapper indexes text. Positions count bytes if the encoding is UTF-8, and
// UTF-16 code units otherwise.
func NewMapper(text string, encoding lsp.PositionEncodingKind) *Mapper {
	m := &Mapper{text: text, lineStarts: []int{0}}
	countsBytes := encoding == lsp.PositionEncodingKindUTF8
	surplus := 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c > '\r' && c < utf8.RuneSelf:
		case c == '\n', c == '\r' && (i+1 == len(text) || text[i+1] != '\n'):
			m.lineStarts = append(m.lineStarts, i+1)
		case c >= utf8.RuneSelf && !countsBytes:
			r, size := utf8.DecodeRuneInString(text[i:])
			surplus += size - utf16.RuneLen(r)
			m.wide = append(m.wide, wideCharacter{end: i + size, surplus: surplus})
			i += size - 1
		}
	}
	m.blockLines = make([]int32, len(text)/blockSize+1)
	for block := 1; block < len(m.blockLines); block++ {
		m.blockLines[block] = int32(m.lineFrom(int(m.blockLines[block-1]), block*blockSize))
	}
	return m
}

// Text is the text that the Mapper indexes.
func (m *Mapper) Text() string { return m.text }

// Position is the position of the character that starts at offset.
func (m *Mapper) Position(offset int) lsp.Position {
	offset = min(max(offset, 0), len(m.text))
	return m.positionOnLine(m.lineOf(offset), offset)
}

// Range is the range of the bytes from start up to end.
func (m *Mapper) Range(start, end int) lsp.Range {
	return lsp.Range{Start: m.Position(start), End: m.Position(end)}
}

// Offset is the offset of a position. As LSP asks, a position past the end of
// its line means that end, and one past the last line means the end of the
// text. A position inside a character means that character's start.
func (m *Mapper) Offset(position lsp.Position) int {
	if position.Line >= uint32(len(m.lineStarts)) {
		return len(m.text)
	}
	line := int(position.Line)
	start, end := m.lineStarts[line], m.lineEnd(line)
	want := m.units(start) + int(min(position.Character, uint32(end-start)))
	// The search finds the first character that starts past the position.
	past := sort.Search(end-start+1, func(i int) bool {
		return m.units(m.characterStart(start+i)) > want
	})
	return m.characterStart(start + past - 1)
}

func (m *Mapper) characterStart(offset int) int {
	for start := offset; start >= 0 && start > offset-utf8.UTFMax && start < len(m.text); start-- {
		if _, size := utf8.DecodeRuneInString(m.text[start:]); start+size > offset && utf8.RuneStart(m.text[start]) {
			return start
		}
	}
	return offset
}

func (m *Mapper) lineOf(offset int) int {
	return m.lineFrom(int(m.blockLines[offset/blockSize]), offset)
}

// lineFrom walks down from an earlier line to that of offset.
func (m *Mapper) lineFrom(line, offset int) int {
	for line+1 < len(m.lineStarts) && m.lineStarts[line+1] <= offset {
		line++
	}
	return line
}

// lineEnd is the offset of the line's terminator.
func (m *Mapper) lineEnd(line int) int {
	if line+1 == len(m.lineStarts) {
		return len(m.text)
	}
	end := m.lineStarts[line+1] - 1
	if end > 0 && m.text[end] == '\n' && m.text[end-1] == '\r' {
		return end - 1
	}
	return end
}

func (m *Mapper) positionOnLine(line, offset int) lsp.Position {
	return lsp.Position{Line: uint32(line), Character: uint32(m.units(offset) - m.units(m.lineStarts[line]))}
}

// units is the length of the text before offset, in position units.
func (m *Mapper) units(offset int) int {
	if len(m.wide) == 0 || offset < m.wide[0].end {
		return offset
	}
	before := sort.Search(len(m.wide), func(i int) bool { return m.wide[i].end > offset })
	return offset - m.wide[before-1].surplus
}
