package server

import (
	"slices"
	"time"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
)

// watchers asks for changes to Scheme files and declarations, and for all that is
// created or deleted (kind 5): a folder that moves is reported by its own name alone.
const watchers = `{"watchers":[{"globPattern":"**/*.{scm,ss,sld,sls,sps,sch,rkt}"},` +
	`{"globPattern":"**/` + analysis.DeclarationsFile + `"},{"globPattern":"**/*","kind":5}]}`

func (s *server) didChangeWatchedFiles(params object) error {
	var p lsp.DidChangeWatchedFilesParams
	if err := params.decode(&p, "changes"); err != nil {
		return err
	}
	for _, change := range p.Changes {
		path := pathOf(change.URI)
		realPath := resolveLinks(path)
		s.restartReaders(s.debounce, func(r read) bool {
			// Saving a buffer changes nothing, since the buffer is what was read.
			return (isWithin(path, r.path) || isWithin(realPath, r.realPath)) && (r.fromDisk || r.isStale())
		})
	}
	return nil
}

// fileChanged restarts every run that has looked for a file.
func (s *server) fileChanged(realPath string, delay time.Duration) {
	s.restartReaders(delay, func(r read) bool { return r.realPath == realPath })
}

func (s *server) restartReaders(delay time.Duration, changed func(read) bool) {
	for _, doc := range s.documents {
		if slices.ContainsFunc(doc.run.reads, changed) {
			s.restart(doc, delay)
		}
	}
}

// checkDisk restarts the document's run if an import has changed on the disk.
func (s *server) checkDisk(doc *document) {
	if slices.ContainsFunc(doc.run.reads, read.isStale) {
		s.restart(doc, 0)
	}
}

// pollInterval is about the time that it takes to come back from a terminal.
const pollInterval = 2 * time.Second

// pollDisk keeps the slices that are showing true to the disk. Not every client
// watches files, and none watches outside the workspace.
func (s *server) pollDisk() {
	for sleep(s.ctx, s.pollInterval) {
		runs := map[*document]*run{}
		s.inspect(func() {
			for _, doc := range s.documents {
				if doc.pick != nil && doc.run.done {
					runs[doc] = doc.run
				}
			}
		})
		// A run that is done reads no more, and a slow disk must not hold the lock.
		for doc, r := range runs {
			if slices.ContainsFunc(r.reads, read.isStale) {
				s.update(func() {
					if doc.run == r && !doc.closed {
						s.restart(doc, 0)
					}
				})
			}
		}
	}
}
