package syntax

import (
	"cmp"
	"math"

	"schemeslice/analysis/internal/dialect"
)

// Options adjust Read.
type Options struct {
	// MaxSize, unless it is 0, bounds the Size of the file. A larger one has no
	// forms, and a Size that is only known to be above the bound.
	MaxSize int
	// Dialect, unless it is nil, is the user's choice. Otherwise the text and its
	// Path decide, and failing those the dialect of its Importer.
	Dialect, Importer *dialect.Dialect
	Path              string
}

// Read reads a whole file. It takes time in proportion to the text, whatever
// the text is.
func Read(text string, options Options) *File {
	maxSize := cmp.Or(options.MaxSize, math.MaxInt)
	choice, body := choose(text, options)
	start := lexer{text: text, at: body, lexis: choice.Lexis}
	if choice.Refusal != "" {
		header := (&lexer{text: text}).next().start
		return &File{Choice: choice, Errors: []Error{{header, int32(body), choice.Refusal}}}
	}
	if hasMoreData(start, maxSize) {
		return &File{Choice: choice, Size: maxSize + 1}
	}
	r := read(start, maxSize)
	folded := !r.full() && !r.sawFoldDirective && !start.has(dialect.FoldCase|dialect.RacketHashes) && isUpperCaseCode(r.forms, choice.MayFoldCase)
	if folded {
		start.set(dialect.FoldCase, true)
		r = read(start, maxSize)
	}
	if r.full() {
		return &File{Choice: choice, Size: r.size}
	}
	return &File{Choice: choice, Forms: r.forms, Errors: r.errors, Size: r.size, Folded: folded, Rereader: r.rereader()}
}

// hasMoreData counts atoms and lists without building them, so that most texts
// that are too large are refused with no memory spent.
func hasMoreData(l lexer, limit int) bool {
	if len(l.text) <= limit || l.has(dialect.Prose) {
		return false
	}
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
	// start is the lexer at the first form.
	start lexer
	forms []*Datum
	// lookahead is how many more bytes recovery may read in vain.
	lookahead int
	// balanced caches whether the file's parentheses and quotes pair up.
	balanced *bool
}

func read(start lexer, maxSize int) *reader {
	r := &reader{whole: start.text, start: start, lookahead: lookaheadBudget + 2*len(start.text)}
	r.lexer, r.maxSize = start, maxSize
	if r.has(dialect.Prose) {
		r.prose()
		return r
	}
	var comments []token
	for !r.full() {
		t := r.nextInReach()
		switch t.kind {
		case endToken:
			if r.fault != nil {
				r.report(*r.fault)
			}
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
