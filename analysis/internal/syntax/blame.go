package syntax

import (
	"strings"
	"unicode/utf8"
)

// This file guesses where in a broken form its author went wrong.

// tabWidth is Emacs's, in which most Scheme with tabs was written.
const tabWidth = 8

// blameUnclosed picks the parenthesis that lacks its partner: the first one
// that a later line is not indented past, or else the innermost at the end.
// The parser's own fault stands if the form is too deep, or has no open list.
func blameUnclosed(form lexer, parsed *Error) *Error {
	type opener struct {
		token
		column int
	}
	var open []opener
	at := strings.LastIndexAny(form.text[:form.at], "\r\n") + 1
	column := 0
	for t := form.next(); t.kind != endToken; t = form.next() {
		var leads bool
		column, leads = advance(column, form.text[at:t.start])
		at = int(t.start)
		if t.kind == closeToken {
			open = open[:max(0, len(open)-1)]
			continue
		}
		if leads && len(open) > 0 {
			inner := open[len(open)-1]
			inLibrary := len(open) > 1 && isContainer(form.text[open[0].start:])
			if inner.column >= column && (column > 0 || inLibrary && !isContainer(form.text[inner.start:])) {
				break
			}
		}
		if t.kind == openToken {
			open = append(open, opener{t, column})
		}
		if len(open) > MaxDepth {
			return &Error{t.start, t.end, tooDeep}
		}
	}
	if len(open) == 0 {
		return parsed
	}
	culprit := open[len(open)-1]
	return &Error{culprit.start, culprit.end, neverClosed(form.text[culprit.end-1])}
}

// advance is the column after text, and whether only indentation precedes it.
func advance(column int, text string) (after int, leads bool) {
	for _, b := range []byte(text) {
		switch {
		case isLineBreak(b):
			column, leads = 0, true
		case b == '\t':
			column += tabWidth - column%tabWidth
		case utf8.RuneStart(b):
			column++
			leads = leads && b == ' '
		}
	}
	return column, leads
}

// blameRunaway picks the quote that lacks its partner. After it strings and
// code change places, so it opens the first string that runs into a word or
// over a line's end.
func blameRunaway(form lexer, runaway token) *Error {
	if runaway.datum != String {
		return &Error{runaway.start, runaway.start + 2, runaway.text}
	}
	culprit := runaway
	for t := form.next(); t.start < runaway.start; t = form.next() {
		if t.datum == String && (classes[form.text[t.end]] < spaceByte ||
			strings.ContainsAny(form.text[t.start:t.end], "\r\n") && classes[form.text[t.end-2]] >= spaceByte) {
			culprit = t
			break
		}
	}
	return &Error{culprit.start, culprit.start + 1, unclosedString}
}
