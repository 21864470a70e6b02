package outline

import (
	"slices"

	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/source"
)

// Highlights gives the text of the units at some places that have no unit inside, and
// takes a form whole if that is so of all its parts. Marking (if t a b) itself would
// mark t too. Extents is AllExtents, or else nil.
func (o *Outline) Highlights(places bitset.Set, extents []Extent) (spans []source.Span) {
	limit := int32(len(o.Preorder))
	isLeaf := func(at int32) bool { return o.Preorder[at].Next == at+1 }
	fits := func(at int32) bool { return places.Has(at) || !isLeaf(at) }
	var end int32
	for leaf := range places.All() {
		if leaf < end || leaf >= limit || !isLeaf(leaf) {
			continue
		}
		// The whole forms are the subtrees that lie between two leaves that are left out.
		at := leaf
		for at > 0 && fits(at-1) {
			at--
		}
		for end = leaf; end < limit && fits(end); {
			end++
		}
		for at < end {
			switch entry := o.Preorder[at]; {
			case entry.Next > end:
				at++
			case extents != nil:
				spans, at = append(spans, source.SpanOf(extents[at].Span)), entry.Next
			default:
				spans, at = append(spans, o.Span(entry.Unit)), entry.Next
			}
		}
	}
	if len(o.Files) > 1 {
		slices.SortFunc(spans, source.Compare)
	}
	return spans
}
