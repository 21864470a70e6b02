package server

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	lsp "go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// pathOf is the file or folder that a URI names, or empty if it names none.
func pathOf(key uri.URI) string {
	// Neovim calls a buffer without a name "file://".
	if !key.IsFile() || key.Path() == "/" {
		return ""
	}
	return filepath.Clean(key.FsPath())
}

// resolveLinks is the one name of a file, which need not exist yet.
func resolveLinks(path string) string {
	if path == "" || path == filepath.Dir(path) {
		return path
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return filepath.Join(resolveLinks(filepath.Dir(path)), filepath.Base(path))
}

func folderPaths(folders []lsp.WorkspaceFolder) []string {
	var paths []string
	for _, folder := range folders {
		if path := pathOf(folder.URI); path != "" {
			paths = append(paths, strings.Clone(path))
		}
	}
	return paths
}

func (s *server) didChangeWorkspaceFolders(params object) error {
	var p lsp.DidChangeWorkspaceFoldersParams
	if err := params.decode(&p, "event"); err != nil {
		return err
	}
	removed := folderPaths(p.Event.Removed)
	s.folders = slices.DeleteFunc(s.folders, func(path string) bool { return slices.Contains(removed, path) })
	s.folders = append(s.folders, folderPaths(p.Event.Added)...)
	s.restartAll()
	return nil
}

// loadPath is the setting's folders and then the workspace's. A relative folder
// is sought in each of the workspace's.
func (s *server) loadPath() []string {
	var folders []string
	for _, folder := range s.settings.LoadPath {
		if rest, underHome := strings.CutPrefix(folder, "~/"); underHome {
			if home, err := os.UserHomeDir(); err == nil {
				folder = filepath.Join(home, rest)
			}
		}
		if filepath.IsAbs(folder) {
			folders = append(folders, folder)
			continue
		}
		for _, root := range s.folders {
			folders = append(folders, filepath.Join(root, folder))
		}
	}
	return append(folders, s.folders...)
}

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
		if doc.run == nil {
			continue
		}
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
