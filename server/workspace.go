package server

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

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
	s.pullSettings()
	return nil
}

// isWithin reports whether path is folder, or lies under it.
func isWithin(folder, path string) bool {
	rest, ok := strings.CutPrefix(path, folder)
	return ok && folder != "" && (rest == "" || os.IsPathSeparator(rest[0]))
}

// folderOf is the innermost workspace folder that holds a document, or empty.
func (s *server) folderOf(doc *document) (innermost string) {
	for _, folder := range s.folders {
		if isWithin(folder, doc.path) && len(folder) > len(innermost) {
			innermost = folder
		}
	}
	return innermost
}

// loadPath is the setting's folders and then the workspace's, the document's own
// first. A relative folder is sought in each workspace folder that the setting is for.
func (s *server) loadPath(doc *document) []string {
	workspace, own := s.folders, s.folderOf(doc)
	if i := slices.Index(workspace, own); i > 0 {
		workspace = slices.Concat([]string{own}, workspace[:i], workspace[i+1:])
	}
	roots := workspace
	if _, isOwn := s.settings.overrides[own]["loadPath"]; isOwn {
		roots = []string{own}
	}
	var folders []string
	for _, folder := range s.settingsFor(doc).LoadPath {
		if rest, underHome := strings.CutPrefix(folder, "~/"); underHome {
			if home, err := os.UserHomeDir(); err == nil {
				folder = filepath.Join(home, rest)
			}
		}
		if filepath.IsAbs(folder) {
			folders = append(folders, folder)
			continue
		}
		for _, root := range roots {
			folders = append(folders, filepath.Join(root, folder))
		}
	}
	return append(folders, workspace...)
}
