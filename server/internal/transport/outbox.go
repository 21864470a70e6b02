package transport

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// maxBacklog is how many unsent bytes mark a client as gone. It holds about ten
// slices of a 100,000-line file.
const maxBacklog = 256 << 20

// flushTimeout bounds the wait for a client to read the last messages. One that
// reads at all takes milliseconds.
const flushTimeout = 2 * time.Second

// An outbox writes frames in the order that they were added. Without it, a
// client that finishes writing before it reads could deadlock with the server.
type outbox struct {
	drained chan struct{}

	mu      sync.Mutex
	ready   *sync.Cond
	queue   []*Buffer
	backlog int
	closed  bool
}

func newOutbox(out io.Writer, onEnd func()) *outbox {
	o := &outbox{drained: make(chan struct{})}
	o.ready = sync.NewCond(&o.mu)
	go func() {
		defer close(o.drained)
		defer onEnd()
		for body := o.take(); body != nil; body = o.take() {
			if _, err := fmt.Fprintf(out, "%s %d\r\n\r\n", lengthHeader, len(body.JSON)); err != nil {
				return
			}
			if _, err := out.Write(body.JSON); err != nil {
				return
			}
			body.Release()
		}
	}()
	return o
}

func (o *outbox) add(body *Buffer) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed || o.backlog > maxBacklog {
		return false
	}
	o.queue = append(o.queue, body)
	o.backlog += len(body.JSON)
	o.ready.Signal()
	return true
}

// take waits for a body. It returns nil once the outbox is closed and empty.
func (o *outbox) take() *Buffer {
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.queue) == 0 {
		if o.closed {
			return nil
		}
		o.ready.Wait()
	}
	body := o.queue[0]
	o.queue[0] = nil
	o.queue = o.queue[1:]
	o.backlog -= len(body.JSON)
	return body
}

func (o *outbox) close() {
	o.mu.Lock()
	o.closed = true
	o.ready.Signal()
	o.mu.Unlock()
	select {
	case <-o.drained:
	case <-time.After(flushTimeout):
	}
}
