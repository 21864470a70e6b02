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
	// atToken is the @ of an at-expression, and barToken the end of its @|…|.
	atToken
	barToken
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
	// barsDelimit is set for the command of an at-expression.
	barsDelimit bool
	// lexisSetAt is the end of the last directive that changed the lexis.
	lexisSetAt int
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
	// carefulByte may end a token or change its meaning: a bar, a brace, a quote, a
	// backslash, or part of a character outside ASCII.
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
		carefulByte: "|{}'`,\\", spaceByte: " \t\n\v\f\r\x1a", delimiterByte: `()[]";`,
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

// next is the next token, with a whole at-expression as one atom.
func (l *lexer) next() token {
	t := l.step()
	if t.kind == atToken {
		return l.skipAtExpression(t)
	}
	return t
}

func (l *lexer) step() token {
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
	case '@':
		if l.has(dialect.AtExpressions) {
			return l.take(atToken, List, l.at+1, "")
		}
	case '\\':
		if l.has(dialect.InfixEscapes) {
			return l.infixEscape()
		}
	case '|':
		if l.barsDelimit {
			return l.take(barToken, Broken, l.at+1, "|")
		}
	case '{':
		if l.has(dialect.Braces | dialect.CurlyInfix) {
			return l.take(openToken, List, l.at+1, "")
		}
	case '}':
		if l.has(dialect.Braces | dialect.CurlyInfix) {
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
