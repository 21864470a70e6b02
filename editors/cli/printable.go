package cli

import (
	"fmt"
	"strings"
	"unicode"

	"schemeslice/analysis"
)

// maxExcerpt is the most characters of code in a one-line listing. With a place
// and a few words beside it, the line fits a wide terminal.
const maxExcerpt = 60

// isUnsafe reports whether a character could command a terminal, or reorder the
// text around it.
func isUnsafe(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || unicode.Is(unicode.Bidi_Control, r)
}

// printable ends every line with LF, and makes unsafe characters visible.
func printable(text string) string {
	const controlPictures = '␀'
	var safe strings.Builder
	for _, r := range strings.ReplaceAll(text, "\r\n", "\n") {
		switch {
		case !isUnsafe(r):
			safe.WriteRune(r)
		case r == '\r':
			safe.WriteByte('\n')
		case r < ' ':
			safe.WriteRune(controlPictures + r)
		default:
			fmt.Fprintf(&safe, `\x%x;`, r)
		}
	}
	return safe.String()
}

func textOf(files []*analysis.Source, span analysis.Span) string {
	return files[span.File].Text()[span.Start:span.End]
}

// excerpt is the start of some code, on one line.
func excerpt(code string) string {
	var line []rune
	for word := range strings.FieldsSeq(code) {
		if len(line) > 0 {
			line = append(line, ' ')
		}
		if line = append(line, []rune(word)...); len(line) > maxExcerpt {
			return string(line[:maxExcerpt-1]) + "…"
		}
	}
	return string(line)
}
