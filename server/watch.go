package server

import (
	"time"

	lsp "go.lsp.dev/protocol"
)

// schemeFiles is what the client is asked to watch.
const schemeFiles = "**/*.{scm,ss,sld,sls,sps,sch,rkt}"

func (s *server) watchFiles() {
	if !s.client.watchesFiles {
		return
	}
	s.tell(lsp.MethodClientRegisterCapability, &lsp.RegistrationParams{Registrations: []lsp.Registration{{
		ID:              name + "/files",
		Method:          lsp.MethodWorkspaceDidChangeWatchedFiles,
		RegisterOptions: lsp.LSPAny(`{"watchers":[{"globPattern":"` + schemeFiles + `"}]}`),
	}}})
}

func (s *server) didChangeWatchedFiles(params object) error {
	var p lsp.DidChangeWatchedFilesParams
	if err := params.decode(&p, "changes"); err != nil {
		return err
	}
	for _, change := range p.Changes {
		// Saving a buffer changes nothing, since the buffer is what was read.
		if path := resolveLinks(pathOf(change.URI)); s.documentOf(path) == nil {
			s.fileChanged(path, s.debounce)
		}
	}
	return nil
}

// fileChanged restarts every run that has looked for a file.
func (s *server) fileChanged(realPath string, delay time.Duration) {
	for _, doc := range s.documents {
		if _, looked := doc.run.reads[realPath]; looked {
			s.restart(doc, delay)
		}
	}
}

// checkDisk restarts the document's run if an import has changed on the disk.
// Not every client watches files, and none watches outside the workspace.
func (s *server) checkDisk(doc *document) {
	for path, read := range doc.run.reads {
		if read.isStale(path) {
			s.fileChanged(path, 0)
			return
		}
	}
}
