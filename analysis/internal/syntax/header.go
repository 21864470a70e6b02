package syntax

import (
	"strings"

	"schemeslice/analysis/internal/dialect"
)

// This file gathers what a text says of its dialect, before it is read.

const (
	// maxHeader is how far into a file its imports are looked for. Guile's
	// longest licence and commentary before one take a tenth of it.
	maxHeader = 64 << 10
	// maxDeclaration is how many tokens of a form are looked at.
	maxDeclaration = 400
)

// choose picks the dialect of a text, and says where the text after a #lang or #reader header starts.
func choose(text string, options Options) (dialect.Choice, int) {
	e := dialect.Evidence{Asked: options.Dialect, Importer: options.Importer, Path: options.Path}
	l := lexer{text: text[:min(len(text), maxHeader)]}
	first, body := l.next(), 0
	e.Opening = text[:first.start]
	switch written := text[first.start:first.end]; {
	case written == "#lang":
		e.Header, body = l.languageLine()
	case written == "#reader":
		e.Header, e.IsReader = l.words(), true
		if body = l.at; strings.HasPrefix(text[body:], "((modname") {
			e.Settings = l.words()
			body = l.at
		} else if next := l.next(); next.text == "#lang" && dialect.ReaderLexis(e.Header) != 0 {
			e.Header, body = l.languageLine()
			e.Header, e.IsReader = append([]string{"at-exp"}, e.Header...), false
		}
	case strings.HasPrefix(written, "WXME01"):
		e.Header, e.IsReader, body = []string{"wxme"}, true, int(first.end)
	case written == "#!sweet", written == "#!wisp":
		e.Header, body = []string{written[len("#!"):]}, int(first.end)
	case strings.HasPrefix(written, "#!racket"), strings.HasPrefix(written, "#!scheme"):
		e.Header, body = []string{written[len("#!"):]}, int(first.end)
	default:
		e.Declarations = lexer{text: l.text}.declarations
	}
	return dialect.Choose(e), body
}

// languageLine reads what follows #lang: a language, or readers and then one.
func (l *lexer) languageLine() (words []string, end int) {
	for {
		rest := strings.TrimLeft(l.text[l.at:], " \t\r\n")
		size := strings.IndexAny(rest+" ", " \t\r\n;")
		if strings.HasPrefix(rest, "(") || strings.HasPrefix(rest, `"`) {
			l.words()
			size = l.at - (len(l.text) - len(rest))
		}
		if size == 0 {
			return words, l.at
		}
		words, l.at = append(words, rest[:size]), len(l.text)-len(rest)+size
		if !dialect.TakesLanguage(rest[:size]) {
			return words, l.at
		}
	}
}

// words reads one datum, and lists its atoms.
func (l *lexer) words() (words []string) {
	var form nesting
	for t := l.next(); t.kind != endToken; t = l.next() {
		if t.kind == atomToken {
			words = append(words, t.text)
		}
		if form.endsWith(t) {
			break
		}
	}
	return words
}

// declarations yields the top-level forms, and the imports and cond-expands of a library.
// It leaves out definitions, so no edit inside one changes the dialect.
func (l lexer) declarations(yield func(string) bool) {
	var depth nesting
	inContainer := false
	for t := l.next(); t.kind != endToken; t = l.next() {
		if t.kind == openToken && depth <= 1 {
			ahead := l
			head := ahead.next().text
			if depth == 0 {
				inContainer = head == "library" || head == "define-library" || head == "module"
			}
			if wanted := depth == 0 && head != "define" || inContainer && (head == "import" || head == "cond-expand"); wanted && !yield(l.spelled()) {
				return
			}
		}
		if t.kind == datumCommentToken {
			l.words()
		}
		depth.endsWith(t)
		depth = max(depth, 0)
	}
}

// spelled is the start of the list that has just been opened, with single spaces.
func (l lexer) spelled() string {
	text, depth := []byte("("), nesting(1)
	for range maxDeclaration {
		t := l.next()
		if last := text[len(text)-1]; t.kind != closeToken && last != '(' && last != '\'' {
			text = append(text, ' ')
		}
		if text = append(text, l.text[t.start:t.end]...); t.kind == endToken || depth.endsWith(t) {
			break
		}
	}
	return string(text)
}
