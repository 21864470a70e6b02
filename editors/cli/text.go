package cli

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"schemeslice/analysis"
	"schemeslice/analysis/spans"
)

const (
	hole = "□"

	styleDimmed = "\x1b[2m"
	styleTarget = "\x1b[1;4m"
	styleReset  = "\x1b[0m"
)

func (a *app) writeText(out *bufio.Writer, s *answer, allFiles bool) {
	if s.why != nil {
		for _, step := range s.why {
			writeLine(out, "%s: %s: %s", placeOf(s.files, step.Span), excerpt(textOf(s.files, step.Span)), step.Demand)
		}
		return
	}
	for file, source := range s.files {
		if file > 0 {
			if !allFiles {
				return
			}
			writeLine(out, "\n;;; %s", source.Name())
		}
		text := source.Text()
		if a.styled {
			writeStyled(out, text, spans.InFile(file, s.Faded...), spans.InFile(file, s.Target.Span))
		} else {
			out.WriteString(withHoles(text, analysis.Span{End: len(text)}, spans.Dimmed(s.Slice, file)))
		}
		if text != "" && !strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r") {
			out.WriteByte('\n')
		}
	}
}

func writeLine(out *bufio.Writer, format string, args ...any) {
	out.WriteString(printable(fmt.Sprintf(format, args...)) + "\n")
}

// withHoles is a span of text, with a hole for each dimmed span inside it.
func withHoles(text string, within analysis.Span, dimmed spans.Set) string {
	var kept strings.Builder
	at := within.Start
	for _, span := range dimmed {
		kept.WriteString(text[at:span.Start] + hole)
		at = span.End
	}
	return printable(kept.String() + text[at:within.End])
}

func writeStyled(out *bufio.Writer, text string, faded, target spans.Set) {
	cuts := cutsOf(len(text), faded, target)
	for i, start := range cuts[:len(cuts)-1] {
		piece := printable(text[start:cuts[i+1]])
		switch {
		case faded.Contains(start):
			writeInStyle(out, styleDimmed, piece)
		case target.Contains(start):
			writeInStyle(out, styleTarget, piece)
		default:
			out.WriteString(piece)
		}
	}
}

// writeInStyle styles each line apart, so that a pager can start anywhere and
// indentation is not underlined.
func writeInStyle(out *bufio.Writer, style, text string) {
	for line := range strings.Lines(text) {
		if code := strings.TrimSpace(line); code != "" {
			line = strings.Replace(line, code, style+code+styleReset, 1)
		}
		out.WriteString(line)
	}
}

// cutsOf lists, in order, the ends of a text and every edge of the sets.
func cutsOf(size int, sets ...spans.Set) []int {
	cuts := []int{0, size}
	for _, set := range sets {
		for _, span := range set {
			cuts = append(cuts, span.Start, span.End)
		}
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}
