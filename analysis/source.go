package analysis

import (
	"io"

	"schemeslice/analysis/internal/charset"
	"schemeslice/analysis/internal/source"
)

// MaxSourceSize is the largest file that NewSource accepts, in bytes.
const MaxSourceSize = source.MaxSize

// A Span is the bytes from Start up to End in the Text of one of a Program's Files,
// whose index is File. File 0 is the file that was analysed.
type Span = source.Span

// An Error says why a place in the input cannot be sliced. It has that Span, and its
// text is its Place, "file:line:col", and then its Cause.
type Error = source.Error

// A Source is the text of one file. It is immutable and safe for concurrent use.
type Source source.File

func (s *Source) file() *source.File { return (*source.File)(s) }

// NewSource decodes a file as it was saved: by its byte-order mark or coding:
// comment, else as UTF-8, else by a guess, of which each slice has a note. It
// refuses, with an *Error, binary data and files larger than MaxSourceSize.
func NewSource(name string, saved []byte) (*Source, error) { return DecodeSource(name, saved, "") }

// DecodeSource is NewSource for a file in a known encoding, to which only a
// byte-order mark is preferred. If that is "" or "auto", the file decides.
func DecodeSource(name string, saved []byte, encoding string) (*Source, error) {
	return decoded(encoding, func(asked *charset.Encoding) (*source.File, error) { return source.Decode(name, saved, asked) })
}

// ReadSource is DecodeSource for a stream, which need not end.
func ReadSource(name string, in io.Reader, encoding string) (*Source, error) {
	return decoded(encoding, func(asked *charset.Encoding) (*source.File, error) { return source.Read(name, in, asked) })
}

// OpenSource is DecodeSource for a path, and suits Options.ReadFile: it refuses a pipe
// or a device, which could block.
func OpenSource(path, encoding string) (*Source, error) {
	return decoded(encoding, func(asked *charset.Encoding) (*source.File, error) { return source.Open(path, asked) })
}

func decoded(encoding string, decode func(*charset.Encoding) (*source.File, error)) (*Source, error) {
	asked, err := named(encoding, charset.Named)
	if err != nil {
		return nil, err
	}
	file, err := decode(asked)
	return (*Source)(file), err
}

// CheckEncoding says what is wrong with an encoding's name, if anything.
func CheckEncoding(name string) error {
	_, err := named(name, charset.Named)
	return err
}

// TextSource wraps text that is already decoded, such as an editor's buffer.
func TextSource(name, text string) *Source { return (*Source)(source.OfText(name, text)) }

// Name is the file's path, or whatever else it was called.
func (s *Source) Name() string { return s.file().Name() }

// Text is the file in UTF-8, with its line ends as they were saved. Every
// offset in this package is an offset into it.
func (s *Source) Text() string { return s.file().Text() }

// SavedOffset turns an offset of Text into a byte offset of the file as saved.
func (s *Source) SavedOffset(offset int) int {
	return s.file().Decoded().SavedOffset(max(0, min(offset, len(s.Text()))))
}

// Position is the line and column of an offset, from 1 and in characters.
// LF, CRLF and CR each end a line.
func (s *Source) Position(offset int) (line, column int) { return s.file().Position(offset) }

// Offset is the inverse of Position. The column may be that of the line's end.
// The error is an *Error.
func (s *Source) Offset(line, column int) (int, error) { return s.file().Offset(line, column) }
