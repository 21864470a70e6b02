package server

import (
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
	forward bool
	// full is the whole slice as positions, converted when it is first needed.
	full func() *protocol.SliceResult
}

func newView(program *analysed, slice *analysis.Slice, forward bool) *view {
	v := &view{program: program, slice: slice, forward: forward}
	v.full = sync.OnceValue(v.convert)
	return v
}

// brief is the result without its long lists.
func (v *view) brief() *protocol.SliceResult {
	result := &protocol.SliceResult{
		URI:         v.program.files[0].uri,
		Version:     v.program.files[0].version,
		Direction:   protocol.Backward,
		Criterion:   v.slice.Criterion.String(),
		Target:      v.program.describe(v.slice.Target),
		Expressions: v.slice.Expressions,
		Kept:        v.slice.Kept,
		Notes:       make([]protocol.Note, len(v.slice.Notes)),
		MoreNotes:   v.slice.MoreNotes,
	}
	dialect, reason := v.program.Dialect()
	result.Dialect = &protocol.Dialect{Name: dialect, Reason: printable(reason)}
	if v.forward {
		result.Direction, result.Criterion = protocol.Forward, wholeValue
	}
	for i, note := range v.slice.Notes {
		result.Notes[i] = protocol.Note{
			URI:     v.program.files[note.File].uri,
			Range:   v.program.rangeOf(note.Span),
			Message: printable(note.Message),
			Remedy:  printable(note.Remedy),
		}
	}
	return result
}

func (v *view) convert() *protocol.SliceResult {
	result := v.brief()
	result.Dimmed, result.Faded = v.dimmed(0), v.faded(0)
	result.OtherFiles = make([]protocol.OtherFile, len(v.program.files)-1)
	for i, imported := range v.program.files[1:] {
		other := protocol.OtherFile{URI: imported.uri, Dimmed: v.dimmed(i + 1), Faded: v.faded(i + 1)}
		if imported.open {
			other.Version = new(imported.version)
		}
		result.OtherFiles[i] = other
	}
	return result
}

func (v *view) dimmed(file int) []protocol.Region {
	regions := inFile(v.slice.Dimmed, file, func(region analysis.Region) int { return region.File })
	text, dimmed := v.program.files[file].text, make([]protocol.Region, len(regions))
	for i, region := range regions {
		dimmed[i] = protocol.Region{Range: text.Range(region.Start, region.End), Kind: string(region.Kind)}
	}
	return dimmed
}

func (v *view) fadedSpans(file int) []analysis.Span {
	return inFile(v.slice.Faded, file, func(span analysis.Span) int { return span.File })
}

func (v *view) faded(file int) []lsp.Range {
	return rangesIn(v.program.files[file].text, v.fadedSpans(file))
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

// subject names what the slice was taken on, to follow "needed for".
func (v *view) subject() string {
	target := excerpt(v.slice.Target.Description)
	switch criterion := v.slice.Criterion.String(); {
	case v.forward || criterion == wholeValue:
		return target
	case v.slice.Criterion.IsOutput():
		return "the program's output"
	default:
		return excerpt(criterion) + " of " + target
	}
}
