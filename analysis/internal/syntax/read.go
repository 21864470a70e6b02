package syntax

import (
	"slices"
	"strings"
)

// Options adjust Read. The zero value is R7RS.
type Options struct {
	// FoldCase starts the text as if with #!fold-case, as include-ci does.
	FoldCase bool
}

// Read reads a whole file. It takes time in proportion to the text, whatever
// the text is.
func Read(text string, options Options) *File {
	r := read(text, options.FoldCase)
	if !options.FoldCase && !r.sawFoldDirective && isUpperCaseCode(r.forms) {
		r = read(text, true)
		return &File{Forms: r.forms, Errors: r.errors, Lang: r.lang, Folded: true}
	}
	return &File{Forms: r.forms, Errors: r.errors, Lang: r.lang}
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

func read(text string, fold bool) *reader {
	r := &reader{whole: text, lookahead: lookaheadBudget + 2*len(text)}
	r.lexer = lexer{text: text, fold: fold}
	var comments []token
	for {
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
	start, reported := r.lexer, len(r.errors)
	start.at = int(t.start)
	r.sawMargin = false
	d := r.datum(t, 0)
	if r.fault == nil && !r.endsByAccident() {
		return d, true
	}
	r.errors = r.errors[:reported]
	return r.recoverFrom(start, d), false
}

var oldKeywords = []string{
	"define", "define-syntax", "define-macro", "define-record-type", "define-library", "let", "let*", "letrec", "begin",
}

// isUpperCaseCode reports whether the forms were written for a Scheme that
// folds case: most of their keywords have capitals, and are not the file's own.
func isUpperCaseCode(forms []*Datum) bool {
	lower, upper := 0, map[string]int{}
	for _, form := range forms {
		switch head := headOf(form); {
		case slices.Contains(oldKeywords, head):
			lower++
		case slices.Contains(oldKeywords, strings.ToLower(head)):
			upper[head]++
		}
	}
	if len(upper) == 0 {
		return false
	}
	for _, form := range forms {
		if strings.HasPrefix(headOf(form), "define") && len(form.Items) > 1 {
			delete(upper, form.Items[1].Text)
			delete(upper, headOf(form.Items[1]))
		}
	}
	total := 0
	for _, count := range upper {
		total += count
	}
	return total > 0 && total >= lower
}

func headOf(form *Datum) string {
	if len(form.Items) == 0 || form.Items[0].Kind != Symbol {
		return ""
	}
	return form.Items[0].Text
}
