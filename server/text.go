package server

import (
	"strings"
	"unicode"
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

// excerpt is the start of some source text, on one line.
func excerpt(text string) string {
	var line []rune
	for word := range strings.FieldsSeq(text) {
		if len(line) > 0 {
			line = append(line, ' ')
		}
		if line = append(line, []rune(word)...); len(line) > excerptLength {
			line = append(line[:excerptLength-1], '…')
			break
		}
	}
	return printable(string(line))
}
