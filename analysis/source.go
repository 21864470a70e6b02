package analysis

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxSourceSize is the largest file that NewSource accepts, in bytes: about
// forty times the largest hand-written Scheme file that we know of.
const MaxSourceSize = 16 << 20

const (
	// sniffSize is how much of a file decides whether it is text, as in git.
	sniffSize = 8000
	// binaryShare: with a NUL and more than one control character in this many,
	// a file is binary. Random bytes have one in ten, and a NUL in a string
	// literal of a real program far fewer.
	binaryShare = 32
	// tallyStride is the most text that one lookup scans. It keeps the index
	// under a tenth of the size of the text.
	tallyStride = 128
)

type savedEncoding uint8

const (
	savedUTF8 savedEncoding = iota
	savedUTF16
	savedLatin1
)

// A Source is the text of one file. It is immutable and safe for concurrent use.
type Source struct {
	name, text string
	encoding   savedEncoding
	markSize   int // of the byte-order mark in the saved file

	indexed    sync.Once
	lineStarts []int32
	tallies    []textTally // of the text before each multiple of tallyStride
}

// NewSource decodes a file as it was saved: UTF-8, UTF-16 with a byte-order
// mark, or else Latin-1. It refuses, with an *Error, binary data and files
// larger than MaxSourceSize.
func NewSource(name string, saved []byte) (*Source, error) {
	s := &Source{name: name}
	if len(saved) > MaxSourceSize {
		return nil, s.errorAt(Span{}, fmt.Sprintf("the file is larger than the limit of %d MiB", MaxSourceSize>>20))
	}
	switch {
	case bytes.HasPrefix(saved, []byte{0xFF, 0xFE}):
		s.decodeUTF16(saved, binary.LittleEndian)
	case bytes.HasPrefix(saved, []byte{0xFE, 0xFF}):
		s.decodeUTF16(saved, binary.BigEndian)
	default:
		s.decodeBytes(saved)
	}
	if looksBinary(s.text) {
		at := strings.IndexByte(s.text, 0)
		return nil, s.errorAt(Span{Start: at, End: at + 1},
			"this is binary data, not Scheme text; if it is text, save it as UTF-8")
	}
	if s.encoding == savedUTF16 && len(saved)%2 != 0 {
		return nil, s.errorAt(Span{Start: len(s.text), End: len(s.text)},
			"the file ends in the middle of a UTF-16 character")
	}
	return s, nil
}

// TextSource wraps text that is already decoded, such as an editor's buffer.
func TextSource(name, text string) *Source { return &Source{name: name, text: text} }

func (s *Source) decodeUTF16(saved []byte, order binary.ByteOrder) {
	s.encoding, s.markSize = savedUTF16, 2
	units := make([]uint16, len(saved)/2-1)
	for i := range units {
		units[i] = order.Uint16(saved[s.markSize+2*i:])
	}
	s.text = string(utf16.Decode(units))
}

func (s *Source) decodeBytes(saved []byte) {
	body := bytes.TrimPrefix(saved, []byte("\uFEFF"))
	s.markSize = len(saved) - len(body)
	if utf8.Valid(body) {
		s.text = string(body)
		return
	}
	text := make([]byte, 0, len(body))
	for _, b := range body {
		text = utf8.AppendRune(text, rune(b))
	}
	s.encoding, s.text = savedLatin1, string(text)
}

func looksBinary(text string) bool {
	sample := text[:min(len(text), sniffSize)]
	if !strings.Contains(sample, "\x00") {
		return false
	}
	controls := 0
	for _, b := range []byte(sample) {
		if b < '\t' || '\r' < b && b < ' ' {
			controls++
		}
	}
	return controls*binaryShare > len(sample)
}

// Name is the file's path, or whatever else it was called.
func (s *Source) Name() string { return s.name }

// Text is the file in UTF-8, with its line ends as they were saved. Every
// offset in this package is an offset into it.
func (s *Source) Text() string { return s.text }

// SavedOffset turns an offset of Text into a byte offset of the file as saved.
func (s *Source) SavedOffset(offset int) int {
	offset = s.clamp(offset)
	switch s.encoding {
	case savedUTF16:
		before := s.tallyBefore(offset)
		return s.markSize + 2*int(before.characters+before.surrogatePairs)
	case savedLatin1:
		return s.markSize + int(s.tallyBefore(offset).characters)
	default:
		return s.markSize + offset
	}
}

// Position is the line and column of an offset, from 1 and in characters.
// LF, CRLF and CR each end a line.
func (s *Source) Position(offset int) (line, column int) {
	s.indexed.Do(s.buildIndex)
	offset = s.clamp(offset)
	line = sort.Search(len(s.lineStarts), func(i int) bool { return int(s.lineStarts[i]) > offset })
	start := int(s.lineStarts[line-1])
	return line, int(s.tallyBefore(offset).characters-s.tallyBefore(start).characters) + 1
}

// Offset is the inverse of Position. The column may be that of the line's end.
// The error is an *Error.
func (s *Source) Offset(line, column int) (int, error) {
	s.indexed.Do(s.buildIndex)
	outside := func(cause string) error {
		return &Error{Place: s.place(line, column), Cause: cause}
	}
	if line < 1 || column < 1 {
		return 0, outside("lines and columns count from 1")
	}
	if line > len(s.lineStarts) {
		last, _ := s.Position(len(s.text) - 1)
		return 0, outside(fmt.Sprintf("the file ends at line %d", last))
	}
	start, end := int(s.lineStarts[line-1]), len(s.text)
	if line < len(s.lineStarts) {
		end = start + len(strings.TrimRight(s.text[start:s.lineStarts[line]], "\r\n"))
	}
	first := int(s.tallyBefore(start).characters)
	if length := int(s.tallyBefore(end).characters) - first; column > length+1 {
		return 0, outside(fmt.Sprintf("line %d ends at column %d", line, length))
	}
	// The last offset with column-1 characters before it starts a character.
	return start + sort.Search(end-start, func(i int) bool {
		return int(s.tallyBefore(start+i+1).characters)-first >= column
	}), nil
}

func (s *Source) errorAt(span Span, cause string) *Error {
	return &Error{Span: span, Place: s.place(s.Position(span.Start)), Cause: cause}
}

func (s *Source) place(line, column int) string {
	return fmt.Sprintf("%s:%d:%d", s.name, line, column)
}

func (s *Source) clamp(offset int) int { return max(0, min(offset, len(s.text))) }

// A textTally counts the characters that start in a stretch of text.
type textTally struct{ characters, surrogatePairs int32 }

func (t textTally) plus(text string) textTally {
	const firstFourByteLead = 0xF0
	for _, b := range []byte(text) {
		if utf8.RuneStart(b) {
			t.characters++
		}
		if b >= firstFourByteLead {
			t.surrogatePairs++
		}
	}
	return t
}

func (s *Source) tallyBefore(offset int) textTally {
	s.indexed.Do(s.buildIndex)
	block := offset / tallyStride
	return s.tallies[block].plus(s.text[block*tallyStride : offset])
}

func (s *Source) buildIndex() {
	s.lineStarts = []int32{0}
	for i, b := range []byte(s.text) {
		if b == '\n' || b == '\r' && !strings.HasPrefix(s.text[i+1:], "\n") {
			s.lineStarts = append(s.lineStarts, int32(i+1))
		}
	}
	s.tallies = make([]textTally, len(s.text)/tallyStride+1)
	for block := 1; block < len(s.tallies); block++ {
		s.tallies[block] = s.tallies[block-1].plus(s.text[(block-1)*tallyStride : block*tallyStride])
	}
}
