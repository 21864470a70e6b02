package dialect

import (
	"os"
	"path/filepath"
	"strings"
)

// A Search says where a system looks for libraries, after the user's load path.
type Search struct {
	// Folders are those that the environment names, for the user's own libraries.
	Folders []string
	// Installed are the system's. In one, %s stands for the first word of the
	// library's name, as Racket's packages are named after their collections.
	Installed []string
}

// searches gives, by system, its environment variable and its folders under a prefix.
var searches = [Count]struct {
	variable  string
	installed []string
}{
	Guile:   {"GUILE_LOAD_PATH", []string{"share/guile/site/3.0", "share/guile/site", "share/guile/3.0"}},
	Chez:    {variable: "CHEZSCHEMELIBDIRS"},
	R6RS:    {variable: "CHEZSCHEMELIBDIRS"},
	Chicken: {variable: "CHICKEN_INCLUDE_PATH"},
	Racket:  {"PLTCOLLECTS", []string{"share/racket/collects", "share/racket/pkgs/%s-lib", "share/racket/pkgs/%s"}},
}

// prefixes are where Homebrew, a build from source and a distribution install.
var prefixes = []string{"/opt/homebrew", "/usr/local", "/usr"}

// Search reads the environment for where the dialect's libraries are.
func (d *Dialect) Search() (s Search) {
	row := searches[d.System]
	// Chez writes source::object, for the folder of a library's compiled form.
	const objects = "\x00"
	separator := string(os.PathListSeparator)
	for _, entry := range filepath.SplitList(strings.ReplaceAll(os.Getenv(row.variable), separator+separator, objects)) {
		// Guile's ... stands for its own folders.
		if folder, _, _ := strings.Cut(entry, objects); folder != "" && folder != "..." {
			s.Folders = append(s.Folders, folder)
		}
	}
	for _, prefix := range prefixes {
		for _, folder := range row.installed {
			if root, _, _ := strings.Cut(filepath.Join(prefix, folder), "%s"); isFolder(root) {
				s.Installed = append(s.Installed, filepath.Join(prefix, folder))
			}
		}
	}
	return s
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
