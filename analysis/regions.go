package analysis

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"schemeslice/analysis/internal/ir"
)

// Kind says what dimming a Region means.
type Kind string

// The kinds of region.
const (
	// Expression can be replaced by a hole.
	Expression Kind = "expression"
	// Definition can be deleted.
	Definition Kind = "definition"
	// Datum is part of a quoted constant.
	Datum Kind = "datum"
	// Name is a parameter or bound name that no kept code reads.
	Name Kind = "name"
)

var regionKinds = [...]Kind{ir.Expression: Expression, ir.Definition: Definition, ir.Datum: Datum, ir.Name: Name}

// A Region is one dimmed syntactic unit.
type Region struct {
	Span
	Kind Kind
}

// isRegion reports whether a kind of unit can be dimmed by itself.
func isRegion(kind ir.UnitKind) bool { return int(kind) < len(regionKinds) }

// A draft holds a slice's regions until it is known how many there are. They can
// be a megabyte, and growing to that would cost more than all the rest of a pick.
type draft struct {
	dimmed []draftRegion
	faded  []ir.Span
}

type draftRegion struct {
	ir.Span
	kind ir.UnitKind
}

var drafts = sync.Pool{New: func() any { return new(draft) }}

// regions gives a slice's Dimmed and Faded, from the places of the units that stay.
func (o *outline) regions(kept bitset) (dimmed []Region, faded []Span) {
	d := drafts.Get().(*draft)
	defer drafts.Put(d)
	d.dimmed, d.faded = d.dimmed[:0], d.faded[:0]
	fadedUntil := int32(0)
	for at := kept.nextAbsent(0); int(at) < len(o.preorder); at = kept.nextAbsent(at) {
		entry := &o.preorder[at]
		unit := &o.units[entry.unit]
		if at >= fadedUntil {
			fadedUntil = entry.next
			if last := len(d.faded) - 1; last >= 0 && o.adjoin(d.faded[last], unit.Span) {
				d.faded[last].End = unit.End
			} else {
				d.faded = append(d.faded, unit.Span)
			}
		}
		if at++; isRegion(unit.Kind) {
			d.dimmed, at = append(d.dimmed, draftRegion{unit.Span, unit.Kind}), entry.next
		}
	}
	if len(o.files) > 1 {
		// An included file's forms are inside the form that includes them.
		slices.SortFunc(d.dimmed, func(a, b draftRegion) int { return compareSpans(spanOf(a.Span), spanOf(b.Span)) })
		slices.SortFunc(d.faded, func(a, b ir.Span) int { return compareSpans(spanOf(a), spanOf(b)) })
	}
	return d.finish()
}

// adjoin reports whether only spaces lie between two spans.
func (o *outline) adjoin(a, b ir.Span) bool {
	return a.File == b.File && a.End <= b.Start && strings.TrimSpace(o.files[a.File].Text()[a.End:b.Start]) == ""
}

func (d *draft) finish() (dimmed []Region, faded []Span) {
	if len(d.dimmed) > 0 {
		dimmed = make([]Region, len(d.dimmed))
	}
	for i, region := range d.dimmed {
		dimmed[i] = Region{spanOf(region.Span), regionKinds[region.kind]}
	}
	if len(d.faded) > 0 {
		faded = make([]Span, len(d.faded))
	}
	for i, span := range d.faded {
		faded[i] = spanOf(span)
	}
	return dimmed, faded
}

func compareSpans(a, b Span) int { return cmp.Or(a.File-b.File, a.Start-b.Start) }
