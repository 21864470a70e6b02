package outline

import (
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/source"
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
	source.Span
	Kind Kind
}

// IsRegion reports whether a kind of unit can be dimmed by itself.
func IsRegion(kind ir.UnitKind) bool { return int(kind) < len(regionKinds) }

// An Extent is all that a pick needs to know of a dimmed unit.
type Extent struct {
	ir.Span
	// next is the first place that is not inside the unit.
	next int32
	// margin counts the bytes of space just before it, as far as it can.
	margin uint16
	kind   ir.UnitKind
}

func (o *Outline) extentAt(place int32) Extent {
	entry := o.Preorder[place]
	unit := &o.Units[entry.Unit]
	before := o.Files[unit.File].Text()[:unit.Start]
	margin := len(before) - len(strings.TrimRightFunc(before, unicode.IsSpace))
	return Extent{unit.Span, entry.Next, uint16(min(margin, math.MaxUint16)), unit.Kind}
}

// AllExtents lists them by place. Reading one list, and not the preorder, the units
// and the text, saves a third of a pick that dims much.
func (o *Outline) AllExtents() []Extent {
	extents := make([]Extent, len(o.Preorder))
	for place := range extents {
		extents[place] = o.extentAt(int32(place))
	}
	return extents
}

// follows reports whether only spaces lie between a span and the extent.
func (e *Extent) follows(span ir.Span) bool {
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

// Regions gives a slice's Dimmed and Faded. Extents is allExtents, or else nil.
func (o *Outline) Regions(kept bitset.Set, extents []Extent) ([]Region, []source.Span) {
	d := drafts.Get().(*draft)
	defer drafts.Put(d)
	dimmed, faded := d.dimmed[:0], d.faded[:0]
	// A unit that stays is inside none that does not, so a gap is some whole trees.
	for from, end := range kept.Gaps(int32(len(o.Preorder))) {
		for at, fadedUntil := from, from; at < end; {
			var e *Extent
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
			if at++; IsRegion(e.kind) {
				dimmed, at = append(dimmed, draftRegion{e.Span, e.kind}), e.next
			}
		}
	}
	if len(o.Files) > 1 {
		// An included file's forms are inside the form that includes them.
		slices.SortFunc(dimmed, func(a, b draftRegion) int { return source.Compare(source.SpanOf(a.Span), source.SpanOf(b.Span)) })
		slices.SortFunc(faded, func(a, b ir.Span) int { return source.Compare(source.SpanOf(a), source.SpanOf(b)) })
	}
	d.dimmed, d.faded = dimmed, faded
	return d.finish()
}

func (d *draft) finish() (dimmed []Region, faded []source.Span) {
	if len(d.dimmed) > 0 {
		dimmed = make([]Region, len(d.dimmed))
	}
	for i, region := range d.dimmed {
		dimmed[i].Span, dimmed[i].Kind = source.SpanOf(region.Span), regionKinds[region.kind]
	}
	if len(d.faded) > 0 {
		faded = make([]source.Span, len(d.faded))
	}
	for i, span := range d.faded {
		faded[i] = source.SpanOf(span)
	}
	return dimmed, faded
}
