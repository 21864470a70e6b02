package library

import (
	"path"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
)

// A ModulePath names a Racket module. At most one of its first three fields is
// set; with none, the submodules start from the module that holds the path.
type ModulePath struct {
	// File is relative to the importing file, or absolute.
	File string
	// Collection is a name such as racket/list, without an extension.
	Collection string
	// Declared is the name in 'name.
	Declared string
	// Submodules has ".." for the module around.
	Submodules []string
}

// ParseModulePath reads a module path.
func ParseModulePath(f *tree.Form) (p ModulePath, ok bool) {
	switch head := f.HeadName(); {
	case f.IsString():
		return ModulePath{File: f.OwnText()}, f.Text != ""
	case f.IsSymbol():
		return ModulePath{Collection: f.Text}, true
	case !f.IsList(2):
	case head == "quote":
		return ModulePath{Declared: f.Items[1].OwnText()}, f.Items[1].IsSymbol()
	case head == "file" && f.Items[1].IsString():
		return ParseModulePath(f.Items[1])
	case head == "lib":
		return ModulePath{Collection: collectionOf(f.Items[1:])}, tree.All(f.Items[1:], (*tree.Form).IsString)
	case head == "submod":
		steps := f.Items[1:]
		if root := steps[0]; !root.IsString() || root.Text != "." && root.Text != ".." {
			if p, ok = ParseModulePath(root); !ok {
				return p, false
			}
			steps = steps[1:]
		}
		for _, step := range steps {
			if step.Text != "." {
				p.Submodules = append(p.Submodules, step.OwnText())
			}
		}
		return p, true
	}
	return p, false
}

// collectionOf reads the operands of (lib "file" "folder" …).
func collectionOf(operands []*tree.Form) string {
	var parts []string
	for _, folder := range operands[1:] {
		parts = append(parts, folder.Text)
	}
	file := operands[0].OwnText()
	extension := path.Ext(file)
	if len(parts) == 0 && extension != "" && !strings.Contains(file, "/") {
		parts = []string{"mzlib"}
	}
	return path.Join(append(parts, strings.TrimSuffix(file, extension))...)
}

func (p ModulePath) String() string {
	return strings.TrimSpace(p.File + p.Collection + p.Declared + " " + strings.Join(p.Submodules, " "))
}

// IsStandard reports whether builtins stand for the module, so that it is not read.
func (p ModulePath) IsStandard() bool {
	first, _, _ := strings.Cut(p.Collection, "/")
	switch first {
	case "racket", "scheme", "mzscheme", "mzlib", "srfi", "rnrs", "r5rs", "typed", "compatibility",
		"rackunit", "schemeunit", "test-engine", "lang", "htdp", "2htdp", "eopl", "sicp":
		return true
	}
	return strings.HasPrefix(p.Declared, "#%") || strings.HasPrefix(p.Collection, "syntax/parse")
}

// Stem is the module's file without its extension, and the extensions to try.
func (p ModulePath) Stem() (stem string, extensions []string) {
	// Racket takes either for the other.
	either := []string{".rkt", ".ss"}
	switch extension := path.Ext(p.File); {
	case strings.Contains(p.Collection, "/"):
		return p.Collection, either
	case p.Collection != "":
		return p.Collection + "/main", either
	case extension == ".rkt" || extension == ".ss":
		return strings.TrimSuffix(p.File, extension), either
	}
	return p.File, []string{""}
}

// ParseRequire reads one operand of require or #%require. What is imported only
// for macros' own code is left out, since that is never run.
func ParseRequire(f *tree.Form) []Import {
	if !f.IsList(1) {
		return []Import{Everything(f)}
	}
	head, operands := f.HeadName(), f.Items[1:]
	switch {
	case head == "for-syntax" || head == "for-template" || head == "for-label" || head == "for-doc":
		return nil
	case head == "combine-in":
		return parseRequires(operands)
	case len(operands) == 0:
	case head == "multi-in":
		return parseRequires(multiplied(operands))
	case head == "for-meta":
		if operands[0].Text != "0" {
			return nil
		}
		return parseRequires(operands[1:])
	case head == "only-in" || head == "only":
		return filtered(operands[0], selected(operands[1:]))
	case head == "except-in" || head == "all-except":
		return filtered(operands[0], without(operands[1:]))
	case head == "rename-in":
		return filtered(operands[0], renamed(operands[1:]))
	case (head == "prefix-in" || head == "prefix") && len(operands) == 2:
		return filtered(operands[1], Prefixed(operands[0].OwnText()))
	case head == "rename" && len(operands) == 3:
		pair := &tree.Form{Kind: f.Kind, Items: []*tree.Form{operands[2], operands[1]}}
		return filtered(operands[0], selected([]*tree.Form{pair}))
	}
	return []Import{Everything(f)}
}

func parseRequires(specs []*tree.Form) (imports []Import) {
	for _, spec := range specs {
		imports = append(imports, ParseRequire(spec)...)
	}
	return imports
}

// filtered puts a filter outside the imports of a spec. If there are several, it
// is not known which of them has a name that is spelt out.
func filtered(spec *tree.Form, filter Filter) []Import {
	imports := ParseRequire(spec)
	alone := len(imports) == 1
	for i := range imports {
		imports[i] = imports[i].through(func(name string) (string, bool, bool) {
			original, listed, ok := filter(name)
			return original, listed && alone, ok
		})
	}
	return imports
}

// maxMultiplied bounds the paths of one multi-in, whose number is a product.
const maxMultiplied = 256

// multiplied lists the paths that (multi-in a (b c)) stands for: a/b and a/c.
func multiplied(levels []*tree.Form) (paths []*tree.Form) {
	paths = []*tree.Form{{}}
	for _, level := range levels {
		choices := level.Items
		if !level.IsList(0) {
			choices = []*tree.Form{level}
		}
		var longer []*tree.Form
		for _, start := range paths[:min(len(paths), maxMultiplied)] {
			for _, choice := range choices {
				joined := *choice
				joined.Text = strings.TrimPrefix(start.Text+"/"+choice.Text, "/")
				longer = append(longer, &joined)
			}
		}
		paths = longer
	}
	return paths
}
