package analysis

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"

	"schemeslice/analysis/internal/charset"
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

// A Source is the text of one file. It is immutable and safe for concurrent use.
type Source struct {
	name, text string
	// decoded is empty for a text that was never saved.
	decoded charset.Text

	indexed    sync.Once
	lineStarts []int32
	tallies    []int32 // of the characters before each multiple of tallyStride
}

// NewSource decodes a file as it was saved: by its byte-order mark or coding:
// comment, else as UTF-8, else by a guess, of which each slice has a note. It
// refuses, with an *Error, binary data and files larger than MaxSourceSize.
func NewSource(name string, saved []byte) (*Source, error) { return DecodeSource(name, saved, "") }

// CheckEncoding says what is wrong with an encoding's name, if anything.
func CheckEncoding(name string) error {
	_, err := named(name, charset.Named)
	return err
}

// DecodeSource is NewSource for a file in a known encoding, to which only a
// byte-order mark is preferred. If that is "" or "auto", the file decides.
func DecodeSource(name string, saved []byte, encoding string) (*Source, error) {
	asked, err := named(encoding, charset.Named)
	if err != nil {
		return nil, err
	}
	s := &Source{name: name}
	if len(saved) > MaxSourceSize {
		return nil, s.errorAt(Span{}, fmt.Sprintf("the file is larger than the limit of %d MiB", MaxSourceSize>>20))
	}
	s.decoded = *charset.Decode(saved, asked)
	s.text = s.decoded.UTF8
	if looksBinary(s.text) {
		at := strings.IndexByte(s.text, 0)
		return nil, s.errorAt(Span{Start: at, End: at + 1},
			"this is binary data, not Scheme text; if it is text, save it as UTF-8")
	}
	if s.decoded.Truncated {
		return nil, s.errorAt(Span{Start: len(s.text) - utf8.RuneLen(utf8.RuneError), End: len(s.text)},
			"the file ends in the middle of a character")
	}
	return s, nil
}

// TextSource wraps text that is already decoded, such as an editor's buffer.
func TextSource(name, text string) *Source { return &Source{name: name, text: text} }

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
func (s *Source) SavedOffset(offset int) int { return s.decoded.SavedOffset(s.clamp(offset)) }

// Position is the line and column of an offset, from 1 and in characters.
// LF, CRLF and CR each end a line.
func (s *Source) Position(offset int) (line, column int) {
	s.indexed.Do(s.buildIndex)
	offset = s.clamp(offset)
	line = sort.Search(len(s.lineStarts), func(i int) bool { return int(s.lineStarts[i]) > offset })
	start := int(s.lineStarts[line-1])
	return line, s.charactersBefore(offset) - s.charactersBefore(start) + 1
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
	first := s.charactersBefore(start)
	if length := s.charactersBefore(end) - first; column > length+1 {
		return 0, outside(fmt.Sprintf("line %d ends at column %d", line, length))
	}
	// The last offset with column-1 characters before it starts a character.
	return start + sort.Search(end-start, func(i int) bool {
		return s.charactersBefore(start+i+1)-first >= column
	}), nil
}

func (s *Source) errorAt(span Span, cause string) *Error {
	return &Error{Span: span, Place: s.place(s.Position(span.Start)), Cause: cause}
}

func (s *Source) place(line, column int) string {
	return fmt.Sprintf("%s:%d:%d", s.name, line, column)
}

func (s *Source) clamp(offset int) int { return max(0, min(offset, len(s.text))) }

// charactersIn counts the characters that start in a stretch of text.
func charactersIn(text string) (count int32) {
	for _, b := range []byte(text) {
		if utf8.RuneStart(b) {
			count++
		}
	}
	return count
}

func (s *Source) charactersBefore(offset int) int {
	block := offset / tallyStride
	return int(s.tallies[block] + charactersIn(s.text[block*tallyStride:offset]))
}

func (s *Source) buildIndex() {
	s.lineStarts = []int32{0}
	for i, b := range []byte(s.text) {
		if b == '\n' || b == '\r' && !strings.HasPrefix(s.text[i+1:], "\n") {
			s.lineStarts = append(s.lineStarts, int32(i+1))
		}
	}
	s.tallies = make([]int32, len(s.text)/tallyStride+1)
	for block := 1; block < len(s.tallies); block++ {
		s.tallies[block] = s.tallies[block-1] + charactersIn(s.text[(block-1)*tallyStride:block*tallyStride])
	}
}
