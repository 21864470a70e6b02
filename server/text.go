package server

import (
	"strings"
	"unicode"

	"schemeslice/analysis/text"
)

// printable makes the user's text safe to show in an editor that runs in a
// terminal, where a control character could be an escape sequence.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// excerptLength fits a row of an editor's picker beside a demand.
const excerptLength = 60

func excerpt(code string) string { return printable(text.Excerpt(code, excerptLength)) }
