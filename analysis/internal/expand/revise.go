package expand

import (
	"context"
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// spareNumbers is how many labels, or IDs of variables, may be out of use beyond
// one for each unit. Past that, a full expansion packs them again. It is enough
// for a hundred edits of a small file, each in another procedure.
const spareNumbers = 4096

// Revise gives the basis that Expand would for an edited text of file 0, provided
// that the other files and the Config are as they were. Old is the text of b. It
// gives nil unless the edit is inside one top-level definition, after its name,
// or in the comments that follow it; and the definition does to the other forms
// just what it did before.
func (b *Basis) Revise(ctx context.Context, old, edited string) *Basis {
	if old == edited {
		return b
	}
	offset := firstDifference(old, edited)
	index := b.definitionBefore(offset)
	if index < 0 {
		return nil
	}
	if revised := b.reviseRow(index, old, edited, offset); revised != nil && !b.top.evaluates {
		return revised
	}
	return b.reviseDefinition(ctx, index, old, edited)
}

func (b *Basis) reviseDefinition(ctx context.Context, index int, old, edited string) *Basis {
	if max(len(b.program.Labels), int(b.program.Variables)) > 2*len(b.program.Units)+spareNumbers {
		return nil
	}
	was := &b.definitions[index]
	span, others := b.program.Units[was.unit].Span, b.data-int(was.size)
	change, ok := b.rereader.Reread(old, edited, span.Start, span.End, b.top.config.MaxRevisable-others)
	r := revision{was: was, change: change}
	if !ok || !r.expand(b.newReviser(ctx, was)) || ctx.Err() != nil {
		return nil
	}
	revised := *b
	revised.data, revised.spent = others+change.Size, b.spent-was.spent+r.now.spent
	if revised.spent > ampleFuel {
		return nil
	}
	revised.program, revised.definitions = r.splice(b.program, b.prologue), r.moveDefinitions(b.definitions, index)
	return &revised
}

func firstDifference(a, b string) int32 {
	// Comparing whole blocks uses the processor's widest loads.
	const block = 256
	at, end := 0, min(len(a), len(b))
	for at+block <= end && a[at:at+block] == b[at:at+block] {
		at += block
	}
	for at < end && a[at] == b[at] {
		at++
	}
	return int32(at)
}

// definitionBefore finds the last definition whose name ends by an offset, or
// gives -1. Those of file 0 run in the order of the text.
func (b *Basis) definitionBefore(offset int32) int {
	after, _ := slices.BinarySearchFunc(b.definitions, offset+1, func(d definition, limit int32) int {
		return int(b.program.Units[d.unit].Start + d.nameEnd - limit)
	})
	return after - 1
}

// newReviser makes an expander that stands where a definition did. Its labels and
// variables follow all others, or replace the definition's if those come last.
func (b *Basis) newReviser(ctx context.Context, d *definition) *expander {
	next := func(own [2]int32, count int32) int32 {
		if own[1] == count {
			return own[0]
		}
		return count
	}
	x := newExpander(ctx, b.top)
	x.revising, x.scanned, x.module, x.position = true, true, d.module, d.position
	x.skippedLabels = ir.UnitID(next(d.labels, int32(max(len(b.program.Labels), len(b.program.Units)))) - 1)
	x.program.Variables = next(d.variables, b.program.Variables)
	return x
}

// A revision is one definition, before and after an edit.
type revision struct {
	was    *definition
	change syntax.Change

	// now describes the new definition as the one form of the program part. Its
	// own unit comes first there, and the labels run on from that one's.
	now  definition
	node *ir.Node
	part *ir.Program
}

// expand does both passes, and reports whether no other form could tell.
func (r *revision) expand(x *expander) bool {
	f := x.convert(r.change.Datum, 0, tree.Written)
	if name := definedName(f); name == nil || name.ID != r.was.target.id || f.Has(tree.HasLoad|tree.HasIrregular) ||
		x.evaluates && quotesDefinition(f, false) {
		return false
	}
	x.grant(int(f.Size))
	start := tallyOf(x.program)
	x.scanDefinition(f, func() {
		x.markHeader(f)
		x.queue(item{target: r.was.target, again: r.was.again, written: f, produce: func() *ir.Node { return x.definedValue(f) }})
	})
	it := x.items[0]
	value, t := x.traced(it)
	r.now, r.node, r.part = x.describe(it, t, start, 0), x.emit(it, value), x.program
	x.linkUnits(f, ir.NoUnit, false)
	return !x.entangled && t.sameAs(r.was.trace) && r.now.looks == r.was.looks && r.now.nameEnd == r.was.nameEnd
}
