package server

import (
	"context"

	lsp "go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"schemeslice/protocol"
	"schemeslice/server/internal/transport"
)

// told is what the client has been told of a document.
type told struct {
	display
	analysing bool
	tokens    tokenSet
}

// A display is all that the publisher sends of a document. It can be compared.
type display struct {
	run *run
	scene
}

// A notification is encoded ahead of time, so as not to hold the lock meanwhile.
type notification struct {
	method string
	params *transport.Buffer
}

// publishChanges keeps the client's picture of every document up to date, until
// the server stops.
func (s *server) publishChanges() {
	for s.ctx.Err() == nil {
		var publish func()
		changed := s.inspect(func() { publish = s.nextPublication() })
		if publish != nil {
			publish()
			continue
		}
		select {
		case <-changed:
		case <-s.ctx.Done():
		}
	}
}

// nextPublication is nil if the client is up to date.
func (s *server) nextPublication() func() {
	for _, doc := range s.documents {
		if next, settled := s.displayOf(doc); settled && next != doc.told.display {
			old := doc.told.display
			return func() { s.publish(doc, old, next) }
		}
	}
	return nil
}

// fewHints take about a millisecond to send, and more than fill a pipe's buffer.
const fewHints = 1000

// hintsGoFirst reports whether a command's hints must precede its reply. Emacs
// 28 leaves unread whatever arrives together with a reply, and would go on
// showing the previous slice. Many hints cannot arrive in one read.
func (s *server) hintsGoFirst(hints int) bool {
	return s.client.hasOnlyHints() && hints <= fewHints
}

// awaitPublished waits until the client is up to date, or ctx ends.
func (s *server) awaitPublished(ctx context.Context) {
	_ = s.await(ctx, func() (bool, error) { return s.nextPublication() == nil, nil })
}

func (s *server) displayOf(doc *document) (_ display, settled bool) {
	if !s.client.rendersSlices {
		shown, settled := s.sceneOf(doc)
		return display{doc.run, shown}, settled && doc.run.done
	}
	// Such a client dims the imported files itself, from the slice's otherFiles.
	next := display{doc.run, scene{view: doc.view}}
	if old := doc.told.view; doc.isHalfTyped() {
		// It also moves the old dimming with the text, which is kinder than a flash.
		next.view = old
	}
	return next, doc.isSettled()
}

// isHalfTyped reports that a syntax error may be all that hides the target.
func (doc *document) isHalfTyped() bool {
	return doc.pick != nil && doc.view == nil && doc.run.result != nil && len(doc.run.result.Errors()) > 0
}

// publish sends a display unless it has gone out of date while it was encoded.
// The check and the sending share the lock with edits, so once the server has
// read an edit it sends no ranges of an older text.
func (s *server) publish(doc *document, old, next display) {
	notifications, err := s.encode(old, next)
	s.update(func() {
		if now, settled := s.displayOf(doc); doc.closed || !settled || now != next {
			return
		}
		doc.told.display = next
		if err != nil {
			s.warnUser(err.Error())
			return
		}
		for _, n := range notifications {
			s.notify(n.method, n.params.JSON)
			n.params.Release()
		}
		if old.scene != next.scene {
			s.refresh()
		}
	})
}

func (s *server) encode(old, next display) (notifications []notification, err error) {
	defer s.recoverPanic("publishing", &err)
	add := func(method string, params any) {
		if err == nil {
			var encoded *transport.Buffer
			encoded, err = transport.Encode(params)
			notifications = append(notifications, notification{method, encoded})
		}
	}
	if !s.client.rendersSlices {
		add(lsp.MethodTextDocumentPublishDiagnostics, s.diagnostics(next.run, next.scene))
		return notifications, err
	}
	if old.run != next.run {
		add(lsp.MethodTextDocumentPublishDiagnostics, s.diagnostics(next.run, scene{}))
	}
	if old.view != next.view {
		params := &protocol.DidSliceParams{URI: next.run.uri, Version: next.run.version}
		if next.view != nil && s.client.fadedOnly {
			params.Slice = next.faded()
		} else if next.view != nil {
			params.Slice = next.full()
		}
		add(protocol.MethodDidSlice, params)
	}
	return notifications, err
}

// refresh has the client ask again for what it cannot be sent.
func (s *server) refresh() {
	if s.client.refreshesTokens {
		s.tell(lsp.MethodWorkspaceSemanticTokensRefresh, nil)
	}
	if s.client.refreshesFolds {
		s.tell(lsp.MethodWorkspaceFoldingRangeRefresh, nil)
	}
}

// withdraw takes back what was published for a document that has been closed.
func (s *server) withdraw(doc *document) {
	s.notify(lsp.MethodTextDocumentPublishDiagnostics,
		&lsp.PublishDiagnosticsParams{URI: uri.URI(doc.uri), Diagnostics: []lsp.Diagnostic{}})
	s.reportStatus(doc, false)
	if s.client.rendersSlices && doc.told.view != nil {
		s.notify(protocol.MethodDidSlice, &protocol.DidSliceParams{URI: doc.uri, Version: doc.version})
	}
}
