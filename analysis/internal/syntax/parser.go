package syntax

import (
	"fmt"
	"strings"

	"schemeslice/analysis/internal/dialect"
)

const (
	// MaxDepth bounds nesting, so that later phases may recurse on data. The
	// deepest generated code in Guile, psyntax-pp.scm, is not a tenth of it.
	MaxDepth = 2000
	// maxNestedComments bounds the at-comments inside code inside at-comments.
	maxNestedComments = 20
	// maxErrors is more than anyone reads, and fewer than an editor will draw.
	maxErrors = 100
	// slabSize is how many data or items one allocation holds: enough to make
	// its cost vanish, and only 32 kB to waste at the end of a file.
	slabSize = 512
	// minSlabSize is what the first holds: a short definition.
	minSlabSize = 32
	// maxQuoted bounds the source text in a message to less than a line.
	maxQuoted = 24
)

// A parser builds data from tokens. A strict parser gives up at its first
// fault. A lenient one ignores faults, to find what is legible in a broken form.
type parser struct {
	lexer
	lenient bool
	fault   *Error
	errors  []Error
	// sawMargin is set by a string that holds a parenthesis in column 1.
	sawMargin bool
	// commentDepth stands for the depth of an at-comment between data.
	commentDepth int
	// neoteric is set between SRFI 105's braces.
	neoteric bool
	// size counts the data made. Once it is past maxSize, the parser only returns.
	size, maxSize int

	pending   []*Datum // the items of the lists that are being read
	dataSlab  []Datum
	itemsSlab []*Datum
}

func (p *parser) full() bool { return p.size > p.maxSize }

// going reports that the parser has not given up.
func (p *parser) going() bool { return p.fault == nil && !p.full() }

func (p *parser) newDatum(kind Kind, start, end int32, text string) *Datum {
	p.size++
	if len(p.dataSlab) == 0 {
		p.dataSlab = make([]Datum, p.nextSlabSize())
	}
	d := &p.dataSlab[0]
	p.dataSlab = p.dataSlab[1:]
	d.Kind, d.Start, d.End, d.Text = kind, start, end, text
	return d
}

// nextSlabSize doubles, so that short texts do not pay for a whole slab.
func (p *parser) nextSlabSize() int { return min(slabSize, minSlabSize+p.size) }

// itemsSince moves the pending items after mark into a slice of their own.
func (p *parser) itemsSince(mark int) []*Datum {
	count := len(p.pending) - mark
	if count == 0 {
		return nil
	}
	if count > len(p.itemsSlab) {
		p.itemsSlab = make([]*Datum, max(count, p.nextSlabSize()))
	}
	items := p.itemsSlab[:count:count]
	p.itemsSlab = p.itemsSlab[count:]
	copy(items, p.pending[mark:])
	p.pending = p.pending[:mark]
	return items
}

func (p *parser) fail(t token, message string) {
	if p.fault == nil && !p.lenient {
		p.fault = &Error{t.start, t.end, message}
	}
}

func (p *parser) report(e Error) {
	switch {
	case len(p.errors) < maxErrors-1:
		p.errors = append(p.errors, e)
	case len(p.errors) < maxErrors:
		e.Message += "; further errors are not listed"
		p.errors = append(p.errors, e)
	}
}

// next is the next token, with an at-expression left for the parser.
func (p *parser) next() token {
	for {
		t := p.step()
		if t.kind != atToken || !strings.HasPrefix(p.text[p.at:], ";") {
			return t
		}
		// Code inside the comment may hold another.
		p.at, p.commentDepth = p.at+1, p.commentDepth+MaxDepth/maxNestedComments
		p.atComment(p.commentDepth)
		p.commentDepth -= MaxDepth / maxNestedComments
	}
}

// significant is the next token that no #; comments out.
func (p *parser) significant(depth int) token {
	t := p.next()
	if t.kind != datumCommentToken {
		return t
	}
	comment, reported := t, len(p.errors)
	for waiting := 0; p.going() && (waiting > 0 || t.kind == datumCommentToken); t = p.next() {
		switch t.kind {
		case datumCommentToken:
			comment = t
			waiting++
		case closeToken, endToken:
			p.fail(comment, p.nothingAfter(comment))
			return t
		default:
			p.datum(t, depth)
			p.errors = p.errors[:reported]
			waiting--
		}
	}
	return t
}

func (p *parser) nothingAfter(t token) string {
	return "a datum must follow this " + p.text[t.start:t.end]
}

// datum reads what starts with t, which is neither a closer nor the end.
func (p *parser) datum(t token, depth int) *Datum {
	if p.neoteric {
		return p.applications(p.plainDatum(t, depth), depth)
	}
	return p.plainDatum(t, depth)
}

func (p *parser) plainDatum(t token, depth int) *Datum {
	switch t.kind {
	case atToken:
		return p.atExpression(t, depth)
	case openToken, prefixToken:
		// A form that is read alone does not know how deep it stands.
		p.entangled = p.entangled || depth >= MaxDepth/2
		if depth >= MaxDepth {
			return p.tooDeep(t)
		}
		switch {
		case t.kind == prefixToken:
			return p.prefixed(t, depth+1)
		case p.opensCurly(t):
			return p.curly(t, depth+1)
		}
		return p.list(t, depth+1)
	case dotToken:
		p.fail(t, "a dot belongs before the last item of a list")
		return p.newDatum(Broken, t.start, t.end, "")
	case unclosedToken:
		p.fail(t, t.text)
		t.datum = Broken
	}
	if t.datum == List {
		return p.interpolated(t, depth)
	}
	d := p.newDatum(t.datum, t.start, t.end, t.text)
	switch t.datum {
	case Broken:
		d.Items = p.mentions(t)
		p.reportUnknown(d, t)
	case String:
		p.sawMargin = p.sawMargin || nextMargin(p.text[:t.end], int(t.start)+1) < int(t.end)
	}
	return d
}

func (p *parser) reportUnknown(d *Datum, t token) {
	d.Text, p.entangled = p.text[d.Start:d.End], true
	if len(p.errors) < maxErrors {
		p.report(Error{d.Start, d.End, fmt.Sprintf("unknown syntax %.*s", maxQuoted, strings.ToValidUTF8(t.text, "?"))})
	}
}

var closers = [256]byte{'(': ')', '[': ']', '{': '}'}

func (p *parser) list(open token, depth int) *Datum {
	d := p.newDatum(open.datum, open.start, open.end, "")
	mark, reported, infix := len(p.pending), len(p.errors), false
	t := p.significant(depth)
	for ; p.going() && t.kind != closeToken && t.kind != endToken; t = p.significant(depth) {
		switch {
		case d.Tail != nil && t.kind == dotToken && !infix && p.has(dialect.RacketHashes):
			p.secondDot(d, mark, t, depth)
			infix = true
		case d.Tail != nil:
			p.fail(t, "only one datum may follow the dot of a list")
			p.pending, d.Tail = append(p.pending, d.Tail, p.datum(t, depth)), nil
		case t.kind == dotToken && len(p.pending) > mark && (d.Kind == List || d.Kind == Broken):
			d.Tail = p.operand(t, depth)
		default:
			item := p.datum(t, depth)
			p.pending = append(p.pending, item)
		}
	}
	d.End = t.end
	if opener := p.text[open.end-1]; t.kind == endToken {
		p.fail(open, neverClosed(opener))
	} else if t.kind == closeToken && p.text[t.start] != closers[opener] {
		p.fail(t, fmt.Sprintf("expected %c to close the %c, but found %c", closers[opener], opener, p.text[t.start]))
	}
	if d.Kind == Broken && d.Tail != nil {
		p.pending, d.Tail = append(p.pending, d.Tail), nil
	}
	d.Items = p.itemsSince(mark)
	switch d.Kind {
	case Broken:
		p.errors = p.errors[:reported]
		open.text = p.text[open.start:open.end]
		p.reportUnknown(d, open)
	case Structure:
		d.Text = open.text
	case Special:
		d.Text, d.Items = p.text[d.Start:d.End], nil
	}
	return d
}

func neverClosed(opener byte) string {
	return fmt.Sprintf("this %c has no closing %c", opener, closers[opener])
}

// operand is the datum that must follow a prefix or a dot, or nil.
func (p *parser) operand(before token, depth int) *Datum {
	t := p.significant(depth)
	if t.kind == closeToken || t.kind == endToken {
		p.fail(before, p.nothingAfter(before))
		p.at = int(t.start)
		return nil
	}
	return p.datum(t, depth)
}

func (p *parser) prefixed(prefix token, depth int) *Datum {
	outer := p.lexis
	if prefix.datum == Special && !p.switchLexis(prefix) {
		prefix.datum, prefix.text = Broken, p.text[prefix.start:p.at]
	}
	operand := p.operand(prefix, depth)
	if prefix.datum == Special {
		p.lexis = outer
	}
	if operand == nil {
		return p.newDatum(Broken, prefix.start, prefix.end, "")
	}
	if prefix.datum == Shared || prefix.datum == Special {
		operand.Start = prefix.start
		return operand
	}
	if prefix.text == featureTest {
		return p.conditional(prefix, operand, depth)
	}
	return p.applied(prefix, operand)
}

// switchLexis obeys #ci, #cs or #reader, and reports whether it could.
func (p *parser) switchLexis(prefix token) bool {
	p.entangled = true
	if prefix.text != "#reader" {
		p.set(dialect.FoldCase, prefix.text == "#ci")
		return true
	}
	rules := dialect.ReaderLexis(p.words())
	p.lexis |= rules
	return rules != 0
}

// applied is the datum that a prefix makes of its operand.
func (p *parser) applied(prefix token, operand *Datum) *Datum {
	d := p.newDatum(prefix.datum, prefix.start, operand.End, "")
	mark := len(p.pending)
	switch d.Kind {
	case Broken:
		p.reportUnknown(d, prefix)
	case Structure:
		d.Text = prefix.text
	default:
		p.pending = append(p.pending, p.newDatum(Symbol, prefix.start, prefix.end, prefix.text))
	}
	p.pending = append(p.pending, operand)
	d.Items = p.itemsSince(mark)
	return d
}

var tooDeep = fmt.Sprintf("this form is nested more than %d deep", MaxDepth)

// tooDeep reads a datum without recursion, and keeps only its symbols.
func (p *parser) tooDeep(t token) *Datum {
	p.fail(t, tooDeep)
	d := p.newDatum(Broken, t.start, t.end, "")
	mark := len(p.pending)
	var form nesting
	for ; p.going() && t.kind != endToken; t = p.step() {
		d.End = t.end
		if t.kind == atomToken && t.datum == Symbol {
			p.pending = append(p.pending, p.newDatum(Symbol, t.start, t.end, t.text))
		}
		if form.endsWith(t) {
			break
		}
	}
	d.Items = p.itemsSince(mark)
	return d
}

// A nesting counts open parentheses, to find where a datum ends.
type nesting int

func (n *nesting) endsWith(t token) bool {
	switch t.kind {
	case openToken:
		*n++
	case closeToken:
		*n--
	case prefixToken, datumCommentToken:
		return false
	}
	return *n <= 0
}
