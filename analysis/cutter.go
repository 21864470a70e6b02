package analysis

import (
	"bytes"
	"slices"
	"sort"
	"strings"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A cutter copies a text, leaving out or replacing the units that it is given.
type cutter struct {
	*Program
	source string
	forms  []*syntax.Datum
	out    []byte
	// pieces are the ranges of the source that were copied.
	pieces [][2]int
	// copied is how much of the source has been dealt with.
	copied int
	// needy holds the units that have needs, once it has been asked.
	needy unitSet
}

// cut removes a unit that is not kept, and reports whether it did.
func (c *cutter) cut(id ir.UnitID) bool {
	unit := &c.units[id]
	switch {
	case unit.Kind == ir.Definition || unit.Kind == ir.Expression && c.isStatement(id) || unit.Kind == ir.Group && c.isLetBinding(id):
		c.delete(c.span(id))
	case unit.Kind == ir.Expression || unit.Kind == ir.Datum:
		c.replace(c.span(id))
	default:
		return false
	}
	return true
}

// parentForm is the datum of the form around a unit, if that form is one of the
// standard ones and neither a macro use nor a call.
func (c *cutter) parentForm(id ir.UnitID) *syntax.Datum {
	parent := c.units[id].Parent
	if parent == ir.NoUnit || c.units[parent].Pinned || c.mayBeMacroUse(parent) {
		return nil
	}
	for items, start := c.forms, c.units[parent].Start; len(items) > 0; {
		form := datumAt(items, start)
		if form.Start == start {
			// A keyword is no unit, so a head that is one names a procedure.
			if len(form.Items) == 0 || c.units[c.children.Of(int32(parent))[0]].Start == form.Items[0].Start {
				return nil
			}
			return form
		}
		items = form.Items
	}
	return nil
}

func (c *cutter) mayBeMacroUse(id ir.UnitID) bool {
	if c.needy == nil {
		c.needy = make(unitSet, len(c.units))
		for _, need := range c.needs {
			c.needy[need.From] = true
		}
	}
	return c.needy[id]
}

// firstStatement gives the place at which the body of a form starts, or a later one.
var firstStatement = map[string]int{
	"begin": 1, "define": 2, "lambda": 2, "when": 2, "unless": 2,
	"let": 2, "let*": 2, "letrec": 2, "letrec*": 2, "do": 3,
}

// isStatement reports whether an expression's form means the same without it.
func (c *cutter) isStatement(id ir.UnitID) bool {
	unit := &c.units[id]
	if unit.Parent == ir.NoUnit || c.units[unit.Parent].Kind == ir.Declaration {
		return true
	}
	form := c.parentForm(id)
	if form == nil {
		return false
	}
	first, hasBody := firstStatement[headOf(form)]
	place := slices.IndexFunc(form.Items, func(item *syntax.Datum) bool { return item.Start == unit.Start })
	return hasBody && place >= first && (place < len(form.Items)-1 || headOf(form) == "do")
}

func (c *cutter) isLetBinding(id ir.UnitID) bool {
	form := c.parentForm(id)
	return form != nil && slices.Contains([]string{"let", "let*", "letrec", "letrec*"}, headOf(form)) &&
		len(form.Items) > 1 && form.Items[1].Kind == syntax.List
}

func (c *cutter) copyUntil(span Span) {
	start := min(c.copied, span.Start)
	c.out, c.pieces = append(c.out, c.source[start:span.Start]...), append(c.pieces, [2]int{start, span.Start})
	c.copied = span.End
}

func isDelimiter(b byte) bool { return strings.IndexByte(" \t\r\n\f()[]", b) >= 0 }

func (c *cutter) replace(span Span) {
	c.copyUntil(span)
	placeholder := "#f"
	if bytes.HasSuffix(bytes.TrimRight(c.out, " \t\r\n"), []byte(",@")) {
		placeholder = "'()"
	}
	// A quote mark is a prefix only after a delimiter; elsewhere it ends a symbol.
	if before := bytes.TrimRight(c.out, "'`,@"); len(before) > 0 && !isDelimiter(before[len(before)-1]) {
		placeholder = " " + placeholder
	}
	if span.End < len(c.source) && !isDelimiter(c.source[span.End]) {
		placeholder += " "
	}
	c.out = append(c.out, placeholder...)
}

// delete removes a span with the blank space that it leaves behind.
func (c *cutter) delete(span Span) {
	c.copyUntil(span)
	written, rest := string(c.out[max(len(c.out)-maxIndent, 0):]), c.source[span.End:]
	before, after := strings.TrimRight(written, " \t"), strings.TrimLeft(rest, " \t")
	startsLine := len(c.out) == len(written)-len(before) || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r")
	switch closes := strings.HasPrefix(after, ")") || strings.HasPrefix(after, "]"); {
	case startsLine && lineEnd(after) > 0:
		after = after[lineEnd(after):]
		if hasBlankLastLine(before) {
			after = after[lineEnd(after):]
		}
	case closes && !followsComment(written):
		before = strings.TrimRight(written, " \t\r\n")
	case strings.HasSuffix(written, "(") || strings.HasSuffix(written, "["):
		after = strings.TrimLeft(rest, " \t\r\n")
	case lineEnd(after) == 0:
		if before = written; len(written) > 0 && !isDelimiter(written[len(written)-1]) {
			c.out = append(c.out, ' ')
		}
	}
	c.out = c.out[:len(c.out)-(len(written)-len(before))]
	c.copied += len(rest) - len(after)
}

// maxIndent is how far back a deletion looks for blank space and comments.
const maxIndent = 1024

// lineEnd is the length of the line ending that text starts with.
func lineEnd(text string) int {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return 2
	case strings.HasPrefix(text, "\n") || strings.HasPrefix(text, "\r"):
		return 1
	}
	return 0
}

func hasBlankLastLine(text string) bool {
	return text == "" || strings.HasSuffix(text, "\n\n") || strings.HasSuffix(text, "\n\r\n") || strings.HasSuffix(text, "\r\r")
}

// followsComment reports whether the last line with text on it may end in a
// comment, which would swallow a parenthesis moved up to it.
func followsComment(text string) bool {
	text = strings.TrimRight(text, " \t\r\n")
	return strings.Contains(text[strings.LastIndexAny(text, "\r\n")+1:], ";") || strings.HasSuffix(text, `#\`)
}

// datumAt is the item whose text includes an offset, which one of them must.
func datumAt(items []*syntax.Datum, offset int32) *syntax.Datum {
	return items[sort.Search(len(items)-1, func(i int) bool { return items[i].End > offset })]
}

// headOf is the symbol that a list starts with, or "".
func headOf(d *syntax.Datum) string {
	if d.Kind != syntax.List || len(d.Items) == 0 || d.Items[0].Kind != syntax.Symbol {
		return ""
	}
	return d.Items[0].Text
}
