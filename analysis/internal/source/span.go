package source

import (
	"cmp"

	"schemeslice/analysis/internal/ir"
)

// A Span is a range of bytes in the text of one of a program's files. End is
// exclusive. File 0 is the file that was analysed.
type Span struct{ File, Start, End int }

// SpanOf widens the compact span that the phases keep.
func SpanOf(s ir.Span) Span { return Span{int(s.File), int(s.Start), int(s.End)} }

// At is the empty span at an offset of a file.
func At(file, offset int) Span { return Span{file, offset, offset} }

// Compare orders spans by file and then by start.
func Compare(a, b Span) int { return cmp.Or(a.File-b.File, a.Start-b.Start) }

// An Error says why a place in the input cannot be sliced.
type Error struct {
	Span
	// Place is "file:line:col".
	Place string
	Cause string
}

func (e *Error) Error() string { return e.Place + ": " + e.Cause }
