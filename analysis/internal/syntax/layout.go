package syntax

import (
	"math"
	"slices"
	"strings"
)

// A layout turns the text of an at-expression into strings, as Racket does: one
// for each stretch of a line, "\n" between lines, and spaces before a line that is
// indented more than the others. The blanks around a line break are dropped, and
// so is a break that is first or last.
type layout struct {
	*parser
	// mark is where its pieces start among those pending, and from where the text
	// starts that is not yet in one.
	mark, from int
	// open is the string that more text would join, or nil, and parts its text.
	open  *Datum
	parts []byte
	// breaks lists the pieces that are line breaks, and filled the lines that are
	// not empty, by the piece before them: nil for the first.
	breaks []*Datum
	filled []*Datum
}

func (l *layout) flush() {
	if l.from < l.at {
		l.add(int32(l.from), int32(l.at), l.text[l.from:l.at])
	}
	l.from = l.at
}

func (l *layout) add(start, end int32, text string) {
	if l.open == nil {
		l.interrupt()
		l.open = l.newDatum(String, start, end, "")
		l.pending = append(l.pending, l.open)
	}
	l.open.End, l.parts = end, append(l.parts, text...)
}

func (l *layout) close() {
	if l.open != nil {
		l.open.Text, l.open, l.parts = string(l.parts), nil, l.parts[:0]
	}
}

// interrupt ends the open string, because something else follows on its line.
func (l *layout) interrupt() {
	l.close()
	var before *Datum
	if len(l.breaks) > 0 {
		before = l.breaks[len(l.breaks)-1]
	}
	if len(l.filled) == 0 || l.filled[len(l.filled)-1] != before {
		l.filled = append(l.filled, before)
	}
}

func (l *layout) newLine() {
	at := l.at
	l.at = l.from + len(strings.TrimRight(l.text[l.from:at], " \t"))
	l.flush()
	l.close()
	line := l.newDatum(String, int32(at), int32(nextLine(l.text, at)), "\n")
	l.pending, l.breaks = append(l.pending, line), append(l.breaks, line)
	l.at = blanksEnd(l.text, int(line.End))
	l.from = l.at
}

// column is where the line after a break starts.
func (l *layout) column(after *Datum) int {
	var start, end int
	if after == nil {
		end = int(l.pending[l.mark].Start)
		start = strings.LastIndexAny(l.text[:end], "\r\n") + 1
	} else {
		start, end = int(after.End), blanksEnd(l.text, int(after.End))
	}
	column, _ := advance(0, l.text[start:end])
	return column
}

func (l *layout) end() {
	l.flush()
	l.close()
	if len(l.breaks) > 0 && len(l.filled) > 0 {
		l.indent()
	}
	for _, piece := range l.pending[l.mark:] {
		piece.Fixed = true
	}
}

func (l *layout) indent() {
	least := math.MaxInt
	for _, before := range l.filled {
		least = min(least, l.column(before))
	}
	pieces := slices.Clone(l.pending[l.mark:])
	l.pending = l.pending[:l.mark]
	filled := l.filled
	if filled[0] == nil {
		filled = filled[1:]
	}
	for i, piece := range pieces {
		if (i > 0 || piece != l.breaks[0]) && (i < len(pieces)-1 || piece != l.breaks[len(l.breaks)-1]) {
			l.pending = append(l.pending, piece)
		}
		if len(filled) > 0 && filled[0] == piece {
			if extra := l.column(piece) - least; extra > 0 {
				end := int32(blanksEnd(l.text, int(piece.End)))
				l.pending = append(l.pending, l.newDatum(String, piece.End, end, strings.Repeat(" ", extra)))
			}
			filled = filled[1:]
		}
	}
}
