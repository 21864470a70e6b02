package text

import "strings"

// Excerpt is the start of some code, on one line of at most limit characters. It ends
// in "…" if it is cut short.
func Excerpt(code string, limit int) string {
	var line []rune
	for word := range strings.FieldsSeq(code) {
		if len(line) > 0 {
			line = append(line, ' ')
		}
		// One word may be a whole file.
		for _, r := range word {
			if line = append(line, r); len(line) > limit {
				return string(line[:limit-1]) + "…"
			}
		}
	}
	return string(line)
}
