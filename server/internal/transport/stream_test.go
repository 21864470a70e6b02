package transport

import (
	"errors"
	"io"
	"testing"

	"go.lsp.dev/jsonrpc2"
)

func TestAPeerThatNeverReadsBlocksNoWriterAndIsHungUpOn(t *testing.T) {
	in, peerOut := io.Pipe()
	peerIn, out := io.Pipe()
	defer func() { _, _ = peerOut.Close(), peerIn.Close() }()
	ended := false
	s := NewStream(in, out, Options{OnEnd: func() { ended = true }})

	// The outbox only counts what is queued, so one buffer can stand for many.
	part := &Buffer{JSON: make([]byte, maxBacklog/16)}
	queued := 0
	for ; s.outbox.add(part); queued += len(part.JSON) {
		if queued > 2*maxBacklog {
			t.Fatal("the backlog has no limit")
		}
	}
	if queued < maxBacklog {
		t.Errorf("only %d bytes were queued", queued)
	}
	// The writer may yet take one buffer off the queue, and make room.
	var err error
	for range 3 {
		_, err = s.Write(t.Context(), jsonrpc2.NewNotification("more", part.JSON))
	}
	if err == nil {
		t.Fatal("a message was queued past the limit")
	}
	if _, _, err := s.Read(t.Context()); !errors.Is(err, io.EOF) || !ended {
		t.Errorf("Read gave %v, and OnEnd was called: %v", err, ended)
	}
}
