// Package server is the schemeslice language server.
//
// Messages are taken one at a time, in order, under one lock. A notification
// changes the state there and then. A request notes what it needs of the state
// and does the rest of its work concurrently, so nothing slow holds up the next
// message.
//
// Each state of a document has one run, which analyses it in the background and
// is cancelled by the next edit. A document may have a pick, a target and a
// criterion that outlive edits, and a view, which is the pick answered on the
// current run. The publisher watches that state and tells the client of
// whatever differs from what it last told it.
package server

import (
	"context"
	"io"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"
	"go.uber.org/zap"

	"schemeslice/analysis"
	"schemeslice/analysis/heap"
	"schemeslice/server/internal/transport"
)

const name = "schemeslice"

// maxMessageSize lets the largest file that can be analysed be opened even if
// JSON must escape every character of it with a backslash.
const maxMessageSize = 2*analysis.MaxSourceSize + 1<<20

// stopTimeout bounds each wait for work to end when the server stops. Editors
// kill a server that takes 2 s.
const stopTimeout = time.Second

// Serve speaks LSP on in and out until the client sends exit, the client goes
// away or ctx ends. The exit code is 0 if the client asked for a shutdown
// first, and 1 otherwise. The version is reported to the client.
//
// Serve closes neither stream, and leaves one goroutine reading in until it ends.
// It tunes the process's heap for analyses.
func Serve(ctx context.Context, in io.Reader, out io.Writer, logger *zap.Logger, version string) (exitCode int) {
	// Unless it is caught, writing to a client that has gone kills the process.
	brokenPipes := make(chan os.Signal, 1)
	signal.Notify(brokenPipes, syscall.SIGPIPE)
	defer signal.Stop(brokenPipes)
	heap.Prepare(heapSize)
	return newServer(logger, version).serve(ctx, in, out)
}

type analyzer func(context.Context, *analysis.Source, analysis.Options) (*analysis.Program, error)

type server struct {
	log     *zap.Logger
	version string
	// Tests replace these.
	analyze        analyzer
	collectGarbage func()
	releaseMemory  func()
	debounce       time.Duration
	pollInterval   time.Duration

	// These are set before the first message is read.
	ctx    context.Context // ends when the server stops working
	cancel context.CancelFunc
	stream *transport.Stream
	conn   jsonrpc2.Conn

	background sync.WaitGroup
	// semaphore keeps a restored session from analysing all its files at once.
	semaphore chan struct{}

	// client is set by initialize, and never changed.
	client client

	mu sync.Mutex
	// changed is closed, and replaced, whenever what follows changes.
	changed   chan struct{}
	phase     phase
	requests  map[jsonrpc2.ID]*request
	documents map[uri.URI]*document
	folders   []string
	settings  configuration
	// serial numbers picks, token sets and progress reports, from 1.
	serial int
}

func newServer(logger *zap.Logger, version string) *server {
	return &server{
		log:            logger,
		version:        version,
		analyze:        analysis.Analyze,
		collectGarbage: runtime.GC,
		releaseMemory:  heap.Release,
		debounce:       debounce,
		pollInterval:   pollInterval,
		semaphore:      make(chan struct{}, runtime.GOMAXPROCS(0)),
		changed:        make(chan struct{}),
		requests:       map[jsonrpc2.ID]*request{},
		documents:      map[uri.URI]*document{},
	}
}

func (s *server) serve(ctx context.Context, in io.Reader, out io.Writer) (exitCode int) {
	s.ctx, s.cancel = context.WithCancel(ctx)
	defer s.cancel()
	s.stream = transport.NewStream(in, out, transport.Options{
		MaxMessageSize: maxMessageSize,
		OnDropped:      s.loseTrack,
		OnEnd:          s.cancel,
	})
	defer context.AfterFunc(ctx, s.stream.Hangup)()

	s.conn = jsonrpc2.NewConn(s.stream, jsonrpc2.WithCodec(transport.Codec{}))
	s.spawn("publishing", s.publishChanges)
	s.conn.Go(context.WithoutCancel(ctx), s.handle)
	<-s.conn.Done()

	stopped := make(chan struct{})
	go func() {
		s.background.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-time.After(stopTimeout):
		s.log.Warn("background work outlived the server")
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.phase == shutDown {
		return 0
	}
	s.log.Warn("stopping without a shutdown request")
	return 1
}

// spawn runs work in the background, where a panic must not end the process.
func (s *server) spawn(what string, work func()) {
	s.background.Go(func() {
		var reported error
		defer s.recoverPanic(what, &reported)
		work()
	})
}

// sleep reports false if ctx ends first.
func sleep(ctx context.Context, pause time.Duration) bool {
	select {
	case <-time.After(pause):
		return true
	case <-ctx.Done():
		return false
	}
}

// update changes the state and wakes whoever waits on it.
func (s *server) update(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	close(s.changed)
	s.changed = make(chan struct{})
}

// inspect reads the state. The channel that it returns closes at the next update.
func (s *server) inspect(read func()) <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	read()
	return s.changed
}

// await calls check, under the lock, after each update until it is done or fails.
func (s *server) await(ctx context.Context, check func() (done bool, err error)) error {
	for {
		var done bool
		var err error
		changed := s.inspect(func() { done, err = check() })
		if done || err != nil {
			return err
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (s *server) nextSerial() int {
	s.serial++
	return s.serial
}
