package server

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	lsp "go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"schemeslice/analysis"
	"schemeslice/protocol"
	"schemeslice/server/internal/mark"
)

// A document is an open buffer. The server's lock guards it.
type document struct {
	// uri is spelt as the client spelt it, and path is empty for a buffer that
	// has no file. Neither changes.
	uri, path string
	// realPath is path without symbolic links. Imports are matched by it.
	realPath string

	version int32
	text    *protocol.Mapper
	// outOfStep says that an edit was too large to read, so text is wrong.
	outOfStep bool
	closed    bool

	run *run
	// latest is the last analysis that succeeded, perhaps of an older text.
	latest *analysed

	pick *pick
	view *view
	// pending holds the picks that have been asked for and not yet replied to.
	pending map[*pick]struct{}
	// lastChoice is the serial of the latest pick or clear to take effect.
	lastChoice int

	told told
}

// documentKey is the same for all spellings of a URI.
func documentKey(spelling string) uri.URI {
	if key, err := uri.Parse(spelling); err == nil {
		return key
	}
	return uri.URI(spelling)
}

func (s *server) documentAt(spelling string) (*document, error) {
	if doc := s.documents[documentKey(spelling)]; doc != nil {
		return doc, nil
	}
	return nil, invalidParams("%s is not open", printable(spelling))
}

// syncParams serves for all three notifications. The library's types would
// respell the URI, and would take an edit with a bad range for the whole text.
type syncParams struct {
	TextDocument struct {
		URI     string  `json:"uri"`
		Version *int32  `json:"version"`
		Text    *string `json:"text"`
	} `json:"textDocument"`
	ContentChanges []struct {
		Range *lsp.Range `json:"range"`
		Text  *string    `json:"text"`
	} `json:"contentChanges"`
}

func (s *server) didOpen(params object) error {
	var p syncParams
	if err := params.decode(&p); err != nil {
		return err
	}
	given := p.TextDocument
	if given.URI == "" || given.Version == nil || given.Text == nil {
		return invalidParams("textDocument needs a uri, a version and a text")
	}
	doc := s.open(given.URI)
	doc.version = *given.Version
	doc.text = protocol.NewMapper(*given.Text, s.client.encoding)
	s.textChanged(doc, 0)
	return nil
}

// open adds an empty document, in place of any that has the same URI.
func (s *server) open(spelling string) *document {
	key := documentKey(spelling)
	if old := s.documents[key]; old != nil {
		s.close(old)
	}
	doc := &document{uri: strings.Clone(spelling), path: pathOf(key), pending: map[*pick]struct{}{}}
	doc.realPath = resolveLinks(doc.path)
	doc.text = protocol.NewMapper("", s.client.encoding)
	s.documents[key] = doc
	return doc
}

func (s *server) didChange(params object) error {
	var p syncParams
	if err := params.decode(&p); err != nil {
		return err
	}
	doc, err := s.documentAt(p.TextDocument.URI)
	if err != nil {
		return err
	}
	if p.TextDocument.Version == nil {
		return invalidParams("textDocument.version is missing")
	}
	for _, change := range p.ContentChanges {
		if change.Text == nil {
			return invalidParams("a change has no text")
		}
	}
	for _, change := range p.ContentChanges {
		edit := mark.Edit{End: len(doc.text.Text()), Text: *change.Text}
		if change.Range == nil {
			doc.outOfStep = false
		} else {
			start, end := doc.text.Offset(change.Range.Start), doc.text.Offset(change.Range.End)
			edit.Start, edit.End = min(start, end), max(start, end)
		}
		doc.followEdit(edit)
		doc.text = protocol.NewMapper(edit.Apply(doc.text.Text()), s.client.encoding)
	}
	doc.version = *p.TextDocument.Version
	s.textChanged(doc, s.debounce)
	return nil
}

var (
	errTooLarge  = fmt.Errorf("the document is larger than the limit of %d MiB", analysis.MaxSourceSize>>20)
	errOutOfStep = fmt.Errorf("%w; if it is smaller now, close it and open it again", errTooLarge)
)

// loseTrack records that the text of a document, or an edit, was too large to read.
func (s *server) loseTrack(spelling string) {
	s.update(func() {
		if s.phase != serving {
			return
		}
		doc := s.documents[documentKey(spelling)]
		if doc == nil {
			doc = s.open(spelling)
		}
		doc.outOfStep = true
		doc.pick = nil
		s.textChanged(doc, 0)
	})
}

func (s *server) didClose(params object) error {
	var p syncParams
	if err := params.decode(&p); err != nil {
		return err
	}
	doc, err := s.documentAt(p.TextDocument.URI)
	if err != nil {
		return err
	}
	s.close(doc)
	s.fileChanged(doc.realPath, 0)
	return nil
}

// largeDocument is the size from which an analysis takes tens of megabytes,
// which an idle process would otherwise hold for minutes.
const largeDocument = 64 << 10

func (s *server) close(doc *document) {
	delete(s.documents, documentKey(doc.uri))
	doc.closed = true
	doc.run.cancel()
	s.withdraw(doc)
	if len(doc.text.Text()) >= largeDocument {
		ended := doc.run.ended
		s.spawn("freeing memory", func() {
			<-ended
			// The first collection only ages the pools of buffers.
			runtime.GC()
			debug.FreeOSMemory()
		})
	}
	doc.latest, doc.view, doc.told = nil, nil, told{}
}
