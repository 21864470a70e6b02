package server

import (
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"go.lsp.dev/uri"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// A read is one path that a run looked for.
type read struct {
	// A link on the way makes these differ, and may be pointed elsewhere.
	path, realPath string
	// fromDisk says that no buffer held the file.
	fromDisk bool
	// info is the file's state on the disk, or nil if it was not there.
	info fs.FileInfo
}

// isStale reports whether the path no longer leads to what was read.
func (r read) isStale() bool {
	if !r.fromDisk {
		return resolveLinks(r.path) != r.realPath
	}
	now, err := os.Stat(r.path)
	if err != nil || r.info == nil {
		return (err != nil) != (r.info == nil)
	}
	return !os.SameFile(now, r.info) || now.Size() != r.info.Size() || !now.ModTime().Equal(r.info.ModTime())
}

// An importer reads files for one run, and records them so that a change to
// one restarts it.
type importer struct {
	server *server
	run    *run

	mu sync.Mutex
	// files holds what was read, by the path that was asked for.
	files map[string]file
}

func (im *importer) readFile(path, encoding string) (*analysis.Source, error) {
	// A relative path comes from a buffer without a file, and would be taken
	// from wherever the server happens to have been started.
	if !filepath.IsAbs(path) {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	}
	found := file{uri: string(uri.File(path)), realPath: resolveLinks(path)}
	info, err := os.Stat(found.realPath)
	im.server.inspect(func() {
		if doc := im.server.documentOf(found.realPath); doc != nil {
			found, err = doc.file(), nil
			if doc.outOfStep {
				err = errOutOfStep
			}
		}
		im.run.reads = append(im.run.reads, read{path: path, realPath: found.realPath, fromDisk: !found.open, info: info})
	})
	if err != nil {
		return nil, err
	}

	var source *analysis.Source
	if found.open {
		source, err = bufferSource(path, found.text.Text())
	} else if source, err = analysis.OpenSource(path, encoding); err == nil {
		found.text = protocol.NewMapper(source.Text(), im.server.client.encoding)
	}
	if err != nil {
		return nil, err
	}
	im.mu.Lock()
	defer im.mu.Unlock()
	im.files[path] = found
	return source, nil
}

// readDeclarations passes over a folder of that name, as one in a home folder would be.
func (im *importer) readDeclarations(path string) (*analysis.Source, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fs.ErrNotExist
	}
	return im.readFile(path, protocol.Auto)
}

// bufferSource holds a buffer to the same limit as a saved file.
func bufferSource(name, text string) (*analysis.Source, error) {
	if len(text) > analysis.MaxSourceSize {
		return nil, errTooLarge
	}
	return analysis.TextSource(name, text), nil
}

// filesOf lines up what was read with the program's files.
func (im *importer) filesOf(program *analysis.Program) []file {
	im.mu.Lock()
	defer im.mu.Unlock()
	files := []file{im.run.file}
	for _, source := range program.Files()[1:] {
		files = append(files, im.files[source.Name()])
	}
	return files
}

// documentOf is the buffer that holds a file, or nil.
func (s *server) documentOf(realPath string) *document {
	var found *document
	for _, doc := range s.documents {
		// If links let two buffers hold one file, always choose the same.
		if doc.realPath == realPath && (found == nil || doc.uri < found.uri) {
			found = doc
		}
	}
	return found
}
