package server

import (
	"context"
	"sync"
	"time"

	"go.uber.org/zap"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// debounce is how long an edit waits for the next. It spans the gaps within a
// typed word, and is about the shortest delay that people notice.
const debounce = 100 * time.Millisecond

// A run is the analysis of one state of a document and the files it imports.
type run struct {
	file
	cancel context.CancelFunc
	// hurry starts the run now, because someone is waiting for it.
	hurry func()
	// ended closes when the run's goroutine has returned.
	ended chan struct{}

	// The server's lock guards the rest.

	// reads holds the real path of each import looked for, found or not.
	reads map[string]read
	// Once the run is done, it has a result or an error.
	done   bool
	result *analysed
	err    error
}

// A file is one text of a program.
type file struct {
	uri      string
	realPath string
	text     *protocol.Mapper
	// version means something only if the file is open.
	version int32
	open    bool
}

// An analysed is a program and its files, in the order of Program.Files. It is
// immutable.
type analysed struct {
	*analysis.Program
	files []file
}

func (doc *document) file() file {
	return file{uri: doc.uri, realPath: doc.realPath, text: doc.text, version: doc.version, open: true}
}

// textChanged analyses doc, and whatever imports it, again.
func (s *server) textChanged(doc *document, delay time.Duration) {
	s.fileChanged(doc.realPath, delay)
	s.restart(doc, delay)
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
		reads:  map[string]read{},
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
		case s.slots <- struct{}{}:
			defer func() { <-s.slots }()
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
		if picked = doc.pick; picked != nil && doc.run == r {
			question = *picked
		}
	})
	var fresh *view
	if err == nil && question.serial != 0 {
		fresh = s.answerAgain(ctx, result, question)
	}

	s.update(func() {
		if ctx.Err() != nil {
			return
		}
		r.done, r.result, r.err = true, result, err
		doc.latest = result
		if fresh != nil && doc.pick == picked {
			doc.show(picked, fresh)
		}
		s.reportStatus(doc, false)
	})
}

func (s *server) analyse(ctx context.Context, doc *document, r *run) (_ *analysed, err error) {
	defer s.recoverPanic("the analysis", &err)
	imports := &importer{server: s, run: r, files: map[string]file{}}
	options := analysis.Options{ReadFile: imports.readFile}
	s.inspect(func() {
		options.WorstCase = s.settings.Unknown == protocol.UnknownWorst
		options.LoadPath = s.loadPath()
		if doc.latest != nil {
			options.Previous = doc.latest.Program
		}
		if doc.outOfStep {
			err = errOutOfStep
		}
		if err == nil {
			err = ctx.Err()
		}
		if err == nil {
			s.reportStatus(doc, true)
		}
	})
	if err != nil {
		return nil, err
	}

	source, err := bufferSource(doc.sourceName(), r.text.Text())
	if err != nil {
		return nil, err
	}
	log := s.log.With(zap.String("uri", r.uri), zap.Int32("version", r.version))
	started := time.Now()
	program, err := s.analyze(ctx, source, options)
	if err != nil {
		log.Debug("analysis stopped", zap.Error(err))
		return nil, err
	}
	log.Info("analysed", zap.Duration("took", time.Since(started)))
	return &analysed{Program: program, files: imports.filesOf(program)}, nil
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
// the debounce. It calls then, if given, under the lock and on that same text.
func (s *server) awaitProgram(ctx context.Context, doc *document, then func()) (program *analysed, err error) {
	err = s.await(ctx, func() (bool, error) {
		if doc.closed {
			return false, errClosed
		}
		doc.run.hurry()
		if program = doc.run.result; program != nil && then != nil {
			then()
		}
		return doc.run.done, doc.run.err
	})
	return program, err
}
