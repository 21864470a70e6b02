package cli

import (
	"slices"

	"schemeslice/analysis"
	"schemeslice/analysis/spans"
)

// A mark is a way in which code is set off from the rest. Where two meet on a
// terminal, the earlier shows.
type mark int

const (
	markFaded mark = iota
	markTarget
	markInput
	markOrigin
	markAffected
	markCount
)

// marks holds the code of one file that has each mark.
type marks [markCount]spans.Set

// marksOf marks each file of a slice.
func marksOf(slice *analysis.Slice, files int, withOrigins bool) []marks {
	all := [markCount][]analysis.Span{
		markFaded:  slice.Faded,
		markTarget: {slice.Target.Span},
		markInput:  each(slice.Inputs(), func(input analysis.Input) analysis.Span { return input.Span }),
	}
	slices.SortFunc(all[markInput], func(a, b analysis.Span) int { return a.Start - b.Start })
	if withOrigins {
		all[markOrigin] = slice.Origins()
	}
	if slice.Direction == analysis.Both {
		all[markAffected] = slice.Affected()
	}
	marked := make([]marks, files)
	for file := range marked {
		for m, list := range all {
			marked[file][m] = spans.InFile(file, list...)
		}
	}
	return marked
}

// cutsOf lists, in order, the ends of a text and every edge of the sets.
func cutsOf(size int, sets ...spans.Set) []int {
	cuts := []int{0, size}
	for _, set := range sets {
		for _, span := range set {
			cuts = append(cuts, span.Start, span.End)
		}
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}
