package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"schemeslice/analysis/internal/dialect"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	atomToken
	openToken
	closeToken
	dotToken
	// prefixToken applies to the next datum: a quote, a label or unknown syntax.
	prefixToken
	datumCommentToken
	// unclosedToken is a string or comment that reaches the end of the text.
	unclosedToken
)

type token struct {
	kind tokenKind
	// datum is the kind of datum that the token is, or begins.
	datum      Kind
	start, end int32
	text       string
}

// A lexer is a small value, so that a copy can look ahead.
type lexer struct {
	text  string
	at    int
	lexis dialect.Lexis
	// sawFoldDirective is set by #!fold-case and by #!no-fold-case.
	sawFoldDirective bool
	// skipQuotes reads strings as code, to find the names in a form whose quotes
	// do not pair up.
	skipQuotes bool
	// dialectSetAt is the end of the last directive that changed the lexis.
	dialectSetAt int
	// entangled is set once a datum might have been read otherwise had the text
	// around it been different, as a bar is that found no partner.
	entangled bool
}

func (l *lexer) has(rules dialect.Lexis) bool { return l.lexis&rules != 0 }

func (l *lexer) set(rule dialect.Lexis, on bool) {
	if l.lexis &^= rule; on {
		l.lexis |= rule
	}
}

type byteClass uint8

const (
	plainByte byteClass = iota
	// carefulByte may end a token or change its meaning: a bar, a brace, or part
	// of a character outside ASCII.
	carefulByte
	spaceByte
	delimiterByte
)

var classes = func() (table [256]byteClass) {
	for b := utf8.RuneSelf; b < len(table); b++ {
		table[b] = carefulByte
	}
	// \x1a is the end-of-file mark of DOS.
	for class, members := range map[byteClass]string{
		carefulByte: "|{}", spaceByte: " \t\n\v\f\r\x1a", delimiterByte: `()[]";`,
	} {
		for _, b := range []byte(members) {
			table[b] = class
		}
	}
	return table
}()

const byteOrderMark = '\uFEFF'

// wideSpace is the size of the space outside ASCII that starts text, or 0.
func wideSpace(text string) int {
	if r, size := utf8.DecodeRuneInString(text); unicode.IsSpace(r) || r == byteOrderMark {
		return size
	}
	return 0
}

func (l *lexer) next() token {
	for l.at < len(l.text) {
		b := l.text[l.at]
		switch {
		case classes[b] == spaceByte, b == '"' && l.skipQuotes:
			l.at++
		case b == ';':
			l.at = lineEnd(l.text, l.at)
		case b == '#':
			if t, ok := l.hash(); ok {
				return t
			}
		case b >= utf8.RuneSelf && wideSpace(l.text[l.at:]) > 0:
			l.at += wideSpace(l.text[l.at:])
		default:
			return l.token(b)
		}
	}
	return l.take(endToken, List, l.at, "")
}

func (l *lexer) token(first byte) token {
	switch first {
	case '(', '[':
		return l.take(openToken, List, l.at+1, "")
	case ')', ']':
		return l.take(closeToken, List, l.at+1, "")
	case '"':
		return l.string(l.at)
	case '\'':
		return l.take(prefixToken, List, l.at+1, "quote")
	case '`':
		return l.take(prefixToken, List, l.at+1, "quasiquote")
	case ',':
		if strings.HasPrefix(l.text[l.at:], ",@") {
			return l.take(prefixToken, List, l.at+2, "unquote-splicing")
		}
		return l.take(prefixToken, List, l.at+1, "unquote")
	case '{':
		if l.has(dialect.Braces) {
			return l.take(openToken, List, l.at+1, "")
		}
	case '}':
		if l.has(dialect.Braces) {
			return l.take(closeToken, List, l.at+1, "")
		}
	}
	return l.word()
}

// take makes a token of the text from here to end.
func (l *lexer) take(kind tokenKind, datum Kind, end int, text string) token {
	t := token{kind, datum, int32(l.at), int32(end), text}
	l.at = end
	return t
}

// word reads a symbol, a number or the dot of an improper list.
func (l *lexer) word() token {
	end := l.wordEnd(l.at)
	word := l.text[l.at:end]
	switch {
	case end < len(l.text) && l.text[end] == '|':
	case word == ".":
		return l.take(dotToken, Symbol, end, word)
	case isNumber(word):
		return l.take(atomToken, Number, end, word)
	}
	name, end := l.name(l.at, end)
	return l.take(atomToken, Symbol, end, name)
}

// wordEnd finds the first delimiter or bar.
func (l *lexer) wordEnd(at int) int {
	for ; at < len(l.text); at++ {
		switch b := l.text[at]; {
		case classes[b] == plainByte:
		case classes[b] != carefulByte, b == '|':
			return at
		case b == '{' || b == '}':
			if l.has(dialect.Braces) {
				return at
			}
		case wideSpace(l.text[at:]) > 0:
			return at
		}
	}
	return at
}

// name reads the symbol whose first word is from start to end. Parts between
// bars are taken as they are. A bar with no partner is an ordinary character,
// as it is in Guile and SCM.
func (l *lexer) name(start, end int) (string, int) {
	if end == len(l.text) || l.text[end] != '|' {
		return l.folded(l.text[start:end]), end
	}
	name := []byte(l.folded(l.text[start:end]))
	for end < len(l.text) && l.text[end] == '|' {
		stops := "|\r\n"
		if end > start {
			stops += `()"`
		}
		after := end + 1
		if partner := findUnescaped(l.text, after, stops); partner < len(l.text) && l.text[partner] == '|' {
			name = append(name, unescape(l.text[after:partner])...)
			after = partner + 1
		} else {
			name, l.entangled = append(name, '|'), true
		}
		end = l.wordEnd(after)
		name = append(name, l.folded(l.text[after:end])...)
	}
	return string(name), end
}

func (l *lexer) folded(name string) string {
	if l.has(dialect.FoldCase) {
		return strings.ToLower(name)
	}
	return name
}

const unclosedString = `this string has no closing "`

// string reads up to the partner of the quote at the given offset.
func (l *lexer) string(quote int) token {
	end := findUnescaped(l.text, quote+1, `"`)
	if end == len(l.text) {
		return l.take(unclosedToken, String, end, unclosedString)
	}
	return l.take(atomToken, String, end+1, unescape(l.text[quote+1:end]))
}

// findUnescaped finds the first of the stops that no backslash precedes, or
// else the end of the text.
func findUnescaped(text string, at int, stops string) int {
	for ; at < len(text); at++ {
		if text[at] == '\\' {
			at++
		} else if strings.IndexByte(stops, text[at]) >= 0 {
			return at
		}
	}
	return len(text)
}

func isLineBreak(b byte) bool { return b == '\n' || b == '\r' }

func lineEnd(text string, at int) int {
	for at < len(text) && !isLineBreak(text[at]) {
		at++
	}
	return at
}
