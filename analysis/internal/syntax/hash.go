package syntax

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"schemeslice/analysis/internal/dialect"
)

// maxBracedSymbol bounds the search for the end of Guile's #{ }#, so that many
// stray #{ stay linear. The longest in Guile's own sources has under 100 bytes.
const maxBracedSymbol = 1024

var (
	uniformVectorTag = regexp.MustCompile(`^#(?i:\d*v(u8|fx|fl)|[us](8|16|32|64)|f(32|64)|c(32|64|128)|f[lx]\d*)$`)
	arrayTag         = regexp.MustCompile(`^#(\d+|@-?\d+)[\w@:-]*$`)
	bitVector        = regexp.MustCompile(`^#\*[01]*$`)
	racketCharacter  = regexp.MustCompile(`^(u[[:xdigit:]]{1,4}|U[[:xdigit:]]{1,8}|[0-3][0-7]{2}|\pL+)`)
	chezGensym       = regexp.MustCompile(`^#\{[^\s{}]+\s+[^\s{}]+\}`)

	// abbreviations are read where one of their rules is on, or everywhere if they have none.
	abbreviations = []struct {
		prefix, name string
		rules        dialect.Lexis
	}{
		{"#'", "syntax", 0}, {"#`", "quasisyntax", 0}, {"#,@", "unsyntax-splicing", 0}, {"#,", "unsyntax", 0},
		{"#~", "gexp", dialect.GuileHashes},
		{"#$@", "ungexp-splicing", dialect.GuileHashes}, {"#$", "ungexp", dialect.GuileHashes},
		{"#+@", "ungexp-native-splicing", dialect.GuileHashes}, {"#+", "ungexp-native", dialect.GuileHashes},
		{"#$", "location", dialect.ChickenHashes}, {"#+", featureTest, dialect.ChickenHashes},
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
	case '%', '#':
		return l.word(), true
	case '&':
		return l.take(prefixToken, Structure, l.at+2, "#&"), true
	case '[', '{':
		if t, ok := l.bracketed(); ok {
			return t, true
		}
	}
	if t, ok := l.prefix(); ok {
		return t, true
	}
	if t, ok := l.label(); ok {
		return t, true
	}
	if t, ok := l.foreign(); ok {
		return t, true
	}
	return l.hashWord(), true
}

// bracketed reads what starts with #[ or #{.
func (l *lexer) bracketed() (token, bool) {
	rest := l.text[l.at:min(len(l.text), l.at+maxBracedSymbol)]
	if l.has(dialect.RacketHashes) {
		return l.take(openToken, Vector, l.at+2, ""), true
	}
	if gensym := chezGensym.FindString(rest); gensym != "" && !strings.HasPrefix(rest[len(gensym):], "#") {
		return l.take(atomToken, Symbol, l.at+len(gensym), gensym), true
	}
	if size := strings.Index(rest[2:], "}#"); rest[1] == '{' && size >= 0 {
		return l.take(atomToken, Symbol, l.at+size+4, unescape(rest[2:2+size])), true
	}
	return token{}, false
}

// prefix reads the marks that apply to what follows with no delimiter between.
func (l *lexer) prefix() (token, bool) {
	rest := l.text[l.at:]
	if size := strings.IndexByte(rest[:min(len(rest), maxBracedSymbol)], '}'); size > 0 && strings.HasPrefix(rest, "#${") {
		return l.take(atomToken, Bytevector, l.at+size+1, ""), true
	}
	for _, a := range abbreviations {
		if strings.HasPrefix(rest, a.prefix) && (a.rules == 0 || l.has(a.rules)) {
			return l.take(prefixToken, List, l.at+len(a.prefix), a.name), true
		}
	}
	for _, word := range [...]string{"#ci", "#cs", "#CI", "#CS", "#reader"} {
		if strings.HasPrefix(rest, word) {
			return l.take(prefixToken, Special, l.at+len(word), strings.ToLower(word)), true
		}
	}
	switch {
	case strings.HasPrefix(rest, "#lang"):
		return l.unknown(l.at + len("#lang")), true
	case strings.HasPrefix(rest, "#2%"), strings.HasPrefix(rest, "#3%"):
		// The digit is Chez's level of optimisation.
		name, end := l.name(l.at+2, l.wordEnd(l.at+2))
		return l.take(atomToken, Symbol, end, "#"+name), true
	}
	return token{}, false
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
	case after == `"` && !l.skipQuotes:
		return l.taggedString(end)
	case after == "(" || after == "[" || after == "{":
		if kind := l.taggedList(word); kind != Broken || !prefixedNumber.MatchString(word) {
			return l.take(openToken, kind, end+1, word)
		}
	}
	switch {
	case prefixedNumber.MatchString(word):
		return l.take(atomToken, Number, end, word)
	case bitVector.MatchString(word):
		return l.take(atomToken, Special, end, word)
	}
	return l.unknown(end)
}

// taggedList is the kind of datum that a word makes of the list after it.
func (l *lexer) taggedList(tag string) Kind {
	switch tag {
	case "#hash", "#hasheq", "#hasheqv", "#hashalw", "#s":
		return Structure
	}
	switch {
	case uniformVectorTag.MatchString(tag):
		return Bytevector
	case !arrayTag.MatchString(tag):
		return Broken
	case l.has(dialect.GuileHashes):
		return Special
	}
	// Racket and Chez fill #3(a) out to its length, and others have an array.
	return Structure
}

// taggedString reads a string with a word before its quote.
func (l *lexer) taggedString(quote int) token {
	tag := l.text[l.at:quote]
	t := l.string(quote)
	if t.kind == atomToken {
		switch tag {
		case "#", "#u8":
			t.datum = Bytevector
		case "#rx", "#px", "#rx#", "#px#":
			t.datum, t.text = Special, l.text[t.start:t.end]
		default:
			t.datum, t.text = Broken, tag+`"`
		}
	}
	return t
}

func (l *lexer) unknown(end int) token { return l.take(atomToken, Broken, end, l.text[l.at:end]) }

func (l *lexer) character() token {
	start := l.at + len(`#\`)
	first, size := utf8.DecodeRuneInString(l.text[start:])
	if size == 0 {
		return l.unknown(start)
	}
	end := start + size
	switch {
	case l.has(dialect.RacketHashes):
		end = start + max(size, len(racketCharacter.FindString(l.text[start:])))
	case first >= utf8.RuneSelf || classes[first] == plainByte:
		end = l.wordEnd(end)
		if l.has(dialect.BuckyCharacters) && end > start+size {
			end = l.buckyEnd(start, end)
		}
	}
	return l.take(atomToken, Char, end, characterNamed(l.text[start:end]))
}

// buckyEnd takes in the delimiter that ends a character such as #\c-] or #\m-\".
func (l *lexer) buckyEnd(start, end int) int {
	name := strings.TrimSuffix(l.text[start:end], `\`)
	if strings.HasSuffix(name, "-") && !strings.HasSuffix(name, "--") && end < len(l.text) && classes[l.text[end]] == delimiterByte &&
		(len(name) < end-start || l.text[end] != ')') {
		return end + 1
	}
	return end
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
		l.sawFoldDirective, l.lexisSetAt = true, end
	case "curly-infix", "curly-infix-and-bracket-lists":
		l.lexis, l.lexisSetAt = l.lexis|dialect.CurlyInfix, end
	case "r5rs", "r6rs", "r7rs", "chezscheme", "ikarus", "larceny":
	case "sweet", "wisp":
		return l.unknown(end), true
	default:
		isComment := name == "" || name[0] == '/'
		if isComment && l.has(dialect.RacketHashes) {
			for l.at = lineEnd(l.text, l.at); l.at < len(l.text) && l.text[l.at-1] == '\\'; {
				l.at = lineEnd(l.text, nextLine(l.text, l.at))
			}
			return token{}, false
		}
		if isComment || l.has(dialect.GuileHashes) && !slices.Contains(bangConstants, name) {
			return l.scriptHeader()
		}
		return l.take(atomToken, Special, end, l.folded(l.text[l.at:end])), true
	}
	l.at = end
	return token{}, false
}

// bangConstants are no comment even to Guile: its libraries can read some.
var bangConstants = []string{"eof", "default", "optional", "rest", "key", "void", "unspecific"}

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
