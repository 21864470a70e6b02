package invariant

import (
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/syntax"
)

// Data checks the result of package syntax: each datum lies inside the one that holds it.
func Data(file *syntax.File, text string) []string {
	var r report
	var check func(d *syntax.Datum, start, end int32)
	check = func(d *syntax.Datum, start, end int32) {
		r.require(start <= d.Start && d.Start <= d.End && d.End <= end, "the datum at %d is outside its holder", d.Start)
		for _, item := range d.Items {
			check(item, d.Start, d.End)
		}
		if d.Tail != nil {
			check(d.Tail, d.Start, d.End)
		}
	}
	for _, form := range file.Forms {
		check(form, 0, int32(len(text)))
	}
	return r.faults
}

// Outline checks that the preorder is one of the tree of units, in which no two overlap.
func Outline(o *outline.Outline) []string {
	var r report
	for at, entry := range o.Preorder {
		unit := &o.Units[entry.Unit]
		r.require(o.Places[entry.Unit] == int32(at) && int(entry.Next) > at, "unit %v has the wrong place", unit.Span)
		r.require(unit.Parent == ir.NoUnit || o.Encloses(unit.Parent, entry.Unit), "unit %v does not follow its parent", unit.Span)
		if int(entry.Next) < len(o.Preorder) {
			next := &o.Units[o.Preorder[entry.Next].Unit]
			r.require(next.File != unit.File || next.Start >= unit.End, "units %v and %v overlap", unit.Span, next.Span)
		}
	}
	return r.faults
}
