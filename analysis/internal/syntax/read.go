package syntax

import (
	"cmp"
	"math"
)

// Options adjust Read.
type Options struct {
	// MaxSize, unless it is 0, bounds the Size of the file. A larger one has no
	// forms, and a Size that is only known to be above the bound.
	MaxSize int
}

// Read reads a whole file. It takes time in proportion to the text, whatever
// the text is.
func Read(text string, options Options) *File {
	maxSize := cmp.Or(options.MaxSize, math.MaxInt)
	if hasMoreData(text, maxSize) {
		return &File{Size: maxSize + 1}
	}
	r := read(text, false, maxSize)
	folded := !r.full() && !r.sawFoldDirective && isUpperCaseCode(r.forms)
	if folded {
		r = read(text, true, maxSize)
	}
	if r.full() {
		return &File{Size: r.size}
	}
	return &File{Forms: r.forms, Errors: r.errors, Size: r.size, Folded: folded, Dialect: r.dialect()}
}

// hasMoreData counts atoms and lists without building them, so that most texts
// that are too large are refused with no memory spent.
func hasMoreData(text string, limit int) bool {
	if len(text) <= limit {
		return false
	}
	l := lexer{text: text}
	depth, count := 0, 0
	for t := l.next(); t.kind != endToken && count <= limit; t = l.next() {
		switch {
		case t.kind == openToken:
			depth++
		case t.kind == closeToken && depth > 0:
			depth--
			count++
		case t.kind == atomToken:
			count++
		}
	}
	return count > limit
}

// A reader reads top-level forms, and recovers from those that are broken.
type reader struct {
	parser
	whole string
	forms []*Datum
	// lookahead is how many more bytes recovery may read in vain.
	lookahead int
	// balanced caches whether the file's parentheses and quotes pair up.
	balanced *bool
}

func read(text string, fold bool, maxSize int) *reader {
	r := &reader{whole: text, lookahead: lookaheadBudget + 2*len(text)}
	r.lexer, r.maxSize = lexer{text: text, fold: fold}, maxSize
	var comments []token
	for !r.full() {
		t := r.nextInReach()
		switch t.kind {
		case endToken:
			if len(comments) > 0 {
				r.report(Error{comments[0].start, comments[0].end, r.nothingAfter(comments[0])})
			}
			return r
		case datumCommentToken:
			comments = append(comments, t)
		case closeToken:
			r.strayCloser(t)
		default:
			reported := len(r.errors)
			form, whole := r.form(t)
			if len(comments) == 0 {
				r.forms = append(r.forms, form)
				break
			}
			comments = comments[:len(comments)-1]
			if whole {
				r.errors = r.errors[:reported]
			}
		}
	}
	return r
}

// nextInReach is the next token. Once the lookahead is spent, the lexer sees
// only as far as the next parenthesis in column 1.
func (r *reader) nextInReach() token {
	for {
		if r.at == len(r.text) && r.at < len(r.whole) {
			r.text = r.whole[:nextMargin(r.whole, r.at+1)]
		}
		if t := r.next(); t.kind != endToken || len(r.text) == len(r.whole) {
			return t
		}
	}
}

// form reads the top-level form that starts with t, and reports whether it is whole.
func (r *reader) form(t token) (*Datum, bool) {
	start, reported, size := r.lexer, len(r.errors), r.size
	start.at = int(t.start)
	r.sawMargin = false
	d := r.datum(t, 0)
	if r.full() || r.fault == nil && !r.endsByAccident() {
		return d, true
	}
	r.errors = r.errors[:reported]
	return r.recoverFrom(start, size, d), false
}
