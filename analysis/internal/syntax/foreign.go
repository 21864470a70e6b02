package syntax

import (
	"strings"
	"unicode/utf8"

	"schemeslice/analysis/internal/dialect"
)

// This file reads the syntax in which parentheses and quotes do not pair up:
// here-strings and embedded code. Of Gauche's regular expressions, and other
// syntax that is not known, it finds the extent.

// Interpolation is the head of the list that a here-string with code is read as.
const Interpolation = "##string-interpolate"

func (l *lexer) foreign() (token, bool) {
	rest := l.text[l.at:]
	switch {
	case strings.HasPrefix(rest, "#<<"), strings.HasPrefix(rest, "#<#"):
		return l.hereString(), true
	case rest[1] == '>':
		if size := strings.Index(rest, "<#"); size >= 0 {
			return l.take(atomToken, Special, l.at+size+2, rest[:size+2]), true
		}
		return l.take(unclosedToken, Broken, len(l.text), "this embedded code has no closing <#"), true
	case strings.HasPrefix(rest, "#2d"):
		return l.table(), true
	case rest[1] == '/':
		if end := findUnescaped(rest, 2, "/\r\n"); end < len(rest) && rest[end] == '/' {
			return l.take(atomToken, Broken, l.wordEnd(l.at+end), rest[:2]), true
		}
	case strings.IndexByte(".$~+-", rest[1]) >= 0:
		return l.take(prefixToken, Broken, l.at+2, rest[:2]), true
	}
	return token{}, false
}

// infixEscape finds the likely extent of Gambit's \f(x) + 1; which ends at a
// semicolon, or with its line or the list around it.
func (l *lexer) infixEscape() token {
	end, depth := l.at, 0
	for ; end < len(l.text) && (depth > 0 || strings.IndexByte(";)]}\r\n", l.text[end]) < 0); end++ {
		if closers[l.text[end]] != 0 {
			depth++
		} else if strings.IndexByte(")]}", l.text[end]) >= 0 {
			depth--
		}
	}
	return l.take(atomToken, Broken, end, `\ (Gambit's infix)`)
}

// table finds the extent of Racket's #2d syntax, which is drawn in a box.
func (l *lexer) table() token {
	tag, end := l.text[l.at:l.wordEnd(l.at)], lineEnd(l.text, l.at)
	for {
		line := blanksEnd(l.text, nextLine(l.text, end))
		if first, _ := utf8.DecodeRuneInString(l.text[line:]); !strings.ContainsRune("╔║╠╚", first) {
			return l.take(atomToken, Broken, end, tag)
		}
		end = lineEnd(l.text, line)
		if corner := strings.Index(l.text[line:end], "╝"); corner >= 0 {
			return l.take(atomToken, Broken, line+corner+len("╝"), tag)
		}
	}
}

// hereString reads up to the line that repeats the tag. One with code is a List.
func (l *lexer) hereString() token {
	tagStart := l.at + len("#<<")
	at := lineEnd(l.text, tagStart)
	tag, start := strings.TrimRight(l.text[tagStart:at], " \t"), nextLine(l.text, at)
	for at < len(l.text) {
		line := nextLine(l.text, at)
		end := lineEnd(l.text, line)
		if strings.TrimRight(l.text[line:end], " \t") == tag {
			kind := String
			if l.text[tagStart-1] == '#' {
				kind = List
			}
			// What was written after the tag would not be read, but be text.
			l.entangled = true
			return l.take(atomToken, kind, end, l.text[start:max(start, at)])
		}
		at = end
	}
	return l.take(unclosedToken, Broken, len(l.text), "no line repeats the tag of this here-string")
}

// interpolated reads Chicken's #<#TAG, in whose text #x and #{x} are code.
func (p *parser) interpolated(t token, depth int) *Datum {
	d, mark, outer := p.newDatum(List, t.start, t.end, ""), len(p.pending), p.lexer
	head := p.newDatum(Symbol, t.start, t.start+int32(len("#<#")), Interpolation)
	p.pending, p.at = append(p.pending, head), nextLine(p.text, int(t.start))
	p.text, p.lexis = p.text[:p.at+len(t.text)], dialect.Of(dialect.Chicken).Lexis
	for p.going() && p.at < len(p.text) {
		if size := strings.IndexByte(p.text[p.at:], '#'); size != 0 {
			end := p.at + size
			if size < 0 {
				end = len(p.text)
			}
			p.pending = append(p.pending, p.datum(p.take(atomToken, String, end, p.text[p.at:end]), depth))
		} else if strings.HasPrefix(p.text[p.at:], "##") {
			p.pending = append(p.pending, p.datum(p.take(atomToken, String, p.at+2, "#"), depth))
		} else if code := p.operand(p.take(prefixToken, List, p.at+1, ""), depth+1); code == nil {
			break
		} else if p.text[code.Start] == '{' {
			p.pending = append(p.pending, code.Items...)
		} else {
			p.pending = append(p.pending, code)
		}
	}
	p.lexer, d.Items = outer, p.itemsSince(mark)
	for _, piece := range d.Items {
		piece.Fixed = true
	}
	return d
}

const featureTest = "cond-expand"

// conditional reads the rest of Chicken's #+feature datum, which is
// (cond-expand (feature datum) (else)).
func (p *parser) conditional(prefix token, feature *Datum, depth int) *Datum {
	datum := p.operand(prefix, depth)
	if datum == nil {
		return p.newDatum(Broken, prefix.start, feature.End, "")
	}
	// What is not written is given the place of the prefix.
	unwritten := func(kind Kind, text string) *Datum { return p.newDatum(kind, prefix.start, prefix.end, text) }
	clause, otherwise := p.newDatum(List, feature.Start, datum.End, ""), unwritten(List, "")
	clause.Items, otherwise.Items = []*Datum{feature, datum}, []*Datum{unwritten(Symbol, "else")}
	clause.Fixed, feature.Fixed, datum.Fixed, otherwise.Fixed, p.entangled = true, true, true, true, true
	d := p.applied(prefix, clause)
	d.Items = append(d.Items, otherwise)
	return d
}

// mentions lists the words of unknown syntax as symbols, since it may stand for code.
func (p *parser) mentions(t token) []*Datum {
	mark := len(p.pending)
	for at := int(t.start); at < int(t.end) && !p.full(); at++ {
		end := at
		for end < int(t.end) && classes[p.text[end]] < spaceByte && strings.IndexByte("#{}|'`,@", p.text[end]) < 0 &&
			!strings.HasPrefix(p.text[end:], "║") {
			end++
		}
		if end > at {
			p.pending = append(p.pending, p.newDatum(Symbol, int32(at), int32(end), p.folded(p.text[at:end])))
		}
		_, size := utf8.DecodeRuneInString(p.text[end:])
		at = end + max(size, 1) - 1
	}
	return p.itemsSince(mark)
}
