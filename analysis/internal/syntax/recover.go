package syntax

import (
	"regexp"
	"strings"
)

// This file decides where a broken form ends. A parenthesis in column 1, "at
// the margin", usually starts a top-level form, but that is only a habit: it is
// trusted only in a form that is known to be broken.

// lookaheadBudget bounds the text that is read in vain, since each unclosed form
// is read to the end of the file. It covers twenty such forms in a file of 10,000
// lines. Past it, every parenthesis at the margin starts a form.
const lookaheadBudget = 8 << 20

func startsLine(text string, at int) bool {
	return at == 0 || isLineBreak(text[at-1]) || text[at-1] == '\f' || text[:at] == string(byteOrderMark)
}

func isMargin(text string, at int) bool { return text[at] == '(' && startsLine(text, at) }

// nextMargin finds a parenthesis in column 1, or else the end of the text.
func nextMargin(text string, at int) int {
	for ; at < len(text); at++ {
		if isMargin(text, at) {
			return at
		}
	}
	return len(text)
}

// isContainer reports whether text starts with a form whose body people write at the margin.
var isContainer = regexp.MustCompile(`^\((library|define-library|module|begin)\s`).MatchString

// A breakage is the extent of a broken form.
type breakage struct {
	end int
	// unclosed is set when parentheses are still open at the end.
	unclosed bool
	// runaway is the string or comment that lacks its end, if there is one.
	runaway *token
}

// recoverFrom replaces the form that starts at start, and was read as far as
// attempt, with a Broken datum. Size counts the data before it.
func (r *reader) recoverFrom(start lexer, size int, attempt *Datum) *Datum {
	fault := r.fault
	r.fault = nil
	r.lookahead -= r.at - start.at
	found := r.measure(start)
	if fault == nil && found.runaway == nil {
		return attempt
	}
	form := start
	form.text = start.text[:found.end]
	switch {
	case found.runaway != nil:
		fault = blameRunaway(form, *found.runaway)
		form.skipQuotes = found.runaway.datum == String
	case found.unclosed:
		fault = blameUnclosed(form, fault)
	}
	r.report(*fault)
	r.lexer, r.size = start, size
	return r.broken(form)
}

// broken makes one datum of all that is legible in the rest of form's text, and
// goes on after it.
func (r *reader) broken(form lexer) *Datum {
	start := form.at
	end := max(start+1, len(strings.TrimRight(form.text, " \t\r\n\f")))
	resume, errors := r.lexer, r.errors
	r.lexer, r.lenient, r.errors = form, true, nil
	r.text = form.text[:end]
	mark := len(r.pending)
	for t := r.significant(0); t.kind != endToken && !r.full(); t = r.significant(0) {
		if t.kind == closeToken {
			continue
		}
		if d := r.datum(t, 0); t.kind == openToken && int(t.start) == start {
			r.pending = append(r.pending, d.Items...)
			if d.Tail != nil {
				r.pending = append(r.pending, d.Tail)
			}
		} else {
			r.pending = append(r.pending, d)
		}
	}
	d := r.newDatum(Broken, int32(start), int32(end), form.text[start:end])
	d.Items = r.itemsSince(mark)
	r.lexer, r.lenient, r.errors = resume, false, errors
	r.at = len(form.text)
	if r.lookahead < 0 {
		r.text = form.text
	}
	return d
}

// measure finds the end of a form by counting parentheses. If they never
// balance, it ends at the first margin inside a list that is never closed.
func (r *reader) measure(l lexer) breakage {
	start := l.at
	defer func() { r.lookahead -= l.at - start }()
	var depth, depthAtCut nesting
	cut, isLibrary, swallowing := 0, isContainer(l.text[start:]), false
	for {
		t := l.next()
		runaway := t.kind == unclosedToken || ranAway(l, t)
		switch {
		case cut > 0 && (runaway || t.kind == endToken):
			return breakage{end: cut, unclosed: true}
		case runaway:
			return breakage{end: nextMargin(l.text, int(t.start)+1), runaway: &t}
		case t.kind == endToken:
			return breakage{end: len(l.text), unclosed: true}
		case cut == 0 && depth > 0 && isMargin(l.text, int(t.start)):
			cut, depthAtCut = int(t.start), depth
		case cut > 0 && depth > depthAtCut && isMargin(l.text, int(t.start)):
			swallowing = isLibrary
		}
		if depth.endsWith(t) {
			return breakage{end: int(t.end)}
		}
		// In a library whose body is at the margin, an unclosed definition swallows
		// those after it and takes the library's own closer: it is no form apart.
		if depth < depthAtCut || swallowing && depth == depthAtCut {
			cut, swallowing = 0, false
		}
	}
}

// ranAway reports whether t is a string that swallowed the start of another
// form. If the text is read as code from that margin on, a true closing quote
// stands between forms, and a false one inside a form or a comment.
func ranAway(l lexer, t token) bool {
	if t.kind != atomToken || t.datum != String {
		return false
	}
	l.text = l.text[:t.end]
	l.at = nextMargin(l.text, int(t.start)+1)
	if l.at == len(l.text) {
		return false
	}
	var depth nesting
	for next := l.next(); next.kind != endToken; next = l.next() {
		if next.kind == unclosedToken {
			return depth > 0
		}
		depth.endsWith(next)
	}
	return true
}

// endsByAccident reports whether the form just read may have been closed by a
// parenthesis that its author wrote inside a string.
func (r *reader) endsByAccident() bool {
	if !r.sawMargin {
		return false
	}
	rest := strings.TrimLeft(r.text[r.at:], " \t")
	if rest == "" || isLineBreak(rest[0]) || rest[0] == ';' {
		return false
	}
	if r.balanced == nil {
		r.balanced = new(isBalanced(r.start))
	}
	return !*r.balanced
}

func isBalanced(l lexer) bool {
	var depth nesting
	for t := l.next(); t.kind != endToken; t = l.next() {
		if depth.endsWith(t); depth < 0 || t.kind == unclosedToken {
			return false
		}
	}
	return depth == 0
}

// strayCloser handles a closer that closes nothing. Most likely an earlier one
// ended its form too soon, so the form runs from the last datum that starts a
// line to the last stray closer before the next such datum.
func (r *reader) strayCloser(stray token) {
	first := len(r.forms)
	form := r.lexer
	form.at = int(stray.start)
	for first > 0 && !startsLine(r.text, form.at) && r.forms[first-1].Kind != Broken {
		first--
		form.at = int(r.forms[first].Start)
	}
	r.forms = r.forms[:first]
	for len(r.errors) > 0 && len(r.errors) < maxErrors && int(r.errors[len(r.errors)-1].Start) >= form.at {
		r.errors = r.errors[:len(r.errors)-1]
	}

	ahead, end := r.lexer, stray.end
	var depth nesting
	for t := ahead.next(); t.kind != endToken; t = ahead.next() {
		if t.kind != closeToken && startsLine(r.text, int(t.start)) {
			break
		}
		if depth.endsWith(t); depth < 0 {
			depth, end = 0, t.end
		}
	}
	r.lookahead -= ahead.at - int(end)
	form.text = r.text[:end]
	r.report(Error{stray.start, stray.end, "this " + r.text[stray.start:stray.end] + " closes nothing"})
	r.forms = append(r.forms, r.broken(form))
}
