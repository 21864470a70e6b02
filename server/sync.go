package server

import (
	"fmt"
	"time"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
	"schemeslice/server/internal/mark"
)

// syncParams serves for all three notifications. The library's types would
// respell the URI, and would take an edit with a bad range for the whole text.
type syncParams struct {
	TextDocument struct {
		URI     string  `json:"uri"`
		Version *int32  `json:"version"`
		Text    *string `json:"text"`
	} `json:"textDocument"`
	ContentChanges []change `json:"contentChanges"`
}

// A change keeps what is missing apart from zero: a range without its end would
// otherwise delete the text back to the start.
type change struct {
	Range *struct {
		Start givenPosition `json:"start"`
		End   givenPosition `json:"end"`
	} `json:"range"`
	Text *string `json:"text"`
}

type givenPosition struct {
	Line      *uint32 `json:"line"`
	Character *uint32 `json:"character"`
}

func (p givenPosition) isWhole() bool { return p.Line != nil && p.Character != nil }

func (p givenPosition) offsetIn(text *protocol.Mapper) int {
	return text.Offset(lsp.Position{Line: *p.Line, Character: *p.Character})
}

func (c change) isWhole() bool {
	return c.Text != nil && (c.Range == nil || c.Range.Start.isWhole() && c.Range.End.isWhole())
}

func (c change) editOf(text *protocol.Mapper) mark.Edit {
	if c.Range == nil {
		return mark.Edit{End: len(text.Text()), Text: *c.Text}
	}
	start, end := c.Range.Start.offsetIn(text), c.Range.End.offsetIn(text)
	return mark.Edit{Start: min(start, end), End: max(start, end), Text: *c.Text}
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

// aboutOpenDocument decodes a notification, and finds its document.
func (s *server) aboutOpenDocument(params object) (p syncParams, doc *document, err error) {
	if err = params.decode(&p); err == nil {
		doc, err = s.documentAt(p.TextDocument.URI)
	}
	return p, doc, err
}

func (s *server) didChange(params object) error {
	p, doc, err := s.aboutOpenDocument(params)
	if err != nil {
		return err
	}
	if p.TextDocument.Version == nil {
		return invalidParams("textDocument.version is missing")
	}
	for _, c := range p.ContentChanges {
		if !c.isWhole() {
			return invalidParams("a change lacks its text or a part of its range")
		}
	}
	doc.apply(p.ContentChanges, s.client.encoding)
	doc.version = *p.TextDocument.Version
	s.textChanged(doc, s.delayAfterEdit(doc))
	return nil
}

// apply makes changes in turn. A formatter or a multiple cursor sends many, from
// the end of the text to its start, and those all use the one index.
func (doc *document) apply(changes []change, encoding lsp.PositionEncodingKind) {
	text, index := doc.text.Text(), doc.text
	// The index is true of the text before this offset.
	firstChanged := len(text) + 1
	for _, c := range changes {
		edit := c.editOf(index)
		if edit.End >= firstChanged {
			index = protocol.NewMapper(text, encoding)
			edit = c.editOf(index)
		}
		doc.followEdit(text, edit)
		text, firstChanged = edit.Apply(text), edit.Start
		doc.outOfStep = doc.outOfStep && c.Range != nil
	}
	doc.text = protocol.NewMapper(text, encoding)
}

// debounce is how long an edit in a burst waits for the next. It spans the gaps
// within a typed word, and is about the shortest delay that people notice.
const debounce = 100 * time.Millisecond

// delayAfterEdit is nothing for an edit that follows a pause: a paste or an undo
// is most often alone, and a burst wastes only that one start.
func (s *server) delayAfterEdit(doc *document) time.Duration {
	inBurst := time.Since(doc.edited) < s.debounce
	doc.edited = time.Now()
	if inBurst {
		return s.debounce
	}
	return 0
}

func (s *server) didClose(params object) error {
	_, doc, err := s.aboutOpenDocument(params)
	if err != nil {
		return err
	}
	s.close(doc)
	s.fileChanged(doc.realPath, 0)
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
