package analysis

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"schemeslice/analysis/internal/bitset"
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

// An extent is all that a pick needs to know of a dimmed unit.
type extent struct {
	ir.Span
	// next is the first place that is not inside the unit.
	next int32
	// margin counts the bytes of space just before it, as far as it can.
	margin uint16
	kind   ir.UnitKind
}

func (o *outline) extentAt(place int32) extent {
	entry := o.preorder[place]
	unit := &o.units[entry.unit]
	before := o.files[unit.File].Text()[:unit.Start]
	margin := len(before) - len(strings.TrimRightFunc(before, unicode.IsSpace))
	return extent{unit.Span, entry.next, uint16(min(margin, math.MaxUint16)), unit.Kind}
}

// allExtents lists them by place. Reading one list, and not the preorder, the units
// and the text, saves a third of a pick that dims much.
func (o *outline) allExtents() []extent {
	extents := make([]extent, len(o.preorder))
	for place := range extents {
		extents[place] = o.extentAt(int32(place))
	}
	return extents
}

// follows reports whether only spaces lie between a span and the extent.
func (e *extent) follows(span ir.Span) bool {
	return span.File == e.File && span.End <= e.Start && e.Start-span.End <= int32(e.margin)
}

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

// regions gives a slice's Dimmed and Faded. Extents is allExtents, or else nil.
func (o *outline) regions(kept bitset.Set, extents []extent) ([]Region, []Span) {
	d := drafts.Get().(*draft)
	defer drafts.Put(d)
	dimmed, faded := d.dimmed[:0], d.faded[:0]
	// A unit that stays is inside none that does not, so a gap is some whole trees.
	for from, end := range kept.Gaps(int32(len(o.preorder))) {
		for at, fadedUntil := from, from; at < end; {
			var e *extent
			if extents != nil {
				e = &extents[at]
			} else {
				e = new(o.extentAt(at))
			}
			if at >= fadedUntil {
				fadedUntil = e.next
				if last := len(faded) - 1; last >= 0 && e.follows(faded[last]) {
					faded[last].End = e.End
				} else {
					faded = append(faded, e.Span)
				}
			}
			if at++; isRegion(e.kind) {
				dimmed, at = append(dimmed, draftRegion{e.Span, e.kind}), e.next
			}
		}
	}
	if len(o.files) > 1 {
		// An included file's forms are inside the form that includes them.
		slices.SortFunc(dimmed, func(a, b draftRegion) int { return compareSpans(spanOf(a.Span), spanOf(b.Span)) })
		slices.SortFunc(faded, func(a, b ir.Span) int { return compareSpans(spanOf(a), spanOf(b)) })
	}
	d.dimmed, d.faded = dimmed, faded
	return d.finish()
}

func (d *draft) finish() (dimmed []Region, faded []Span) {
	if len(d.dimmed) > 0 {
		dimmed = make([]Region, len(d.dimmed))
	}
	for i, region := range d.dimmed {
		dimmed[i].Span, dimmed[i].Kind = spanOf(region.Span), regionKinds[region.kind]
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
