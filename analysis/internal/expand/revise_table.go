package expand

import (
	"slices"
	"sort"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// This file revises one row of (define name '(row …)). A constant with so many
// rows is one node whatever they hold, so only offsets change.

// A row says where an item of a table is, from the start of its definition.
type row struct{ start, end int32 }

// tableRows is nil unless a definition's value is a table.
func (x *expander) tableRows(f *form, in *module) []row {
	value := f.Items[len(f.Items)-1]
	if !f.Items[1].IsSymbol() || !value.IsTuple(2) || value.Head() == nil || len(value.Items[1].Items) <= maxConstant {
		return nil
	}
	if b := x.resolveIn(value.Head().ID, environment{module: in}); b.meaning != keywordName || b.id.Name != "quote" {
		return nil
	}
	rows := make([]row, len(value.Items[1].Items))
	for i, item := range value.Items[1].Items {
		if item.Has(tree.Pinned) {
			// It is the mark of a quotation after a dot, which cannot be read alone.
			return nil
		}
		rows[i] = row{item.Span.Start - f.Span.Start, item.Span.End - f.Span.Start}
	}
	return rows
}

// reviseRow is nil unless the edit, which starts at an offset, is inside one row
// of the definition at index.
func (b *Basis) reviseRow(index int, old, edited string, offset int32) *Basis {
	was := &b.definitions[index]
	origin := b.program.Units[was.unit].Start
	at := sort.Search(len(was.rows), func(i int) bool { return origin+was.rows[i].start >= offset }) - 1
	if at < 0 {
		return nil
	}
	change, ok := b.rereader.Reread(old, edited, origin+was.rows[at].start, origin+was.rows[at].end, b.top.config.MaxRevisable-b.data)
	if !ok || hasLabel(change.Datum) {
		return nil
	}
	revised, m := *b, move{rest: change.Rest, shift: change.Shift}
	// The old row is still counted, which can only bring a full expansion sooner.
	revised.data += change.Size
	revised.definitions = slices.Clone(b.definitions)
	rows := slices.Clone(was.rows)
	rows[at].end = change.Datum.End - origin
	for i := at + 1; i < len(rows); i++ {
		rows[i] = row{rows[i].start + m.shift, rows[i].end + m.shift}
	}
	revised.definitions[index].rows = rows

	p := *b.program
	p.Units, p.Notes, p.Errors = moved(p.Units, m.unit), moved(p.Notes, m.note), moved(p.Errors, m.note)
	revised.program = &p
	return &revised
}

func hasLabel(d *syntax.Datum) bool {
	return d != nil && (d.Kind == syntax.Shared || hasLabel(d.Tail) || slices.ContainsFunc(d.Items, hasLabel))
}

func moved[T ir.Unit | ir.Note](items []T, move func(*T)) []T {
	return replace(items, 0, 0, nil, move, nil)
}
