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
	forward bool
	// full is the whole slice as positions, converted when it is first needed.
	full func() *protocol.SliceResult
}

func newView(program *analysed, slice *analysis.Slice, p *pick) *view {
	v := &view{program: program, slice: slice, forward: p.forward}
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
	}
	if v.forward {
		result.Direction, result.Criterion = protocol.Forward, wholeValue
	}
	for i, note := range v.slice.Notes {
		result.Notes[i] = protocol.Note{
			URI:     v.program.files[note.File].uri,
			Range:   v.program.rangeOf(note.Span),
			Message: printable(note.Message),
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
	spans := v.fadedSpans(file)
	text, faded := v.program.files[file].text, make([]lsp.Range, len(spans))
	for i, span := range spans {
		faded[i] = text.Range(span.Start, span.End)
	}
	return faded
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

func (a *analysed) rangeOf(span analysis.Span) lsp.Range {
	return a.files[span.File].text.Range(span.Start, span.End)
}

func (a *analysed) source(span analysis.Span) string {
	return a.files[span.File].text.Text()[span.Start:span.End]
}

func (a *analysed) describe(target analysis.Target) protocol.Target {
	return protocol.Target{Range: a.rangeOf(target.Span), Description: printable(target.Description)}
}

// indexOf is the number that a document has among the files, or -1.
func (a *analysed) indexOf(doc *document) int {
	return slices.IndexFunc(a.files, func(f file) bool { return f.open && f.uri == doc.uri })
}

// A scene is what one document shows: its file of a view, or nothing.
type scene struct {
	*view
	file int
}

// owner is the document whose pick dims doc: the latest pick among its own and
// those of the documents that import it. It is nil if there is none.
func (s *server) owner(doc *document) *document {
	var owner *document
	for _, other := range s.documents {
		if other.pick == nil || owner != nil && owner.pick.serial > other.pick.serial {
			continue
		}
		if other == doc || other.imports(doc) {
			owner = other
		}
	}
	return owner
}

// imports goes by the last analysis, so that it holds while the next one runs.
func (doc *document) imports(other *document) bool {
	return doc.latest != nil && other.realPath != "" &&
		slices.ContainsFunc(doc.latest.files, func(f file) bool { return f.realPath == other.realPath })
}

// isSettled reports that no analysis or pick is about to change the view.
func (doc *document) isSettled() bool { return doc.run.done && len(doc.pending) == 0 }

// sceneOf is what doc shows now. It is unsettled while that is being worked out.
func (s *server) sceneOf(doc *document) (shown scene, settled bool) {
	owner := s.owner(doc)
	if len(doc.pending) > 0 || owner != nil && !owner.isSettled() {
		return scene{}, false
	}
	if owner != nil && owner.view != nil {
		if file := owner.view.program.indexOf(doc); file >= 0 {
			shown = scene{owner.view, file}
		}
	}
	return shown, true
}

// Whether a request is worth starting an analysis early for. Editors ask for
// tokens and folds after every key, and would undo the debounce.
const (
	urgent    = true
	leisurely = false
)

// watchScene is called under the lock. The function that it returns waits for
// what the document shows on its present text, and fails if that text changes.
func (s *server) watchScene(doc *document, isUrgent bool) func(context.Context) (scene, error) {
	text := doc.text
	return func(ctx context.Context) (shown scene, err error) {
		err = s.await(ctx, func() (settled bool, err error) {
			if doc.closed {
				return false, errClosed
			}
			if doc.text != text {
				return false, errModified
			}
			if owner := s.owner(doc); owner != nil && isUrgent {
				owner.run.hurry()
			}
			shown, settled = s.sceneOf(doc)
			return settled, nil
		})
		return shown, err
	}
}

// withScene is the job of a feature that describes the dimming of a document.
// Its result is none if the document is not open or shows no slice.
func (s *server) withScene(spelling string, isUrgent bool, none any, describe func(scene) any) job {
	doc := s.documents[documentKey(spelling)]
	if doc == nil {
		return reply(none)
	}
	wait := s.watchScene(doc, isUrgent)
	return func(ctx context.Context) (any, error) {
		shown, err := wait(ctx)
		if err != nil || shown.view == nil {
			return none, err
		}
		return describe(shown), nil
	}
}
