package server

import (
	"strings"
	"time"

	"go.lsp.dev/uri"

	"schemeslice/protocol"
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
	// edited is when the last edit was read.
	edited time.Time

	run *run
	// latest is the result of the last run to finish, perhaps on an older text.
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

func (s *server) close(doc *document) {
	delete(s.documents, documentKey(doc.uri))
	doc.closed = true
	doc.run.cancel()
	s.withdraw(doc)
	last := doc.latest
	doc.latest, doc.view, doc.told = nil, nil, told{}
	s.releaseAfterClose(doc, last)
}
