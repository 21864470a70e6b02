package expand

import (
	"slices"

	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand/library"
	"schemeslice/analysis/internal/ir"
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

	// dialect is nil until a file or a module form gives it one.
	dialect *dialect.Dialect
	// prints reports that it prints the values of its expressions, and optional
	// that its program may run without it.
	prints, optional bool
	// traits are those of its sets of forms.
	traits traits
	// lenient reports that its language may give standard forms other shapes.
	lenient bool
	// outer is the module that it is declared in, and enclosed reports that it sees
	// that one's names.
	outer      *module
	enclosed   bool
	submodules map[string]*module
	// waiting lists the submodules that are not yet scanned.
	waiting []*submodule
	// reexports are imports that it passes on.
	reexports []importSet
}

func newModule() *module {
	return &module{names: map[*identifier]*binding{}, exports: map[string]*identifier{}}
}

// declareModule makes the module that f declares, and enters it.
func (x *expander) declareModule(f *form, name library.Name) {
	x.markDeclaration(f)
	spoken := x.module.dialect
	x.module = newModule()
	x.speak(x.module, spoken)
	x.module.declared, x.module.home, x.module.scanning = true, x.home, true
	x.module.firstWord = name[0]
	x.libraries[name.String()] = x.module
	x.modules = append(x.modules, x.module)
}

func (x *expander) scanLibrary(f *form) bool {
	name, ok := library.ParseName(f.Items[1])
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
	declared := x.module
	for _, declaration := range f.Items[2:] {
		// The begin of a library is a declaration even if it holds no definition.
		if x.keywordOf(declaration) == "begin" && f.HeadName() == "define-library" && declaration.IsList(1) {
			x.unit(declaration, ir.Declaration)
			x.scanAll(declaration.Items[1:])
		} else {
			x.scan(declaration)
		}
	}
	declared.scanning, x.module = false, outer
	return true
}

func (x *expander) scanDefineModule(f *form) bool {
	name, ok := library.ParseName(f.Items[1])
	if !ok {
		return false
	}
	x.declareModule(f, name)
	x.module.guile = true
	for option, value := range library.Options(f.Items[2:]) {
		switch option {
		case "use-module", "use-syntax", "autoload":
			x.addImport(library.ParseGuileImport(value))
		case "export", "export-syntax", "re-export", "re-export-syntax", "replace", "re-export-and-replace":
			x.exportAll(value.Items)
		}
	}
	return true
}

func (x *expander) scanExport(f *form) bool {
	x.markDeclaration(f)
	x.exportAll(f.Items[1:])
	return true
}

func (x *expander) scanDeclare(f *form) bool {
	x.markDeclaration(f)
	return true
}

func (x *expander) exportAll(specs []*form) {
	for inner, outer := range library.Exports(specs) {
		x.module.export(outer.Text, inner.ID)
	}
}

func (x *expander) exportOwnName(name *form) {
	if x.depth == 0 {
		x.module.export(name.Text, name.ID)
	}
}

func (m *module) export(outer string, inner *identifier) {
	if m.exports[outer] == nil {
		m.exportOrder = append(m.exportOrder, outer)
	}
	m.exports[outer] = inner
}

// exported is what a module exports under a name, or nil.
func (x *expander) exported(m *module, name string) *binding {
	id := m.exports[name]
	if id == nil && len(m.reexports) == 0 || slices.Contains(x.searching, m) {
		return nil
	}
	x.searching = append(x.searching, m)
	defer func() { x.searching = x.searching[:len(x.searching)-1] }()
	if id == nil {
		return x.search(m.reexports, x.intern(name))
	}
	return x.resolveIn(id, environment{module: m})
}

// enclose lets m see all that the module around it does.
func (m *module) enclose(outer *module) {
	m.outer, m.enclosed, m.dialect = outer, true, outer.dialect
	m.prints, m.traits, m.lenient = outer.prints, outer.traits, outer.lenient
	m.imports = append(m.imports, func(x *expander, name string, _ bool) *binding {
		return x.resolveIn(x.intern(name), environment{module: outer})
	})
}

// qualifiedName expands Guile's (@ module name) and (@@ module name).
func (x *expander) qualifiedName(f *form) *ir.Node {
	from, ok := library.ParseName(f.Items[1])
	name := f.Items[2]
	if !ok || !name.IsSymbol() {
		return nil
	}
	f.PinContents()
	var b *binding
	if m := x.libraries[from.String()]; m != nil {
		if b = x.exported(m, name.Text); b == nil || x.keywordOf(f) == "@@" {
			b = x.resolveIn(x.intern(name.Text), environment{module: m})
		}
	} else if from.IsStandard() {
		b = x.freeBinding(x.intern(name.Text))
	}
	if b == nil || b.meaning != variableName && b.meaning != builtinName {
		return nil
	}
	return x.outsideValue(b)
}

// isNested reports whether m is a submodule, and so may not run where its text stands.
func (m *module) isNested() bool { return m.outer != nil && m.outer.declared }
