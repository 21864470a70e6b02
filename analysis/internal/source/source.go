// Package source holds the decoded text of a file, and names places in it.
package source

import (
	"fmt"
	"strings"
	"sync"
	"unicode/utf8"

	"schemeslice/analysis/internal/charset"
	"schemeslice/analysis/text"
)

// MaxSize is the largest file that Decode accepts, in bytes: about forty times the
// largest hand-written Scheme file that we know of.
const MaxSize = 16 << 20

const (
	// sniffSize is how much of a file decides whether it is text, as in git.
	sniffSize = 8000
	// binaryShare: with a NUL and more than one control character in this many,
	// a file is binary. Random bytes have one in ten, and a NUL in a string
	// literal of a real program far fewer.
	binaryShare = 32
)

// A File is the text of one file. It is immutable and safe for concurrent use.
type File struct {
	name    string
	decoded charset.Text

	indexed sync.Once
	lines   *text.Lines
}

// Decode reads a file as it was saved. The encoding that is asked for may be nil. It
// refuses, with an *Error, binary data and files larger than MaxSize.
func Decode(name string, saved []byte, asked *charset.Encoding) (*File, error) {
	if len(saved) > MaxSize {
		return nil, tooLarge(name)
	}
	f := &File{name: name, decoded: *charset.Decode(saved, asked)}
	if looksBinary(f.Text()) {
		at := strings.IndexByte(f.Text(), 0)
		return nil, f.ErrorAt(Span{Start: at, End: at + 1}, "this is binary data, not Scheme text; if it is text, save it as UTF-8")
	}
	if end := len(f.Text()); f.decoded.Truncated {
		return nil, f.ErrorAt(Span{Start: end - utf8.RuneLen(utf8.RuneError), End: end}, "the file ends in the middle of a character")
	}
	return f, nil
}

func tooLarge(name string) error {
	return OfText(name, "").ErrorAt(Span{}, fmt.Sprintf("the file is larger than the limit of %d MiB", MaxSize>>20))
}

// OfText wraps text that is already decoded, such as an editor's buffer.
func OfText(name, text string) *File { return &File{name: name, decoded: charset.Text{UTF8: text}} }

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
func (f *File) Name() string { return f.name }

// Text is the file in UTF-8, with its line ends as they were saved.
func (f *File) Text() string { return f.decoded.UTF8 }

// Decoded has the way back to the saved bytes, and what was guessed about them.
func (f *File) Decoded() *charset.Text { return &f.decoded }

func (f *File) index() *text.Lines {
	f.indexed.Do(func() { f.lines = text.NewLines(f.Text(), text.Characters) })
	return f.lines
}

// Position is the line and column of an offset, from 1 and in characters.
func (f *File) Position(offset int) (line, column int) {
	line, column = f.index().Position(offset)
	return line + 1, column + 1
}

// Offset is the inverse of Position. The column may be that of the line's end.
// The error is an *Error.
func (f *File) Offset(line, column int) (int, error) {
	outside := func(cause string) error { return &Error{Place: f.place(line, column), Cause: cause} }
	lines := f.index()
	if line < 1 || column < 1 {
		return 0, outside("lines and columns count from 1")
	}
	if line > lines.Count() {
		last, _ := f.Position(len(f.Text()) - 1)
		return 0, outside(fmt.Sprintf("the file ends at line %d", last))
	}
	if length := lines.Width(lines.Start(line-1), lines.End(line-1)); column > length+1 {
		return 0, outside(fmt.Sprintf("line %d ends at column %d", line, length))
	}
	return lines.Offset(line-1, column-1), nil
}

// ErrorAt places a cause in the file.
func (f *File) ErrorAt(span Span, cause string) *Error {
	return &Error{Span: span, Place: f.place(f.Position(span.Start)), Cause: cause}
}

func (f *File) place(line, column int) string { return fmt.Sprintf("%s:%d:%d", f.name, line, column) }
