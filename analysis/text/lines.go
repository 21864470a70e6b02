// Package text has the two things that every front end does with source text: it
// finds lines and columns, and it quotes a little.
package text

import (
	"encoding/binary"
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A Unit is what a column counts.
type Unit uint8

// The units.
const (
	Bytes Unit = iota
	UTF16
	Characters
)

// Lines converts between byte offsets into a text and its lines and columns, which
// count from 0, in at most logarithmic time however long a line is. Lines end at LF,
// CRLF or CR. It is immutable.
type Lines struct {
	text   string
	starts []int32
	// wide lists the characters that take more bytes than units.
	wide []wideCharacter
	// blocks describes each offset that is a multiple of blockSize.
	blocks []block
}

// blockSize is about two lines of code, so finding a line takes a step or two
// where a binary search would take fifteen.
const blockSize = 64

// A block is an offset's line, and the number of wide characters before it.
type block struct{ line, wide int32 }

// A wideCharacter's surplus is the bytes less the units of all the text up to its end.
type wideCharacter struct{ end, surplus int32 }

// NewLines indexes a text.
func NewLines(text string, unit Unit) *Lines {
	l := &Lines{text: text, starts: lineStarts(text), blocks: make([]block, len(text)/blockSize+1)}
	if unit != Bytes {
		l.wide = wideCharacters(text, unit)
	}
	line, wide := 0, 0
	for i := range l.blocks {
		line, wide = l.lineFrom(line, i*blockSize), l.wideFrom(wide, i*blockSize)
		l.blocks[i] = block{int32(line), int32(wide)}
	}
	return l
}

// loneReturns turns each CR that is not part of a CRLF into an LF.
var loneReturns = strings.NewReplacer("\r\n", "\r\n", "\r", "\n")

func lineStarts(text string) []int32 {
	if strings.Count(text, "\r") > strings.Count(text, "\r\n") {
		text = loneReturns.Replace(text)
	}
	starts := make([]int32, strings.Count(text, "\n")+1)
	for line, start := 1, 0; line < len(starts); line++ {
		start += strings.IndexByte(text[start:], '\n') + 1
		starts[line] = int32(start)
	}
	return starts
}

func wideCharacters(text string, unit Unit) (wide []wideCharacter) {
	const word, highBits = 8, 0x8080808080808080
	for end, surplus := 0, 0; end < len(text); {
		if end+word <= len(text) && binary.LittleEndian.Uint64([]byte(text[end:end+word]))&highBits == 0 {
			end += word
			continue
		}
		r, size := utf8.DecodeRuneInString(text[end:])
		if end += size; size == 1 {
			continue
		}
		if surplus += size - 1; unit == UTF16 {
			surplus -= utf16.RuneLen(r) - 1
		}
		wide = append(wide, wideCharacter{int32(end), int32(surplus)})
	}
	return wide
}

// Count is the number of lines. A text that ends with a line end has an empty last one.
func (l *Lines) Count() int { return len(l.starts) }

// Start is the offset of a line.
func (l *Lines) Start(line int) int { return int(l.starts[line]) }

// End is the offset of a line's terminator.
func (l *Lines) End(line int) int {
	if line+1 == len(l.starts) {
		return len(l.text)
	}
	end := l.Start(line+1) - 1
	if end > 0 && l.text[end] == '\n' && l.text[end-1] == '\r' {
		return end - 1
	}
	return end
}

// Position is that of the character at an offset, or of the nearer end of the text.
func (l *Lines) Position(offset int) (line, column int) {
	offset = min(max(offset, 0), len(l.text))
	line = l.lineFrom(int(l.blocks[offset/blockSize].line), offset)
	return line, l.Width(l.Start(line), offset)
}

// Offset is the inverse of Position. A column past the end of its line means that end,
// and one inside a character means that character's start.
func (l *Lines) Offset(line, column int) int {
	start, end := l.Start(line), l.End(line)
	if l.Width(start, end) == end-start {
		return l.characterStart(start + min(column, end-start))
	}
	// The search finds the first character that starts past the column.
	past := sort.Search(end-start+1, func(i int) bool { return l.Width(start, l.characterStart(start+i)) > column })
	return l.characterStart(start + past - 1)
}

// Width is the length in units of the text from start up to end.
func (l *Lines) Width(start, end int) int {
	if l.wide == nil {
		return end - start
	}
	return end - start - (l.surplusBefore(end) - l.surplusBefore(start))
}

func (l *Lines) characterStart(offset int) int {
	for start := offset; start >= 0 && start > offset-utf8.UTFMax && start < len(l.text); start-- {
		if _, size := utf8.DecodeRuneInString(l.text[start:]); start+size > offset && utf8.RuneStart(l.text[start]) {
			return start
		}
	}
	return offset
}

// lineFrom walks down from an earlier line to that of offset.
func (l *Lines) lineFrom(line, offset int) int {
	for line+1 < len(l.starts) && l.Start(line+1) <= offset {
		line++
	}
	return line
}

func (l *Lines) surplusBefore(offset int) int {
	if count := l.wideFrom(int(l.blocks[offset/blockSize].wide), offset); count > 0 {
		return int(l.wide[count-1].surplus)
	}
	return 0
}

// wideFrom counts on, from an earlier count, the wide characters before offset.
func (l *Lines) wideFrom(count, offset int) int {
	for count < len(l.wide) && int(l.wide[count].end) <= offset {
		count++
	}
	return count
}
