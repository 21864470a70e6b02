// Package library reads what a program says about its modules and files: the names
// of libraries, where they are looked for, and which names an import or export
// lets through. It binds nothing and opens no file.
package library

import (
	"path/filepath"
	"slices"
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
	case "oop":
		// GOOPS is not read, since its source does not show that a method extends a builtin.
		return len(n) > 1 && n[1] == "goops"
	case "chibi":
		return len(n) == 1 || len(n) == 2 && n[1] == "match"
	}
	return strings.HasPrefix(n[0], "srfi-")
}

// Extensions are those that a library's file may have, in the order tried.
var Extensions = []string{".sld", ".chezscheme.sls", ".sls", ".scm", ".ss"}

// Stems lists the paths that the library's file may have, without an extension:
// a/b, Gambit's a/b/b, and Chicken's a.b.
func (n Name) Stems() []string {
	stem := filepath.Join(n...)
	stems := []string{stem, filepath.Join(stem, n[len(n)-1])}
	if len(n) > 1 {
		stems = append(stems, strings.Join(n, "."))
	}
	return stems
}

// MayLackModels reports whether a standard library is one of Guile's that is worth
// a look. Those that most programs import are known to be covered.
func (n Name) MayLackModels() bool {
	return len(n) == 2 && (n[0] == "ice-9" || n[0] == "srfi" && strings.HasPrefix(n[1], "srfi-")) && !slices.Contains([]string{
		"match", "format", "rdelim", "receive", "regex", "optargs", "pretty-print", "textual-ports", "binary-ports",
		"control", "exceptions", "threads", "popen", "hash-table", "curried-definitions", "and-let-star", "syncase",
		"srfi-1", "srfi-2", "srfi-8", "srfi-9", "srfi-11", "srfi-13", "srfi-14", "srfi-26", "srfi-34", "srfi-69",
	}, n[1])
}

// Roots lists the folder of the importing file, and the ancestors under which the
// wanted library would be found by its name, or the importer's own, whose name
// starts with ownWord.
func (n Name) Roots(importer, ownWord string) []string {
	if importer == "" {
		return nil
	}
	roots := []string{filepath.Dir(importer)}
	// Tests and examples are run from the folder above, or against what it installs.
	if slices.Contains([]string{"test", "tests", "example", "examples"}, filepath.Base(roots[0])) {
		roots = append(roots, filepath.Dir(roots[0]))
	}
	for folder := roots[0]; filepath.Dir(folder) != folder; folder = filepath.Dir(folder) {
		if base := filepath.Base(folder); base == n[0] || base == ownWord {
			roots = append(roots, filepath.Dir(folder))
		}
	}
	return roots
}
