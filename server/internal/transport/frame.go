package transport

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
)

const lengthHeader = "Content-Length:"

// edgeSize is how much of each end of an oversized message is searched for its
// id and URI. It holds the longest path that Linux allows.
const edgeSize = 4096

// A frame is a body, a fault to answer, or the URI of a message that was dropped.
type frame struct {
	body       []byte
	fault      error
	id         jsonrpc2.ID
	droppedURI string
}

type frameReader struct {
	in    *bufio.Reader
	limit int
	// What a fault has left unread: up to the next header, or so many bytes.
	lost      bool
	oversized int64
}

// next reports a fault before it skips the rest of the faulty frame, which may
// never come.
func (r *frameReader) next() (frame, error) {
	if r.oversized > 0 {
		if dropped, err := r.skipOversized(); err != nil || dropped.fault != nil || dropped.droppedURI != "" {
			return dropped, err
		}
	}
	if err := r.findHeader(); err != nil {
		return frame{}, err
	}
	length, err := r.readHeader()
	switch {
	case errors.Is(err, errBadHeader):
		r.lost = true
		return frame{fault: err}, nil
	case err != nil:
		return frame{}, err
	case length > int64(r.limit):
		r.oversized = length
		return frame{fault: r.tooLarge(length)}, nil
	}
	body := make([]byte, length)
	_, err = io.ReadFull(r.in, body)
	return frame{body: body}, err
}

var errBadHeader = jsonrpc2.NewError(jsonrpc2.ParseError,
	"a message must start with \"Content-Length: N\" and an empty line")

func (r *frameReader) readHeader() (int64, error) {
	length := int64(-1)
	for started := false; ; {
		raw, err := r.in.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			return 0, errBadHeader
		} else if err != nil {
			return 0, err
		}
		line := strings.TrimSpace(string(raw))
		name, value, isField := strings.Cut(line, ":")
		switch {
		case line == "" && !started:
			continue
		case line == "" && length >= 0:
			return length, nil
		case !isField:
			return 0, errBadHeader
		case strings.EqualFold(name+":", lengthHeader):
			if length, err = strconv.ParseInt(strings.TrimSpace(value), 10, 64); err != nil {
				return 0, errBadHeader
			}
		}
		started = true
	}
}

func (r *frameReader) findHeader() error {
	for r.lost {
		ahead, err := r.in.Peek(len(lengthHeader))
		if err != nil {
			return err
		}
		if bytes.EqualFold(ahead, []byte(lengthHeader)) {
			r.lost = false
		} else if _, err := r.in.Discard(1); err != nil {
			return err
		}
	}
	return nil
}

func (r *frameReader) tooLarge(length int64) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "a message of %d bytes is over the limit of %d", length, r.limit)
}

// Quotes inside a JSON string are escaped, so these cannot match a document's text.
var (
	idMember  = regexp.MustCompile(`[{,]\s*"id"\s*:\s*(-?\d+|"[^"]*")`)
	uriMember = regexp.MustCompile(`[{,]\s*"uri"\s*:\s*("[^"]*")`)
)

// skipOversized reads past a body and finds who needs to know: a request needs
// an answer, and a document that missed an edit is out of step.
func (r *frameReader) skipOversized() (frame, error) {
	length := r.oversized
	r.oversized = 0
	head := min(length, edgeSize)
	tail := min(length-head, edgeSize)
	var edges bytes.Buffer
	for _, part := range []struct {
		to   io.Writer
		size int64
	}{{&edges, head}, {io.Discard, length - head - tail}, {&edges, tail}} {
		if _, err := io.CopyN(part.to, r.in, part.size); err != nil {
			return frame{}, err
		}
	}
	if match := idMember.FindSubmatch(edges.Bytes()); match != nil {
		if id, ok := ParseID(match[1]); ok {
			return frame{id: id, fault: r.tooLarge(length)}, nil
		}
	}
	var uri string
	if match := uriMember.FindSubmatch(edges.Bytes()); match != nil && lsp.Unmarshal(match[1], &uri) == nil {
		return frame{droppedURI: uri}, nil
	}
	return frame{}, nil
}
