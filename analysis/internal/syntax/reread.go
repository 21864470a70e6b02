package syntax

import (
	"strings"

	"schemeslice/analysis/internal/dialect"
)

// A Rereader holds the state of the reader at every form of a file.
type Rereader struct {
	lexis dialect.Lexis
}

func (r *reader) rereader() *Rereader {
	if r.entangled || r.balanced != nil || len(r.errors) > 0 || len(r.forms) == 0 || r.lexisSetAt > int(r.forms[0].Start) {
		return nil
	}
	return &Rereader{r.lexis}
}

// A Change is an edit that is confined to one datum and the comments after it.
type Change struct {
	// Datum is as it now reads, and Size counts the data in it and in the comments.
	Datum *Datum
	Size  int
	// Rest is the offset in the old text of the token that comes next. All from
	// there on has moved by Shift, and reads as it did.
	Rest, Shift int32
}

// Reread reads the datum that stood from start to end in the old text, at any
// depth, as it is in the new one. The texts must agree up to and including its
// first byte. It reports false unless Read would find no other difference, bar
// its guess about case, and would give a Rereader again.
func (d *Rereader) Reread(old, edited string, start, end int32, maxSize int) (Change, bool) {
	before, after := d.parser(old, end, maxSize), d.parser(edited, start, maxSize)
	first := after.next()
	if first.start != start || first.kind != openToken && first.kind != prefixToken && first.kind != atomToken {
		return Change{}, false
	}
	datum := after.datum(first, 0)
	rest, movedRest := before.significant(0).start, after.significant(0).start
	isolated := after.going() && before.going() && !after.entangled && !after.sawMargin && after.lexisSetAt == 0
	if !isolated || old[rest:] != edited[movedRest:] || mayEndHeader(old, start, rest) || mayEndHeader(edited, start, movedRest) {
		return Change{}, false
	}
	return Change{datum, after.size, rest, movedRest - rest}, true
}

func (d *Rereader) parser(text string, at int32, maxSize int) *parser {
	return &parser{lexer: lexer{text: text, at: int(at), lexis: d.lexis}, maxSize: maxSize}
}

// mayEndHeader reports whether a stretch of text holds, or touches, what the
// first line of a script searches the whole file for.
func mayEndHeader(text string, start, end int32) bool {
	return strings.Contains(text[start:min(int(end)+len(headerEnd), len(text))], headerEnd)
}
