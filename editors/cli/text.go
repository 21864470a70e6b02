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

	styleDimmed   = "\x1b[2m"
	styleTarget   = "\x1b[1;4m"
	styleInput    = "\x1b[1;35m"
	styleOrigin   = "\x1b[1;32m"
	styleAffected = "\x1b[36m"
	styleReset    = "\x1b[0m"
)

// looks has each mark's escape code, and the brackets that stand for it in plain text.
var looks = [markCount]struct{ style, opening, closing, legend string }{
	markFaded:    {style: styleDimmed},
	markTarget:   {style: styleTarget},
	markInput:    {style: styleInput, legend: "an input"},
	markOrigin:   {styleOrigin, "⟦", "⟧", "flows into the target"},
	markAffected: {styleAffected, "«", "»", "affected by the target"},
}

func (a *app) writeText(out *bufio.Writer, s *answer, f *sliceFlags) {
	if s.why != nil {
		for _, step := range s.why {
			writeLine(out, "%s: %s: %s; it %s", placeOf(s.files, step.Span), excerptOf(s.files, step.Span), step.Demand, step.Sentence)
		}
		return
	}
	shown := 1
	if f.allFiles {
		shown = len(s.files)
	}
	marked := marksOf(s.Slice, shown, f.origins)
	for file, m := range marked {
		text := s.files[file].Text()
		if file > 0 {
			writeLine(out, "\n;;; %s", s.files[file].Name())
		}
		if a.styled {
			writeStyled(out, text, m)
		} else {
			writePlain(out, text, spans.Dimmed(s.Slice, file), m)
		}
		if text != "" && !strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r") {
			out.WriteByte('\n')
		}
	}
	a.writeLegend(out, marked)
}

// writeLegend explains the marks that were used, as a comment.
func (a *app) writeLegend(out *bufio.Writer, marked []marks) {
	var entries []string
	for m, look := range looks {
		switch {
		case look.legend == "" || !slices.ContainsFunc(marked, func(file marks) bool { return len(file[m]) > 0 }):
		case a.styled:
			entries = append(entries, look.style+look.legend+styleReset)
		case look.opening != "":
			entries = append(entries, look.opening+look.legend+look.closing)
		}
	}
	if len(entries) > 0 {
		fmt.Fprintf(out, ";;; %s\n", strings.Join(entries, "  "))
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

// writePlain has holes for dimmed code, and brackets around origins and affected code.
func writePlain(out *bufio.Writer, text string, dimmed spans.Set, marked marks) {
	for _, m := range []mark{markOrigin, markAffected} {
		marked[m] = marked[m].Minus(dimmed)
	}
	at := 0
	for _, cut := range cutsOf(len(text), marked[markOrigin], marked[markAffected]) {
		within := analysis.Span{Start: at, End: cut}
		out.WriteString(withHoles(text, within, dimmed.Inside(within)))
		at = cut
		// An origin that is affected too has its brackets inside the others.
		for _, m := range []mark{markOrigin, markAffected} {
			if marked[m].Contains(cut-1) && !marked[m].Contains(cut) {
				out.WriteString(looks[m].closing)
			}
		}
		for _, m := range []mark{markAffected, markOrigin} {
			if marked[m].Contains(cut) && !marked[m].Contains(cut-1) {
				out.WriteString(looks[m].opening)
			}
		}
	}
}

func writeStyled(out *bufio.Writer, text string, marked marks) {
	cuts := cutsOf(len(text), marked[:]...)
	for i, start := range cuts[:len(cuts)-1] {
		piece, style := printable(text[start:cuts[i+1]]), ""
		for m, set := range marked {
			if !set.Contains(start) {
				continue
			}
			// The target's underline goes with any one colour.
			if style += looks[m].style; mark(m) != markTarget {
				break
			}
		}
		if style == "" {
			out.WriteString(piece)
		} else {
			writeInStyle(out, style, piece)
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
