package syntax

import (
	"strings"

	"schemeslice/analysis/internal/dialect"
)

// This file reads Racket's at-expressions: @f[a]{one @b} is (f a "one " b), and
// any of the three parts may be missing. The pieces of the text are Fixed, since
// what was written in their place would be read as more text.

// skipAtExpression makes one atom of what starts with an atToken, for those who
// only count parentheses.
func (l *lexer) skipAtExpression(t token) token {
	p := parser{lexer: *l, maxSize: len(l.text) * 4}
	if p.atExpression(t, 0); p.going() {
		l.at, t.end = p.at, int32(p.at)
	} else {
		// To try again at each @ inside it would not be linear.
		l.set(dialect.AtExpressions, false)
	}
	t.kind = atomToken
	return t
}

// atComment skips @;{…}, or @; with its line and the next one's indentation.
func (p *parser) atComment(depth int) {
	mark, reported := len(p.pending), len(p.errors)
	if b, ok := p.openBody(); ok {
		p.body(b, depth)
		p.pending, p.errors = p.pending[:mark], p.errors[:reported]
		return
	}
	p.at = blanksEnd(p.text, nextLine(p.text, p.at))
}

// nextLine is the start of the line after the one that holds an offset.
func nextLine(text string, at int) int {
	if at = lineEnd(text, at); strings.HasPrefix(text[at:], "\r\n") {
		at++
	}
	return min(at+1, len(text))
}

func blanksEnd(text string, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t') {
		at++
	}
	return at
}

// atExpression reads what follows an @ that starts no comment.
func (p *parser) atExpression(at token, depth int) *Datum {
	if p.entangled = p.entangled || depth >= MaxDepth/2; depth >= MaxDepth {
		return p.tooDeep(at)
	}
	mark := len(p.pending)
	rest := p.text[p.at:]
	if _, isBody := opening(rest); !isBody && !strings.HasPrefix(rest, "[") {
		command, isWhole := p.command(at, depth+1)
		if _, isBody = opening(p.text[p.at:]); isWhole || !isBody && !strings.HasPrefix(p.text[p.at:], "[") {
			command.Start, command.End = at.start, max(command.End, int32(p.at))
			return command
		}
		command.Fixed = true
		p.pending = append(p.pending, command)
	}
	d := p.newDatum(List, at.start, at.end, "")
	if strings.HasPrefix(p.text[p.at:], "[") && p.going() {
		operands := p.list(p.take(openToken, List, p.at+1, ""), depth+1)
		p.pending, d.Tail = append(p.pending, operands.Items...), operands.Tail
	}
	if b, ok := p.openBody(); ok && p.going() {
		p.body(b, depth+1)
	}
	d.End, d.Items = int32(p.at), p.itemsSince(mark)
	return d
}

// command reads the first part of an at-expression, and reports whether that
// took in the rest: a quote does, and nothing follows @|x|.
func (p *parser) command(at token, depth int) (d *Datum, isWhole bool) {
	if strings.HasPrefix(p.text[p.at:], "|") {
		mark := len(p.pending)
		p.escape(at, depth)
		items := p.itemsSince(mark)
		if len(items) == 1 {
			return items[0], true
		}
		p.fail(at, "outside text, @|…| must hold one datum")
		return p.newDatum(Broken, at.start, at.end, ""), true
	}
	start := p.at
	p.barsDelimit = true
	t := p.next()
	p.barsDelimit = false
	switch {
	case int(t.start) != start || t.kind == closeToken || t.kind == endToken || t.kind == datumCommentToken:
		p.fail(at, p.nothingAfter(at))
		p.at = start
		return p.newDatum(Broken, at.start, at.end, ""), true
	case t.kind == prefixToken && t.datum == List:
		if d = p.atExpression(t, depth); d.End > t.end {
			d.Start = t.end
			d = p.applied(t, d)
		}
		return d, true
	}
	return p.datum(t, depth), false
}

// escape reads @|…| from its first bar, and leaves its data pending.
func (p *parser) escape(at token, depth int) {
	p.at++
	for p.going() {
		p.barsDelimit = true
		t := p.next()
		p.barsDelimit = false
		switch t.kind {
		case barToken:
			return
		case closeToken, endToken, datumCommentToken:
			p.fail(at, "this @| has no closing |")
			return
		}
		d := p.datum(t, depth)
		p.entangled = p.entangled || d.Kind == List
		p.pending = append(p.pending, d)
	}
}

// A body says what marks the text between braces: {, } and @, or with the
// punctuation <<, |<<{, }>>| and |<<@. Prose has neither of the first two.
type body struct {
	open, close, escape string
	opener              token
}

// maxPunctuation keeps a line of bars and dashes linear. People write two or three.
const maxPunctuation = 16

var mirror = strings.NewReplacer("(", ")", ")", "(", "[", "]", "]", "[", "<", ">", ">", "<")

// opening is the mark that opens a body at the start of text.
func opening(text string) (mark string, ok bool) {
	if strings.HasPrefix(text, "{") {
		return "{", true
	}
	for i := 1; strings.HasPrefix(text, "|") && i < min(len(text), maxPunctuation); i++ {
		if text[i] == '{' {
			return text[:i+1], true
		}
		if strings.IndexByte("!\"#$%&'()*+,-./:;<=>?[]^_`|}~", text[i]) < 0 {
			break
		}
	}
	return "", false
}

func (p *parser) openBody() (body, bool) {
	open, ok := opening(p.text[p.at:])
	if !ok {
		return body{}, false
	}
	b := body{open: open, escape: open[:len(open)-1] + "@", opener: p.take(openToken, List, p.at+len(open), "")}
	for _, mark := range open[:len(open)-1] {
		b.close = mirror.Replace(string(mark)) + b.close
	}
	b.close = "}" + b.close
	return b, true
}

// body reads text up to its closing mark, and leaves its pieces pending.
func (p *parser) body(b body, depth int) {
	if depth >= MaxDepth {
		p.fail(b.opener, tooDeep)
		return
	}
	text, braces := layout{parser: p, mark: len(p.pending), from: p.at}, 0
	for p.going() {
		switch rest := p.text[p.at:]; {
		case rest == "":
			p.fail(b.opener, "this "+b.open+" has no closing "+b.close)
			text.end()
			return
		case strings.HasPrefix(rest, b.close):
			if braces--; braces < 0 {
				text.end()
				p.at += len(b.close)
				return
			}
			p.at += len(b.close)
		case strings.HasPrefix(rest, b.open):
			braces, p.at = braces+1, p.at+len(b.open)
		case strings.HasPrefix(rest, b.escape):
			text.flush()
			p.inText(p.take(atToken, List, p.at+len(b.escape), ""), &text, depth)
			text.from = p.at
		case isLineBreak(rest[0]):
			text.newLine()
		default:
			p.at++
		}
	}
}

// inText reads what follows an @ in text.
func (p *parser) inText(at token, text *layout, depth int) {
	rest := p.text[p.at:]
	_, isBody := opening(rest)
	switch {
	case strings.HasPrefix(rest, ";"):
		p.at++
		p.atComment(depth + 1)
	case strings.HasPrefix(rest, "|") && !isBody:
		text.interrupt()
		p.escape(at, depth+1)
	default:
		if d := p.atExpression(at, depth); d.Kind == String && rest[0] == '"' {
			text.add(d.Start, d.End, d.Text)
		} else {
			text.interrupt()
			p.pending = append(p.pending, d)
		}
	}
}

// prose reads a file that is text. Only its at-expressions are forms.
func (r *reader) prose() {
	r.entangled = true
	for !r.full() {
		next := strings.IndexByte(r.text[r.at:], '@')
		if next < 0 {
			return
		}
		r.at += next
		start, reported := r.lexer, len(r.errors)
		r.inText(r.take(atToken, List, r.at+1, ""), &layout{parser: &r.parser}, 0)
		forms := r.itemsSince(0)
		if fault := r.fault; fault != nil {
			r.fault, r.errors = nil, r.errors[:reported]
			r.report(*fault)
			forms = []*Datum{r.brokenProse(start)}
		}
		r.forms = append(r.forms, forms...)
	}
}

// brokenProse gives up on the text before the next @ at the margin.
func (r *reader) brokenProse(start lexer) *Datum {
	r.lookahead -= r.at - start.at
	end := len(r.text)
	if size := strings.Index(r.text[start.at:], "\n@"); size >= 0 && r.lookahead > 0 {
		end = start.at + size
	}
	r.lexer = start
	t := r.take(atomToken, Broken, end, r.text[start.at:end])
	d := r.newDatum(Broken, t.start, t.end, t.text)
	d.Items = r.mentions(t)
	return d
}
