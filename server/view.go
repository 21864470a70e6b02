package server

import (
	"context"
	"slices"
	"sync"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// A view is a pick answered on one analysis. It is immutable.
type view struct {
	program *analysed
	slice   *analysis.Slice
	// target is that of the query, which a slice on the output does not keep.
	target    analysis.Target
	enclosing []analysis.Enclosure
	advice    *analysis.Advice
	// The slice as positions is converted when it is first needed: brief has none of
	// the long lists, faded all but the dimmed regions, and full all.
	brief, faded, full func() *protocol.SliceResult
}

func newView(ctx context.Context, program *analysed, query analysis.Query) (*view, error) {
	slice, err := program.Pick(ctx, query)
	if err != nil {
		return nil, err
	}
	advice, err := firstAdvice(ctx, program, slice)
	return view{program: program, slice: slice, target: query.Target, enclosing: program.Enclosing(query.Target)}.withAdvice(advice), err
}

// withAdvice completes a copy of the view.
func (v view) withAdvice(advice *analysis.Advice) *view {
	copied := &v
	v.advice, v.brief = advice, sync.OnceValue(copied.summarise)
	v.faded, v.full = sync.OnceValue(copied.convert), sync.OnceValue(copied.addRegions)
	return copied
}

func (v *view) summarise() *protocol.SliceResult {
	program, slice := v.program, v.slice
	dialect, reason := program.Dialect()
	return &protocol.SliceResult{
		URI:         program.files[0].uri,
		Version:     program.files[0].version,
		Direction:   string(slice.Direction),
		Criterion:   slice.Criterion.String(),
		Target:      program.describe(slice.Target),
		Expressions: slice.Expressions,
		Kept:        slice.Kept,
		Notes: each(slice.Notes, func(note analysis.Note) protocol.Note {
			return protocol.Note{
				URI: program.files[note.File].uri, Range: program.rangeOf(note.Span),
				Message: printable(note.Message), Remedy: printable(note.Remedy),
			}
		}),
		MoreNotes: slice.MoreNotes,
		Dialect:   &protocol.Dialect{Name: dialect, Reason: printable(reason)},
		Scope:     string(slice.Scope),
		Procedure: program.procedureOf(slice),
		Enclosing: each(v.enclosing, func(e analysis.Enclosure) protocol.Enclosure {
			return protocol.Enclosure{Name: e.Name, Range: program.rangeOf(e.Span)}
		}),
		Inputs: each(slice.Inputs(), func(input analysis.Input) protocol.Input {
			return protocol.Input{
				URI: program.files[input.File].uri, Range: program.rangeOf(input.Span),
				Name: printable(input.Name), Demand: printable(input.Demand),
			}
		}),
		Advice: describeAdvice(v.advice),
	}
}

func (v *view) convert() *protocol.SliceResult {
	origins, affected := v.slice.Origins(), v.slice.Affected()
	files := make([]protocol.OtherFile, len(v.program.files))
	for i, f := range v.program.files {
		files[i] = protocol.OtherFile{
			URI: f.uri, Faded: rangesIn(f.text, v.fadedSpans(i)), Origins: rangesIn(f.text, spansIn(origins, i)),
		}
		if v.slice.Direction == analysis.Both {
			files[i].Affected = rangesIn(f.text, spansIn(affected, i))
		}
		if f.open {
			files[i].Version = new(f.version)
		}
	}
	result, own := *v.brief(), files[0]
	result.Faded, result.Origins, result.Affected, result.OtherFiles = own.Faded, own.Origins, own.Affected, files[1:]
	return &result
}

func (v *view) addRegions() *protocol.SliceResult {
	result := *v.faded()
	result.Dimmed, result.OtherFiles = v.dimmed(0), slices.Clone(result.OtherFiles)
	for i := range result.OtherFiles {
		result.OtherFiles[i].Dimmed = v.dimmed(i + 1)
	}
	return &result
}

// each converts a list, and never gives nil, which would be left out or written as null.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func (v *view) dimmed(file int) []protocol.Region {
	regions := inFile(v.slice.Dimmed, file, func(region analysis.Region) int { return region.File })
	text, dimmed := v.program.files[file].text, make([]protocol.Region, len(regions))
	for i, region := range regions {
		dimmed[i] = protocol.Region{Range: text.Range(region.Start, region.End), Kind: string(region.Kind)}
	}
	return dimmed
}

func (v *view) fadedSpans(file int) []analysis.Span { return spansIn(v.slice.Faded, file) }

func spansIn(spans []analysis.Span, file int) []analysis.Span {
	return inFile(spans, file, func(span analysis.Span) int { return span.File })
}

func rangesIn(text *protocol.Mapper, spans []analysis.Span) []lsp.Range {
	ranges := make([]lsp.Range, len(spans))
	for i, span := range spans {
		ranges[i] = text.Range(span.Start, span.End)
	}
	return ranges
}

// inFile is one file's part of a list that is sorted by file.
func inFile[T any](list []T, file int, fileOf func(T) int) []T {
	compare := func(item T, file int) int { return fileOf(item) - file }
	start, _ := slices.BinarySearchFunc(list, file, compare)
	end, _ := slices.BinarySearchFunc(list, file+1, compare)
	return list[start:end]
}

// The words that go before a view's subject, in a hover and over dimmed code.
var wording = map[analysis.Direction]struct{ heading, hint string }{
	analysis.Backward: {"Slice on ", "Not needed for "},
	analysis.Forward:  {"Slice forward from ", "Not affected by "},
	analysis.Both:     {"Slice both ways from ", "Neither needed for nor affected by "},
}

// subject names what the slice was taken on.
func (v *view) subject() string {
	subject := excerpt(v.slice.Target.Description)
	switch criterion := v.slice.Criterion; {
	case criterion.IsOutput() && v.slice.Procedure == nil:
		subject = "the program's output"
	case !criterion.IsOutput() && criterion.String() != wholeValue:
		subject = excerpt(criterion.String()) + " of " + subject
	}
	if v.slice.Procedure != nil {
		subject += " in one call of " + excerpt(v.slice.Procedure.Name)
	}
	return subject
}
