// Package library reads what a program says about its modules and files: the names
// of libraries, where they are looked for, and which names an import or export
// lets through. It binds nothing and opens no file.
package library

import (
	"path/filepath"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

// A Name is the parts of a name such as (srfi 1), without its version.
type Name []string

// ParseName reads a library's name.
func ParseName(f *tree.Form) (name Name, ok bool) {
	if !f.IsList(1) {
		return nil, false
	}
	for _, part := range f.Items {
		if part.Kind != syntax.List {
			name = append(name, part.Text)
		}
	}
	return name, len(name) > 0
}

// NameOf reads the name of a library or, as Chez and Chicken write it, of a module.
// Chicken's a.b is (a b).
func NameOf(f *tree.Form) Name {
	if name, ok := ParseName(f); ok {
		return name
	}
	return strings.Split(f.OwnText(), ".")
}

func (n Name) String() string { return "(" + strings.Join(n, " ") + ")" }

// IsStandard reports whether builtins stand for the library, so that it is not read.
func (n Name) IsStandard() bool {
	switch n[0] {
	case "scheme", "rnrs", "srfi", "chezscheme", "guile", "ice-9", "mit", "chicken", "gambit", "gauche",
		"matchable", "extras", "data-structures", "ports", "posix", "lolevel", "files", "utils", "irregex":
		return true
	case "chibi":
		return len(n) == 1 || len(n) == 2 && n[1] == "match"
	}
	return strings.HasPrefix(n[0], "srfi-")
}

// Extensions are those that a library's file may have, in the order tried.
var Extensions = []string{".sld", ".sls", ".scm", ".ss"}

// Roots lists the folder of the importing file, and the ancestors under which the
// wanted library would be found by its name, or the importer's own, whose name
// starts with ownWord.
func (n Name) Roots(importer, ownWord string) []string {
	if importer == "" {
		return nil
	}
	roots := []string{filepath.Dir(importer)}
	for folder := roots[0]; filepath.Dir(folder) != folder; folder = filepath.Dir(folder) {
		if base := filepath.Base(folder); base == n[0] || base == ownWord {
			roots = append(roots, filepath.Dir(folder))
		}
	}
	return roots
}
