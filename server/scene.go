package server

import (
	"context"
	"slices"
	"time"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
	"schemeslice/server/internal/mark"
)

// A scene is what one document shows: its file of a view, or nothing.
type scene struct {
	*view
	file int
}

func (shown scene) text() *protocol.Mapper { return shown.program.files[shown.file].text }

// A sight is a scene as a request sees it. An edit may overtake a request that
// waits for an analysis. The answer then comes from the new text, since the old
// one is never analysed, but the client takes its positions to be in the old.
type sight struct {
	scene
	// asked is the document's text when the request was read.
	asked *protocol.Mapper
}

// follow is the offset in a later text of a position in the asked one, unless
// the code there has been edited away.
func follow(asked, later *protocol.Mapper, position lsp.Position) (offset int, kept bool) {
	if offset = asked.Offset(position); asked == later {
		return offset, true
	}
	return mark.Between(asked.Text(), later.Text()).Move(offset)
}

func (seen sight) offset(position lsp.Position) (offset int, kept bool) {
	return follow(seen.asked, seen.text(), position)
}

// rewind turns spans of the scene's text into spans of the asked one.
func (seen sight) rewind(spans ...analysis.Span) []analysis.Span {
	if seen.asked == seen.text() {
		return spans
	}
	undo := mark.Between(seen.text().Text(), seen.asked.Text())
	var rewound []analysis.Span
	for _, span := range spans {
		if span.Start, span.End = undo.Clip(span.Start, span.End); span.Start < span.End {
			rewound = append(rewound, span)
		}
	}
	return rewound
}

// faded is the faded code, in the asked text.
func (seen sight) faded() []analysis.Span { return seen.rewind(seen.fadedSpans(seen.file)...) }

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

// patience is how long a hover or a menu waits for an analysis before it makes
// do without. It covers all but the largest files, and editors that ask
// synchronously give up not long after.
const patience = time.Second

// watchScene is called under the lock. The function that it returns waits for
// what the document shows.
func (s *server) watchScene(doc *document, isUrgent bool) func(context.Context) (sight, error) {
	asked := doc.text
	return func(ctx context.Context) (sight, error) {
		seen := sight{asked: asked}
		err := s.awaitOpen(ctx, doc, func() (settled bool) {
			if owner := s.owner(doc); owner != nil && isUrgent {
				owner.run.hurry()
			}
			seen.scene, settled = s.sceneOf(doc)
			return settled
		})
		return seen, err
	}
}

// awaitOpen waits until ready, and fails once the document is closed.
func (s *server) awaitOpen(ctx context.Context, doc *document, ready func() bool) error {
	return s.await(ctx, func() (bool, error) {
		if doc.closed {
			return false, errClosed
		}
		return ready(), nil
	})
}

// withScene is the job of a feature that describes the dimming of a document.
// Its result is none if the document is not open or shows no slice.
func (s *server) withScene(id lsp.TextDocumentIdentifier, isUrgent bool, none any, describe func(sight) any) job {
	doc := s.documents[id.URI]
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
