package syntax

import "strings"

// This file finds the extent of other dialects' syntax, whose parentheses and
// quotes would otherwise upset the rest of the file.

// foreign reads Chicken's and Racket's here-strings, Chicken's embedded C,
// Gauche's regular expressions, and prefixes such as Racket's box.
func (l *lexer) foreign() (token, bool) {
	rest := l.text[l.at:]
	switch {
	case strings.HasPrefix(rest, "#<<"), strings.HasPrefix(rest, "#<#"):
		return l.hereString(), true
	case rest[1] == '>':
		if size := strings.Index(rest, "<#"); size >= 0 {
			return l.take(atomToken, Broken, l.at+size+2, rest[:2]), true
		}
		return l.take(unclosedToken, Broken, len(l.text), "this embedded code has no closing <#"), true
	case rest[1] == '/':
		if end := findUnescaped(rest, 2, "/\r\n"); end < len(rest) && rest[end] == '/' {
			return l.take(atomToken, Broken, l.wordEnd(l.at+end), rest[:2]), true
		}
	case strings.IndexByte("&.$~+-", rest[1]) >= 0:
		return l.take(prefixToken, Broken, l.at+2, rest[:2]), true
	}
	return token{}, false
}

// hereString reads up to the line that repeats the tag.
func (l *lexer) hereString() token {
	tagStart := l.at + len("#<<")
	at := lineEnd(l.text, tagStart)
	tag := strings.TrimSpace(l.text[tagStart:at])
	for at < len(l.text) {
		end := lineEnd(l.text, at+1)
		if l.text[at+1:end] == tag {
			return l.take(atomToken, Broken, end, l.text[l.at:tagStart])
		}
		at = end
	}
	return l.take(unclosedToken, Broken, len(l.text), "no line repeats the tag of this here-string")
}

// mentions lists the words of unknown syntax as symbols, since it may stand for
// code, as #{name} does in a here-string.
func (p *parser) mentions(t token) []*Datum {
	mark := len(p.pending)
	for at := int(t.start); at < int(t.end) && !p.full(); at++ {
		end := at
		for end < int(t.end) && classes[p.text[end]] < spaceByte && strings.IndexByte("#{}|'`,", p.text[end]) < 0 {
			end++
		}
		if end > at {
			p.pending = append(p.pending, p.newDatum(Symbol, int32(at), int32(end), p.folded(p.text[at:end])))
		}
		at = end
	}
	return p.itemsSince(mark)
}
