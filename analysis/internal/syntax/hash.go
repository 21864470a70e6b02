package syntax

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"schemeslice/analysis/internal/dialect"
)

// maxBracedSymbol bounds the search for the end of Guile's #{ }#, so that many
// stray #{ stay linear. The longest in Guile's own sources has under 100 bytes.
const maxBracedSymbol = 1024

var (
	uniformVectorTag = regexp.MustCompile(`^#(?i:vu8|[us](8|16|32|64)|f(32|64)|c(32|64|128))$`)
	arrayTag         = regexp.MustCompile(`^#(\d+|@-?\d+)[\w@:-]*$`)
	bitVector        = regexp.MustCompile(`^#\*[01]*$`)

	syntaxQuotes = []struct{ prefix, name string }{
		{"#'", "syntax"}, {"#`", "quasisyntax"}, {"#,@", "unsyntax-splicing"}, {"#,", "unsyntax"},
	}
)

// hash reads what starts with #. It reports false for a comment or directive,
// which it skips.
func (l *lexer) hash() (token, bool) {
	rest := l.text[l.at:]
	if len(rest) == 1 {
		return l.unknown(l.at + 1), true
	}
	switch rest[1] {
	case '|':
		return l.blockComment()
	case '!':
		return l.bang()
	case ';':
		return l.take(datumCommentToken, List, l.at+2, ""), true
	case '(':
		return l.take(openToken, Vector, l.at+2, ""), true
	case '\\':
		return l.character(), true
	case ':':
		name, end := l.name(l.at+2, l.wordEnd(l.at+2))
		return l.take(atomToken, Keyword, end, name), true
	case '%':
		return l.word(), true
	case '{':
		if size := strings.Index(rest[2:min(len(rest), maxBracedSymbol)], "}#"); size >= 0 {
			return l.take(atomToken, Symbol, l.at+size+4, unescape(rest[2:2+size])), true
		}
	case '\'', '`', ',':
		for _, quote := range syntaxQuotes {
			if strings.HasPrefix(rest, quote.prefix) {
				return l.take(prefixToken, List, l.at+len(quote.prefix), quote.name), true
			}
		}
	case 'l', 'r':
		for _, word := range [...]string{"#lang", "#reader"} {
			if strings.HasPrefix(rest, word) {
				return l.unknown(l.at + len(word)), true
			}
		}
	}
	if t, ok := l.label(); ok {
		return t, true
	}
	if t, ok := l.foreign(); ok {
		return t, true
	}
	return l.hashWord(), true
}

// label reads #0= and #0#.
func (l *lexer) label() (token, bool) {
	end := digitsEnd(l.text, l.at+1)
	if end == l.at+1 || end == len(l.text) {
		return token{}, false
	}
	switch l.text[end] {
	case '=':
		return l.take(prefixToken, Shared, end+1, ""), true
	case '#':
		return l.take(atomToken, Shared, end+1, l.text[l.at:end+1]), true
	}
	return token{}, false
}

// hashWord reads a boolean, a number, or the tag before a string or parenthesis.
func (l *lexer) hashWord() token {
	end := l.wordEnd(l.at + 1)
	word := l.text[l.at:end]
	switch strings.ToLower(word) {
	case "#t", "#true":
		return l.take(atomToken, Boolean, end, "#t")
	case "#f", "#false":
		return l.take(atomToken, Boolean, end, "#f")
	case "#nil":
		return l.take(atomToken, Special, end, word)
	}
	after := l.text[end:min(end+1, len(l.text))]
	switch {
	case prefixedNumber.MatchString(word):
		return l.take(atomToken, Number, end, word)
	case bitVector.MatchString(word):
		return l.take(atomToken, Special, end, word)
	case after == "(" && uniformVectorTag.MatchString(word):
		return l.take(openToken, Bytevector, end+1, "")
	case after == "(" && arrayTag.MatchString(word):
		return l.take(openToken, Special, end+1, "")
	case after == "(" || after == "[":
		return l.take(openToken, Broken, end+1, word+after)
	case after == `"` && !l.skipQuotes:
		t := l.string(end)
		if t.kind == atomToken {
			t.datum, t.text = Broken, word+after
		}
		return t
	}
	return l.unknown(end)
}

func (l *lexer) unknown(end int) token { return l.take(atomToken, Broken, end, l.text[l.at:end]) }

func (l *lexer) character() token {
	start := l.at + len(`#\`)
	first, size := utf8.DecodeRuneInString(l.text[start:])
	if size == 0 {
		return l.unknown(start)
	}
	end := start + size
	if first >= utf8.RuneSelf || classes[first] == plainByte {
		end = l.wordEnd(end)
	}
	return l.take(atomToken, Char, end, characterNamed(l.text[start:end]))
}

func (l *lexer) blockComment() (token, bool) {
	depth := 0
	for at := l.at; at+1 < len(l.text); at++ {
		switch l.text[at : at+2] {
		case "#|":
			depth++
			at++
		case "|#":
			depth--
			at++
		}
		if depth == 0 {
			l.at = at + 1
			return token{}, false
		}
	}
	return l.take(unclosedToken, Broken, len(l.text), "this comment has no closing |#"), true
}

// bang reads what starts with #!: a directive, a constant such as #!eof, a
// script's header, or Guile's #! !# comment.
func (l *lexer) bang() (token, bool) {
	end := l.wordEnd(l.at + 2)
	switch name := strings.ToLower(l.text[l.at+2 : end]); name {
	case "fold-case", "no-fold-case":
		l.set(dialect.FoldCase, name == "fold-case")
		l.sawFoldDirective, l.dialectSetAt = true, end
	case "r5rs", "r6rs", "r7rs", "chezscheme", "ikarus", "larceny", "curly-infix", "curly-infix-and-bracket-lists":
	default:
		if name == "" || name[0] == '/' {
			return l.scriptHeader()
		}
		return l.take(atomToken, Special, end, l.folded(l.text[l.at:end])), true
	}
	l.at = end
	return token{}, false
}

// headerEnd ends the header of a Guile script.
const headerEnd = "!#"

func (l *lexer) scriptHeader() (token, bool) {
	body := l.text[l.at+2:]
	size := strings.Index(body, headerEnd)
	isFirst := l.at == 0 || l.text[:l.at] == string(byteOrderMark)
	// A one-line header has no !#, but a string further on might.
	if isFirst && (size < 1 || classes[body[size-1]] != spaceByte ||
		size+2 < len(body) && classes[body[size+2]] != spaceByte) {
		l.at, l.entangled = lineEnd(l.text, l.at), size >= 0
		return token{}, false
	}
	if size < 0 {
		return l.take(unclosedToken, Broken, len(l.text), "this comment has no closing !#"), true
	}
	l.at += size + len("#!"+headerEnd)
	return token{}, false
}
