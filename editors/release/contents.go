package main

import (
	_ "embed"
	"fmt"
	"io/fs"
	"os"
	"path"
)

const sample = "testdata/programs/invoice.scm"

// installation is for an archive alone, since the README starts from a clone.
//
//go:embed INSTALL.md.txt
var installation []byte

// shipped matches the files and folders that keep their places in an archive.
var shipped = []string{
	"README.md", "docs", sample, "testdata/payslip.scm", "testdata/tour.scm",
	"editors/nvim/doc", "editors/nvim/lsp", "editors/nvim/lua", "editors/nvim/plugin",
	emacsSources,
}

// completionFiles are the names under which each shell looks for completions.
var completionFiles = map[string]string{
	"bash": "schemeslice.bash", "zsh": "_schemeslice", "fish": "schemeslice.fish", "powershell": "schemeslice.ps1",
}

// contents is what the archives of all platforms share.
func contents(version string) (tree, error) {
	repository := os.DirFS(".")
	files, err := gather(repository, shipped...)
	if err != nil {
		return nil, err
	}
	files["INSTALL.md"] = installation
	if err := relink(files, repository); err != nil {
		return nil, err
	}
	files["sample.scm"] = files[sample]
	for shell, name := range completionFiles {
		if files["completions/"+name], err = goTool("run", ".", "completion", shell); err != nil {
			return nil, err
		}
	}
	if files["man/man1/schemeslice.1"], err = goTool("run", ".", "manual"); err != nil {
		return nil, err
	}
	files[emacsPackageName(version)], err = emacsPackage(repository, version)
	return files, err
}

// gather reads the files that the patterns match, and those in the folders that they match.
func gather(repository fs.FS, patterns ...string) (tree, error) {
	files := tree{}
	read := func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !isLitter(path.Base(name)) {
			files[name], err = fs.ReadFile(repository, name)
		}
		return err
	}
	for _, pattern := range patterns {
		matches, err := fs.Glob(repository, pattern)
		if err != nil {
			return nil, err
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file matches %s; run this at the top of the repository", pattern)
		}
		for _, match := range matches {
			if err := fs.WalkDir(repository, match, read); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}

// isLitter knows the backups and lock files of editors.
func isLitter(name string) bool {
	return name[0] == '.' || name[0] == '#' || name[len(name)-1] == '~'
}
