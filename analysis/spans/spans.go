// Package spans treats the spans of one file as a set of bytes, to compare slices.
package spans

import (
	"slices"
	"sort"

	"schemeslice/analysis"
)

// A Set is bytes of one file, as sorted spans that do not overlap.
type Set []analysis.Span

// InFile is one file's part of a list of spans that are sorted and do not overlap.
func InFile(file int, all ...analysis.Span) Set {
	return slices.DeleteFunc(slices.Clone(all), func(span analysis.Span) bool {
		return span.File != file || span.Start == span.End
	})
}

// Dimmed is what a slice dims in one file.
func Dimmed(slice *analysis.Slice, file int) (dimmed Set) {
	for _, region := range slice.Dimmed {
		if region.File == file && region.Start < region.End {
			dimmed = append(dimmed, region.Span)
		}
	}
	return dimmed
}

// from drops the spans that end at or before offset.
func (s Set) from(offset int) Set {
	return s[sort.Search(len(s), func(i int) bool { return s[i].End > offset }):]
}

// Contains reports whether the byte at an offset is in s.
func (s Set) Contains(offset int) bool {
	rest := s.from(offset)
	return len(rest) > 0 && rest[0].Start <= offset
}

// Minus is the bytes of s that are not in other.
func (s Set) Minus(other Set) Set {
	var left Set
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

// Intersect is the bytes that are in both sets.
func (s Set) Intersect(other Set) Set { return s.Minus(s.Minus(other)) }

// Inside is the spans of s that end within a span.
func (s Set) Inside(span analysis.Span) Set {
	rest := s.from(span.Start)
	return rest[:len(rest)-len(rest.from(span.End))]
}
