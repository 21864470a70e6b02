package server

import (
	"context"
	"slices"
	"time"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// A scene is what one document shows: its file of a view, or nothing.
type scene struct {
	*view
	file int
}

func (shown scene) text() *protocol.Mapper { return shown.program.files[shown.file].text }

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
// what the document shows on its present text, and fails if that text changes.
func (s *server) watchScene(doc *document, isUrgent bool) func(context.Context) (scene, error) {
	text := doc.text
	return func(ctx context.Context) (shown scene, err error) {
		err = s.awaitOnText(ctx, doc, text, func() (settled bool) {
			if owner := s.owner(doc); owner != nil && isUrgent {
				owner.run.hurry()
			}
			shown, settled = s.sceneOf(doc)
			return settled
		})
		return shown, err
	}
}

// awaitOnText waits until ready, and fails once the document no longer has text.
func (s *server) awaitOnText(ctx context.Context, doc *document, text *protocol.Mapper, ready func() bool) error {
	return s.await(ctx, func() (bool, error) {
		switch {
		case doc.closed:
			return false, errClosed
		case doc.text != text:
			return false, errModified
		default:
			return ready(), nil
		}
	})
}

// withScene is the job of a feature that describes the dimming of a document.
// Its result is none if the document is not open or shows no slice.
func (s *server) withScene(id lsp.TextDocumentIdentifier, isUrgent bool, none any, describe func(scene) any) job {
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
