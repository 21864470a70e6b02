package server

import (
	"context"
	"path"
	"strconv"
	"time"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// progressDelay keeps a report from flashing by on every edit of a small file.
const progressDelay = 300 * time.Millisecond

// reportProgress shows work in progress until ctx ends, if that takes long.
func (s *server) reportProgress(ctx context.Context, doc *document) {
	if !s.client.showsProgress {
		return
	}
	s.spawn("reporting progress", func() {
		if !sleep(ctx, progressDelay) {
			return
		}
		var token lsp.String
		s.inspect(func() { token = lsp.String(name + "/" + strconv.Itoa(s.nextSerial())) })
		// A client holds a token until it is ended, so this call outlasts ctx.
		if !s.call(s.ctx, lsp.MethodWindowWorkDoneProgressCreate, &lsp.WorkDoneProgressCreateParams{Token: token}, nil) {
			return
		}
		type progress struct {
			Token lsp.String `json:"token"`
			Value any        `json:"value"`
		}
		subject := printable(path.Base(documentKey(doc.uri).Path()))
		s.notify(lsp.MethodProgress, progress{token, &lsp.WorkDoneProgressBegin{Kind: "begin", Title: "Analysing", Message: &subject}})
		<-ctx.Done()
		s.notify(lsp.MethodProgress, progress{token, &lsp.WorkDoneProgressEnd{Kind: "end"}})
	})
}

// reportStatus tells a client that draws slices whether an analysis is running.
func (s *server) reportStatus(doc *document, analysing bool) {
	if s.client.rendersSlices && doc.told.analysing != analysing {
		doc.told.analysing = analysing
		s.notify(protocol.MethodStatus, &protocol.StatusParams{URI: doc.uri, Analysing: analysing})
	}
}
