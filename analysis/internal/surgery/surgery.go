// Package surgery cuts units out of a text, and leaves a program with the same layout and
// comments. What its form can do without is deleted, and the rest becomes #f:
//
//	(let ((a (f)) (b (g))) (log b) (cons a b))
//	(let ((a (f))) (cons a #f))
package surgery

import (
	"bytes"
	"slices"
	"sort"
	"strings"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/syntax"
)

// Cut gives file 0 without the units that are not kept, and the ranges of the original
// that were copied. Forms is that file as it was read.
func Cut(o *outline.Outline, forms []*syntax.Datum, kept outline.UnitSet) (text string, pieces [][2]int) {
	c := &copier{Outline: o, source: o.Files[0].Text(), forms: forms}
	for at := int32(0); int(at) < len(o.Preorder); at++ {
		if entry := o.Preorder[at]; o.Units[entry.Unit].File != 0 || !kept[entry.Unit] && c.cut(entry.Unit) {
			at = entry.Next - 1
		}
	}
	c.copyUntil(source.At(0, len(c.source)))
	return string(c.out), c.pieces
}

// A copier copies a text, leaving out or replacing the units that it is given.
type copier struct {
	*outline.Outline
	source string
	forms  []*syntax.Datum
	out    []byte
	// pieces are the ranges of the source that were copied.
	pieces [][2]int
	// copied is how much of the source has been dealt with.
	copied int
	// needy holds the units that have needs, once it has been asked.
	needy outline.UnitSet
}

// cut removes a unit that is not kept, and reports whether it did.
func (c *copier) cut(id ir.UnitID) bool {
	unit := &c.Units[id]
	switch {
	case unit.Kind == ir.Definition || unit.Kind == ir.Expression && c.isStatement(id) || unit.Kind == ir.Group && c.isLetBinding(id):
		c.delete(c.Span(id))
	case unit.Kind == ir.Expression || unit.Kind == ir.Datum:
		c.replace(c.Span(id))
	default:
		return false
	}
	return true
}

// parentForm is the datum of the form around a unit, if that form is one of the
// standard ones and neither a macro use nor a call.
func (c *copier) parentForm(id ir.UnitID) *syntax.Datum {
	parent := c.Units[id].Parent
	if parent == ir.NoUnit || c.Units[parent].Pinned || c.mayBeMacroUse(parent) {
		return nil
	}
	for items, start := c.forms, c.Units[parent].Start; len(items) > 0; {
		form := datumAt(items, start)
		if form.Start == start {
			// A keyword is no unit, so a head that is one names a procedure.
			if len(form.Items) == 0 || c.Units[c.Children.Of(int32(parent))[0]].Start == form.Items[0].Start {
				return nil
			}
			return form
		}
		items = form.Items
	}
	return nil
}

func (c *copier) mayBeMacroUse(id ir.UnitID) bool {
	if c.needy == nil {
		c.needy = make(outline.UnitSet, len(c.Units))
		for _, need := range c.Needs {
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
func (c *copier) isStatement(id ir.UnitID) bool {
	unit := &c.Units[id]
	if unit.Parent == ir.NoUnit || c.Units[unit.Parent].Kind == ir.Declaration {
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

func (c *copier) isLetBinding(id ir.UnitID) bool {
	form := c.parentForm(id)
	return form != nil && slices.Contains([]string{"let", "let*", "letrec", "letrec*"}, headOf(form)) &&
		len(form.Items) > 1 && form.Items[1].Kind == syntax.List
}

func (c *copier) copyUntil(span source.Span) {
	start := min(c.copied, span.Start)
	c.out, c.pieces = append(c.out, c.source[start:span.Start]...), append(c.pieces, [2]int{start, span.Start})
	c.copied = span.End
}

func isDelimiter(b byte) bool { return strings.IndexByte(" \t\r\n\f()[]", b) >= 0 }

func (c *copier) replace(span source.Span) {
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
func (c *copier) delete(span source.Span) {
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
