package protocol

import (
	"encoding/binary"
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	lsp "go.lsp.dev/protocol"
)

// A Mapper converts between byte offsets into a text and LSP positions, in at
// most logarithmic time however long a line is. Lines end at LF, CRLF or CR. It
// is immutable.
type Mapper struct {
	text       string
	lineStarts []int
	// wide lists the characters that take more bytes than position units.
	wide []wideCharacter
	// blocks describes each offset that is a multiple of blockSize.
	blocks []block
}

// blockSize is about two lines of code, so finding a line takes a step or two
// where a binary search would take fifteen.
const blockSize = 64

// A block is an offset's line, and the number of wide characters before it.
type block struct{ line, wide int32 }

type wideCharacter struct {
	end int
	// surplus is the bytes less the units of all the text up to end.
	surplus int
}

// NewMapper indexes text. Positions count bytes if the encoding is UTF-8, and
// UTF-16 code units otherwise.
func NewMapper(text string, encoding lsp.PositionEncodingKind) *Mapper {
	m := &Mapper{text: text, lineStarts: lineStarts(text), blocks: make([]block, len(text)/blockSize+1)}
	if encoding != lsp.PositionEncodingKindUTF8 {
		m.wide = wideCharacters(text)
	}
	line, wide := 0, 0
	for i := range m.blocks {
		line, wide = m.lineFrom(line, i*blockSize), m.wideFrom(wide, i*blockSize)
		m.blocks[i] = block{int32(line), int32(wide)}
	}
	return m
}

// loneReturns turns each CR that is not part of a CRLF into an LF.
var loneReturns = strings.NewReplacer("\r\n", "\r\n", "\r", "\n")

func lineStarts(text string) []int {
	if strings.Count(text, "\r") > strings.Count(text, "\r\n") {
		text = loneReturns.Replace(text)
	}
	starts := make([]int, strings.Count(text, "\n")+1)
	for line, start := 1, 0; line < len(starts); line++ {
		start += strings.IndexByte(text[start:], '\n') + 1
		starts[line] = start
	}
	return starts
}

func wideCharacters(text string) (wide []wideCharacter) {
	const word, highBits = 8, 0x8080808080808080
	for end, surplus := 0, 0; end < len(text); {
		if end+word <= len(text) && binary.LittleEndian.Uint64([]byte(text[end:end+word]))&highBits == 0 {
			end += word
			continue
		}
		r, size := utf8.DecodeRuneInString(text[end:])
		if end += size; size > 1 {
			surplus += size - utf16.RuneLen(r)
			wide = append(wide, wideCharacter{end, surplus})
		}
	}
	return wide
}

// Text is the text that the Mapper indexes.
func (m *Mapper) Text() string { return m.text }

// Position is the position of the character that starts at offset.
func (m *Mapper) Position(offset int) lsp.Position { return m.Range(offset, offset).Start }

// Range is the range of the bytes from start up to end.
func (m *Mapper) Range(start, end int) lsp.Range {
	start, end = min(max(start, 0), len(m.text)), min(max(end, 0), len(m.text))
	first, last := m.lineOf(start), m.lineOf(end)
	return lsp.Range{
		Start: lsp.Position{Line: uint32(first), Character: m.width(m.lineStarts[first], start)},
		End:   lsp.Position{Line: uint32(last), Character: m.width(m.lineStarts[last], end)},
	}
}

// Offset is the offset of a position. As LSP asks, a position past the end of
// its line means that end, and one past the last line means the end of the
// text. A position inside a character means that character's start.
func (m *Mapper) Offset(position lsp.Position) int {
	if position.Line >= uint32(len(m.lineStarts)) {
		return len(m.text)
	}
	start, end := m.lineStarts[position.Line], m.lineEnd(int(position.Line))
	if length := uint32(end - start); m.width(start, end) == length {
		return m.characterStart(start + int(min(position.Character, length)))
	}
	// The search finds the first character that starts past the position.
	past := sort.Search(end-start+1, func(i int) bool {
		return m.width(start, m.characterStart(start+i)) > position.Character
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
	return m.lineFrom(int(m.blocks[offset/blockSize].line), offset)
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

// width is the length of the text from start up to end, in position units.
func (m *Mapper) width(start, end int) uint32 {
	if m.wide != nil {
		end -= m.surplusIn(start, end)
	}
	return uint32(end - start)
}

func (m *Mapper) surplusIn(start, end int) int { return m.surplusBefore(end) - m.surplusBefore(start) }

func (m *Mapper) surplusBefore(offset int) int {
	if count := m.wideFrom(int(m.blocks[offset/blockSize].wide), offset); count > 0 {
		return m.wide[count-1].surplus
	}
	return 0
}

// wideFrom counts on, from an earlier count, the wide characters before offset.
func (m *Mapper) wideFrom(count, offset int) int {
	for count < len(m.wide) && m.wide[count].end <= offset {
		count++
	}
	return count
}
