// Package transport carries JSON-RPC messages in LSP's frames.
//
// It stands in for jsonrpc2's own stream, which hangs up on a bad frame without
// a reply, allocates up to 1 GiB on the word of a header, and blocks its writers
// while the peer is not reading.
package transport

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync"

	"go.lsp.dev/jsonrpc2"
)

// Options adjust a Stream.
type Options struct {
	// MaxMessageSize is the largest body that is read, in bytes.
	MaxMessageSize int
	// OnDropped is told the document, if any, that a larger message was about.
	// It is called from Read, so it keeps its place among the messages.
	OnDropped func(uri string)
	// OnEnd is called when no more messages will be read.
	OnEnd func()
}

// A Stream is a jsonrpc2.Stream that answers a bad frame with an error and goes
// on to the next.
type Stream struct {
	options Options
	frames  chan frame
	outbox  *outbox
	stopped chan struct{}
	stop    func()
}

// NewStream starts to read and write. One goroutine stays blocked on in until
// that ends, since a read of standard input cannot be interrupted.
func NewStream(in io.Reader, out io.Writer, options Options) *Stream {
	s := &Stream{options: options, frames: make(chan frame), stopped: make(chan struct{})}
	s.stop = sync.OnceFunc(func() { close(s.stopped) })
	s.outbox = newOutbox(out, s.stop)
	go s.pump(&frameReader{in: bufio.NewReader(in), limit: options.MaxMessageSize})
	return s
}

func (s *Stream) pump(reader *frameReader) {
	defer s.stop()
	for {
		next, err := reader.next()
		if err != nil {
			return
		}
		select {
		case s.frames <- next:
		case <-s.stopped:
			return
		}
	}
}

// Read returns the next good message. Its only error is io.EOF, once the peer
// has gone or Hangup has been called.
func (s *Stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		var next frame
		select {
		case next = <-s.frames:
		case <-s.stopped:
			s.options.OnEnd()
			return nil, 0, io.EOF
		}
		if next.droppedURI != "" {
			s.options.OnDropped(next.droppedURI)
			continue
		}
		if next.fault == nil {
			message, err := decode(next.body)
			if err == nil {
				return message, int64(len(next.body)), nil
			}
			next.fault = err
		}
		// A write that fails has hung up, which the next turn sees.
		_, _ = s.Write(ctx, jsonrpc2.NewResponse(next.id, nil, next.fault))
	}
}

func decode(body []byte) (jsonrpc2.Message, error) {
	// jsonrpc2 only counts the brackets of nested values.
	if !validJSON(body) {
		return nil, jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not valid JSON")
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the message is not a JSON-RPC 2.0 request or response")
	}
	return message, nil
}

// Write queues a message and never blocks, so a caller may hold a lock.
func (s *Stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body := newBuffer()
	body.JSON = jsonrpc2.AppendMessage(body.JSON[:0], message)
	size := int64(len(body.JSON))
	if !s.outbox.add(body) {
		s.stop()
		return 0, errors.New("the client has stopped reading")
	}
	return size, nil
}

// Hangup makes Read return io.EOF. Unlike jsonrpc2.Conn's Close, it waits for
// nothing, so a handler may call it.
func (s *Stream) Hangup() { s.stop() }

// Close hangs up and sends what is still queued.
func (s *Stream) Close() error {
	s.stop()
	s.outbox.close()
	return nil
}
