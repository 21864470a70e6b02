package expand

import (
	"path/filepath"
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/library"
)

// This file reads the libraries that are installed with a system, where no model
// covers them. One import can lead to hundreds of files, so there is a budget, past
// which a library is unknown.

// maxInstalled is how many data of installed files one program reads: about 2,500
// lines, which take about as long to analyse as a typical file of its own.
const maxInstalled = 20_000

// findInstalled reads the installed file of a library, or gives nil.
func (x *expander) findInstalled(name library.Name, extensions []string) *sourceFile {
	folders := make([]string, len(x.config.Search.Installed))
	for i, folder := range x.config.Search.Installed {
		folders[i] = strings.ReplaceAll(folder, "%s", name[0])
	}
	return x.findOnBudget(folders, filepath.Join(name...), extensions)
}

// findOnBudget is findFile for an installed file.
func (x *expander) findOnBudget(folders []string, name string, extensions []string) *sourceFile {
	if x.installedData > maxInstalled {
		return nil
	}
	source := x.findFile(folders, name, extensions...)
	if source != nil && !source.installed && !source.loaded {
		source.installed, x.installedData = true, x.installedData+source.size
	}
	if source != nil && !source.loaded && x.installedData > maxInstalled {
		return nil
	}
	return source
}

// findNearby reads a file that the current one leads to.
func (x *expander) findNearby(folders []string, name string, extensions []string) *sourceFile {
	if x.files[x.file].installed {
		return x.findOnBudget(folders, name, extensions)
	}
	return x.findFile(folders, name, extensions...)
}

// isCovered reports whether a file of Guile's is better left to the builtins: they
// stand for some of its exports, which could not share data with the rest, or it is
// written in C.
func (x *expander) isCovered(source *sourceFile) bool {
	isBuiltIn := func(specs []*form) bool {
		for _, outer := range library.Exports(specs) {
			if x.config.Known(outer.Text) || x.keywords[outer.Text] != nil {
				return true
			}
		}
		return false
	}
	return slices.ContainsFunc(source.forms, func(f *form) bool {
		switch head := f.HeadName(); {
		case head == "define-module":
			for option, value := range library.Options(f.Items) {
				if (strings.HasPrefix(option, "export") || option == "replace") && isBuiltIn(value.Items) {
					return true
				}
			}
		case head == "export":
			return isBuiltIn(f.Items[1:])
		case strings.HasSuffix(head, "-public") && f.IsList(2) && innermostName(f.Items[1]) != nil:
			return isBuiltIn([]*form{innermostName(f.Items[1])})
		}
		return f.Find("load-extension") != nil
	})
}
