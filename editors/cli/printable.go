package cli

import (
	"fmt"
	"strings"
	"unicode"

	"schemeslice/analysis"
	"schemeslice/analysis/text"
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

func excerptOf(files []*analysis.Source, span analysis.Span) string {
	return text.Excerpt(textOf(files, span), maxExcerpt)
}
