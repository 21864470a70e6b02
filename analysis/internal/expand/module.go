package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A module is a top-level scope: a library, a Guile module or a script.
type module struct {
	names   map[*identifier]*binding
	imports []importSet
	// exports maps the outer name of each export to the inner one.
	exports     map[string]*identifier
	exportOrder []string
	// declared is false for a script, and home true for a module of file 0.
	declared, home bool
	// firstWord starts its name.
	firstWord string
	// guile reports that define-module declared it.
	guile bool
	// scanning reports that its forms are being scanned, which detects a cycle.
	scanning bool
}

func newModule() *module {
	return &module{names: map[*identifier]*binding{}, exports: map[string]*identifier{}}
}

// libraryName is the parts of a name such as (srfi 1), without its version.
func libraryName(f *form) (parts []string, ok bool) {
	if !f.isList(1) {
		return nil, false
	}
	for _, part := range f.items {
		if part.kind != syntax.List {
			parts = append(parts, part.text)
		}
	}
	return parts, len(parts) > 0
}

func libraryKey(parts []string) string { return "(" + strings.Join(parts, " ") + ")" }

// declareModule makes the module that f declares, and enters it.
func (x *expander) declareModule(f *form, name []string) {
	x.markDeclaration(f)
	x.module = newModule()
	x.module.declared, x.module.home, x.module.scanning = true, x.home, true
	x.module.firstWord = name[0]
	x.libraries[libraryKey(name)] = x.module
	x.modules = append(x.modules, x.module)
}

func (x *expander) scanLibrary(f *form) bool {
	name, ok := libraryName(f.items[1])
	if !ok {
		return false
	}
	if x.started[f] {
		x.markDeclaration(f)
		return true
	}
	x.started[f] = true
	outer := x.module
	x.declareModule(f, name)
	library := x.module
	for _, declaration := range f.items[2:] {
		// The begin of a library is a declaration even if it holds no definition.
		if x.keywordOf(declaration) == "begin" && f.headName() == "define-library" && declaration.isList(1) {
			x.unit(declaration, ir.Declaration)
			x.scanAll(declaration.items[1:])
		} else {
			x.scan(declaration)
		}
	}
	library.scanning, x.module = false, outer
	return true
}

// options yields each keyword of a Guile option list with the form after it.
func options(items []*form) func(yield func(string, *form) bool) {
	return func(yield func(string, *form) bool) {
		for i := 0; i+1 < len(items); i++ {
			name := marker(items[i])
			if items[i].isSymbol() && strings.HasPrefix(items[i].text, ":") {
				name = items[i].text[1:]
			}
			if name != "" && !yield(name, items[i+1]) {
				return
			}
		}
	}
}

func (x *expander) scanDefineModule(f *form) bool {
	name, ok := libraryName(f.items[1])
	if !ok {
		return false
	}
	x.declareModule(f, name)
	x.module.guile = true
	for option, value := range options(f.items[2:]) {
		switch option {
		case "use-module", "use-syntax", "autoload":
			x.addImport(x.guileImport(value))
		case "export", "export-syntax", "re-export", "re-export-syntax", "replace", "re-export-and-replace":
			x.exportAll(value.items)
		}
	}
	return true
}

func (x *expander) scanExport(f *form) bool {
	x.markDeclaration(f)
	x.exportAll(f.items[1:])
	return true
}

func (x *expander) scanDeclare(f *form) bool {
	x.markDeclaration(f)
	return true
}

// renaming reads name, (from . to) or (from to).
func renaming(f *form) (from, to *form, ok bool) {
	switch {
	case f.isSymbol():
		from, to = f, f
	case f.isTuple(2):
		from, to = f.items[0], f.items[1]
	case len(f.items) == 1 && f.tail != nil:
		from, to = f.items[0], f.tail
	default:
		return nil, nil, false
	}
	return from, to, from.isSymbol() && to.isSymbol()
}

func (x *expander) exportAll(specs []*form) {
	for _, spec := range specs {
		spec.pinAll()
		switch {
		case spec.headName() != "rename" || !spec.isList(2):
			x.export(renaming(spec))
		case spec.isTuple(3) && spec.items[1].isSymbol():
			x.export(spec.items[1], spec.items[2], spec.items[2].isSymbol())
		default:
			x.exportAll(spec.items[1:])
		}
	}
}

func (x *expander) exportOwnName(name *form) { x.export(name, name, x.depth == 0) }

func (x *expander) export(inner, outer *form, ok bool) {
	if !ok {
		return
	}
	if x.module.exports[outer.text] == nil {
		x.module.exportOrder = append(x.module.exportOrder, outer.text)
	}
	x.module.exports[outer.text] = inner.id
}

// exported is what a module exports under a name, or nil.
func (x *expander) exported(m *module, name string) *binding {
	id := m.exports[name]
	if id == nil || slices.Contains(x.searching, m) {
		return nil
	}
	x.searching = append(x.searching, m)
	b := x.resolveIn(id, environment{module: m})
	x.searching = x.searching[:len(x.searching)-1]
	return b
}

// qualifiedName expands Guile's (@ module name) and (@@ module name).
func (x *expander) qualifiedName(f *form) *ir.Node {
	library, ok := libraryName(f.items[1])
	name := f.items[2]
	if !ok || !name.isSymbol() {
		return nil
	}
	f.pinContents()
	var b *binding
	if m := x.libraries[libraryKey(library)]; m != nil {
		if b = x.exported(m, name.text); b == nil || x.keywordOf(f) == "@@" {
			b = x.resolveIn(x.intern(name.text), environment{module: m})
		}
	} else if isStandard(library) {
		b = x.freeBinding(x.intern(name.text))
	}
	if b == nil || b.meaning != variableName && b.meaning != builtinName {
		return nil
	}
	return x.outsideValue(b)
}
