// Package markers reads the annotated programs in testdata/cases.
//
// A case starts with a line "-- NAME CRITERION --". In its text ‹…› marks the
// target, «…» what must be dimmed and ⟦…⟧ what must not be. Marks of one kind
// do not nest.
package markers

import (
	"regexp"
	"strings"
)

// A Span is a range of bytes in a case's Text.
type Span struct{ Start, End int }

// A Case is one program with its marks taken out.
type Case struct {
	Name, Criterion, Text string
	// Target is zero when the case uses the default target.
	Target       Span
	Dimmed, Kept []Span
}

var header = regexp.MustCompile(`(?m)^-- (\S+) (\S+) --\n`)

// Parse splits a file into cases. Text before the first case is a comment.
func Parse(text string) []Case {
	headers := header.FindAllStringSubmatchIndex(text, -1)
	cases := make([]Case, len(headers))
	for i, at := range headers {
		end := len(text)
		if i+1 < len(headers) {
			end = headers[i+1][0]
		}
		cases[i] = unmark(text[at[1]:end])
		cases[i].Name, cases[i].Criterion = text[at[2]:at[3]], text[at[4]:at[5]]
	}
	return cases
}

func unmark(marked string) Case {
	var c Case
	var text strings.Builder
	dimmedFrom, keptFrom := 0, 0
	for _, r := range marked {
		switch r {
		case '‹':
			c.Target.Start = text.Len()
		case '›':
			c.Target.End = text.Len()
		case '«':
			dimmedFrom = text.Len()
		case '»':
			c.Dimmed = append(c.Dimmed, Span{dimmedFrom, text.Len()})
		case '⟦':
			keptFrom = text.Len()
		case '⟧':
			c.Kept = append(c.Kept, Span{keptFrom, text.Len()})
		default:
			text.WriteRune(r)
		}
	}
	c.Text = text.String()
	return c
}
