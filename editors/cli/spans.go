package cli

import (
	"slices"
	"sort"

	"schemeslice/analysis"
)

// spans is a set of bytes of one file, as sorted spans that do not overlap.
type spans []analysis.Span

func spansOf(regions []analysis.Region) []analysis.Span {
	return each(regions, func(region analysis.Region) analysis.Span { return region.Span })
}

func inFile(file int, all []analysis.Span) spans {
	return slices.DeleteFunc(slices.Clone(all), func(span analysis.Span) bool {
		return span.File != file || span.Start == span.End
	})
}

// from drops the spans that end at or before offset.
func (s spans) from(offset int) spans {
	return s[sort.Search(len(s), func(i int) bool { return s[i].End > offset }):]
}

func (s spans) contains(offset int) bool {
	rest := s.from(offset)
	return len(rest) > 0 && rest[0].Start <= offset
}

func (s spans) minus(other spans) spans {
	var left spans
	for _, span := range s {
		for _, gap := range other.from(span.Start) {
			if gap.Start >= span.End {
				break
			}
			if gap.Start > span.Start {
				left = append(left, analysis.Span{File: span.File, Start: span.Start, End: gap.Start})
			}
			span.Start = gap.End
		}
		if span.Start < span.End {
			left = append(left, span)
		}
	}
	return left
}

func (s spans) intersect(other spans) spans { return s.minus(s.minus(other)) }

// cutsOf lists, in order, the ends of a text and every edge of the sets.
func cutsOf(size int, sets ...spans) []int {
	cuts := []int{0, size}
	for _, set := range sets {
		for _, span := range set {
			cuts = append(cuts, span.Start, span.End)
		}
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}
