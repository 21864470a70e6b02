package oracle

import (
	"cmp"
	"slices"
	"strings"
)

// A Span is a range of bytes in a program's text; End is exclusive.
type Span struct{ Start, End int }

// A Region is dimmed text. Dimmed names need none, since they stay.
type Region struct {
	Span
	// Definition is deleted; anything else becomes a hole.
	Definition bool
	// Datum is part of a quoted constant.
	Datum bool
}

// TargetKind says what a Target's span holds.
type TargetKind int

// The kinds of target.
const (
	// Expression is any expression.
	Expression TargetKind = iota
	// Name is an identifier. Where it is bound it means the variable, which
	// takes a value at each binding and each assignment.
	Name
	// Result is the name in a procedure's definition, and means what it returns.
	Result
)

// A Target is what is watched.
type Target struct {
	Span
	Kind TargetKind
}

type replacement struct {
	Span
	text string
	// order sorts the insertions at one offset.
	order int
}

// How deep an insertion is among those around the same text.
const (
	outermost = 1 + iota
	innermost
)

// around inserts text before and after a span.
func around(span Span, depth int, before, after string) []replacement {
	return []replacement{{Span{span.Start, span.Start}, " " + before + " ", depth}, {Span{span.End, span.End}, after, -depth}}
}

// holes keeps the spelling that scheme/rewrite.scm expects.
func holes(dimmed []Region) []replacement {
	replacements := make([]replacement, len(dimmed))
	for i, region := range dimmed {
		replacements[i] = replacement{Span: region.Span, text: " #:%hole "}
		if region.Definition {
			replacements[i].text = " "
		}
	}
	return replacements
}

// marks shows the target to scheme/rewrite.scm, either in the text itself or in
// a probe. A target inside dimmed code gets no mark, and so takes no values.
func (t Target) marks(dimmed []Region) (inText, inProbe []replacement) {
	if slices.ContainsFunc(dimmed, func(r Region) bool { return r.Start <= t.Start && t.End <= r.End }) {
		return nil, nil
	}
	switch t.Kind {
	case Name:
		return nil, []replacement{{Span: t.Span, text: "%variable"}}
	case Result:
		return nil, []replacement{{Span: t.Span, text: "%result"}}
	default:
		return around(t.Span, innermost, "(%target", ")"), nil
	}
}

// edit applies replacements that do not overlap.
func edit(text string, replacements []replacement) string {
	slices.SortFunc(replacements, func(a, b replacement) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), a.order-b.order)
	})
	var out strings.Builder
	done := 0
	for _, r := range replacements {
		out.WriteString(text[done:r.Start])
		out.WriteString(r.text)
		done = r.End
	}
	out.WriteString(text[done:])
	return out.String()
}
