package server

import (
	"context"
	"path/filepath"
	"sync"
	"time"

	"go.uber.org/zap"

	"schemeslice/analysis"
	"schemeslice/analysis/heap"
)

// A run is the analysis of one state of a document and the files it imports.
type run struct {
	file
	cancel context.CancelFunc
	// hurry starts the run now, because someone is waiting for it.
	hurry func()
	// ended closes when the run's goroutine has returned.
	ended chan struct{}

	// The server's lock guards the rest.

	// reads holds each import looked for, found or not.
	reads []read
	// Once the run is done, it has a result or an error.
	done   bool
	result *analysed
	err    error
}

// textChanged analyses doc, and whatever imports it, again.
func (s *server) textChanged(doc *document, delay time.Duration) {
	s.restart(doc, delay)
	s.fileChanged(doc.realPath, delay)
}

func (s *server) restartAll() {
	for _, doc := range s.documents {
		s.restart(doc, 0)
	}
}

// restart cancels the document's run and starts another after a delay.
func (s *server) restart(doc *document, delay time.Duration) {
	if doc.run != nil {
		doc.run.cancel()
	}
	ctx, cancel := context.WithCancel(s.ctx)
	hurried := make(chan struct{})
	r := &run{
		file:   doc.file(),
		cancel: cancel,
		hurry:  sync.OnceFunc(func() { close(hurried) }),
		ended:  make(chan struct{}),
	}
	doc.run, doc.view = r, nil
	s.spawn("the analysis", func() {
		defer close(r.ended)
		defer cancel()
		select {
		case <-time.After(delay):
		case <-hurried:
		case <-ctx.Done():
		}
		select {
		case s.semaphore <- struct{}{}:
			defer func() { <-s.semaphore }()
		case <-hurried:
		case <-ctx.Done():
		}
		if ctx.Err() == nil {
			s.execute(ctx, doc, r)
		}
	})
}

// execute analyses the text and answers the document's pick on it, so that
// nobody sees the one without the other.
func (s *server) execute(ctx context.Context, doc *document, r *run) {
	s.reportProgress(ctx, doc)
	result, err := s.analyse(ctx, doc, r)

	var picked *pick
	var question pick
	s.inspect(func() {
		if doc.pick != nil && doc.run == r {
			picked, question = doc.pick, *doc.pick
		}
	})
	var fresh *view
	if err == nil && picked != nil {
		fresh = s.answerAgain(ctx, result, question)
	}

	s.update(func() {
		if ctx.Err() != nil {
			return
		}
		r.done, r.result, r.err = true, result, err
		doc.latest = result
		if fresh != nil && doc.pick == picked {
			s.show(doc, picked, fresh)
		}
		s.reportStatus(doc, false)
	})
	s.collectWhenIdle(result)
}

func (s *server) analyse(ctx context.Context, doc *document, r *run) (_ *analysed, err error) {
	defer s.recoverPanic("the analysis", &err)
	var how recipe
	s.inspect(func() { how, err = s.beginAnalysis(ctx, doc) })
	if err != nil {
		return nil, err
	}
	source, err := bufferSource(doc.sourceName(), r.text.Text())
	if err != nil {
		return nil, err
	}
	if filepath.Base(doc.path) == analysis.DeclarationsFile {
		// Someone who edits the file sees a fault where it stands.
		if _, err := analysis.ParseDeclarations(source); err != nil {
			return nil, err
		}
	}
	imports := &importer{server: s, run: r, files: map[string]file{}}
	how.ReadFile = func(path string) (*analysis.Source, error) { return imports.readFile(path, how.encoding) }
	var undeclared error
	if doc.path != "" {
		how.Declarations, undeclared = analysis.FindDeclarations(doc.path, imports.readDeclarations)
	}
	log := s.log.With(zap.String("uri", r.uri), zap.Int32("version", r.version))
	heap.Prepare(heapSize)
	started := time.Now()
	program, err := s.analyze(ctx, source, how.Options)
	if err != nil {
		log.Debug("analysis stopped", zap.Error(err))
		return nil, err
	}
	log.Info("analysed", zap.Duration("took", time.Since(started)))
	return &analysed{Program: program, files: imports.filesOf(program), undeclared: undeclared}, nil
}

// beginAnalysis runs under the lock. It fails if the analysis is not to start.
func (s *server) beginAnalysis(ctx context.Context, doc *document) (how recipe, err error) {
	if doc.outOfStep {
		return how, errOutOfStep
	}
	if err := ctx.Err(); err != nil {
		return how, err
	}
	s.reportStatus(doc, true)
	how = s.recipeFor(doc)
	if doc.latest != nil {
		how.Previous = doc.latest.Program
	}
	return how, nil
}

// sourceName is never an absolute path for a buffer without a file, so that it
// has no folder to import from.
func (doc *document) sourceName() string {
	if doc.path != "" {
		return doc.path
	}
	return doc.uri
}

// awaitProgram waits for the analysis of the document's current text, skipping
// the debounce, and then until ready, which runs under the lock on that same text.
func (s *server) awaitProgram(ctx context.Context, doc *document, ready func() bool) (program *analysed, err error) {
	err = s.await(ctx, func() (bool, error) {
		if doc.closed {
			return false, errClosed
		}
		doc.run.hurry()
		program = doc.run.result
		return program != nil && ready(), doc.run.err
	})
	return program, err
}
