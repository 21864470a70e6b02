package syntax

import (
	"strings"
	"unicode/utf8"

	"schemeslice/analysis/internal/dialect"
)

// word reads a symbol, a keyword, a number or the dot of an improper list.
func (l *lexer) word() token {
	end := l.wordEnd(l.at)
	word := l.text[l.at:end]
	switch {
	case l.isQuotedAt(end):
	case word == ".":
		return l.take(dotToken, Symbol, end, word)
	case isNumber(word):
		return l.take(atomToken, Number, end, word)
	case l.has(dialect.ColonKeywords) && len(word) > 1 && word[len(word)-1] == ':':
		return l.take(atomToken, Keyword, end, l.folded(word[:len(word)-1]))
	}
	name, end := l.name(l.at, end)
	return l.take(atomToken, Symbol, end, name)
}

// wordEnd finds the first delimiter, bar or escape.
func (l *lexer) wordEnd(at int) int {
	for ; at < len(l.text); at++ {
		if b := l.text[at]; classes[b] != plainByte && (classes[b] != carefulByte || l.endsWord(at)) {
			break
		}
	}
	return at
}

func (l *lexer) endsWord(at int) bool {
	switch l.text[at] {
	case '|':
		return true
	case '{', '}':
		return l.has(dialect.Braces | dialect.CurlyInfix)
	case '\'', '`', ',':
		return l.has(dialect.QuotesDelimit)
	case '\\':
		return l.has(dialect.RawNames) || hexEscapeSize(l.text[at:]) > 0
	}
	return wideSpace(l.text[at:]) > 0
}

// hexEscapeSize is the size of the \x41; that starts text, or 0.
func hexEscapeSize(text string) int {
	const longest = len(`\x0010FFFF;`)
	digits, ok := strings.CutPrefix(text[:min(len(text), longest)], `\x`)
	if size := strings.IndexByte(digits, ';'); ok && size > 0 {
		if _, ok := hexCharacter(digits[:size]); ok {
			return len(`\x;`) + size
		}
	}
	return 0
}

// isQuotedAt reports whether a name goes on past the end of a word.
func (l *lexer) isQuotedAt(at int) bool {
	return at < len(l.text) && (l.text[at] == '|' && !l.barsDelimit || l.text[at] == '\\')
}

// name reads the symbol whose first word is from start to end.
func (l *lexer) name(start, end int) (string, int) {
	if !l.isQuotedAt(end) {
		return l.folded(l.text[start:end]), end
	}
	name := []byte(l.folded(l.text[start:end]))
	for l.isQuotedAt(end) {
		part, after := l.quoted(end, end > start)
		end = l.wordEnd(after)
		name = append(append(name, part...), l.folded(l.text[after:end])...)
	}
	return string(name), end
}

// quoted reads an escape, or what is between bars. A bar with no partner is an
// ordinary character, as it is in Guile and SCM.
func (l *lexer) quoted(at int, isInside bool) (part string, end int) {
	rest := l.text[at+1:]
	switch raw := l.has(dialect.RawNames); {
	case l.text[at] == '\\' && raw:
		_, size := utf8.DecodeRuneInString(rest)
		return rest[:size], at + 1 + size
	case l.text[at] == '\\':
		end = at + hexEscapeSize(l.text[at:])
		return unescape(l.text[at:end]), end
	case raw:
		// A half-typed bar must not swallow the rest of the file.
		if size := strings.IndexByte(rest, '|'); size >= 0 && nextMargin(rest[:size], 1) == size {
			return rest[:size], at + size + 2
		}
	default:
		stops := "|\r\n"
		if isInside {
			stops += `()"`
		}
		if size := findUnescaped(rest, 0, stops); size < len(rest) && rest[size] == '|' {
			return unescape(rest[:size]), at + size + 2
		}
	}
	l.entangled = true
	return "|", at + 1
}
