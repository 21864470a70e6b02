package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand/library"
	"schemeslice/analysis/internal/ir"
)

// This file scans Racket's modules. They do not run in the order of their text:
// what a module requires comes first, and its tests and submodules come last.

var racketModuleKeywords = splitNames(map[string]*keyword{
	"module":            {scan: (*expander).scanRacketModule, least: 2, declares: true},
	"module+ module*":   {scan: (*expander).scanSubmodule, least: 1, declares: true},
	"require #%require": {scan: (*expander).scanRequire, declares: true},
	"provide #%provide": {scan: (*expander).scanProvide, declares: true},
	"provide/contract":  {scan: (*expander).scanProvide, declares: true},

	"#%declare require-for-syntax": {scan: (*expander).scanDeclare, declares: true},

	"begin-for-syntax define-for-syntax define-values-for-syntax": {scan: (*expander).scanMacroCode, declares: true},
})

// A moduleScan holds what the scan of a Racket module puts off until its end.
type moduleScan struct {
	provides []placedForm
	tests    []movedTest
	// required has the import sets of each module path, for all-from-out.
	required map[string][]importSet
	// offersAll reports that its language may export what it defines.
	offersAll bool
}

// scanLanguageFile scans a file that starts with #lang, as the current module.
func (x *expander) scanLanguageFile(source *sourceFile) {
	language := x.derivedName(source.choice.Language)
	x.scanModuleBody(source.forms, func() { x.importLanguage(language) })
}

// scanRacketModule handles (module name language form …).
func (x *expander) scanRacketModule(f *form) bool {
	if !f.Items[1].IsSymbol() || x.moduleScan != nil {
		return x.scanSubmodule(f)
	}
	x.markDeclaration(f)
	outer := x.module
	x.module = outer.submodule(f.Items[1].Text)
	x.scanModuleBody(f.Items[3:], func() { x.importLanguage(f.Items[2]) })
	x.module = outer
	return true
}

// importLanguage starts a module. A language that is not built in is taken to
// extend Racket.
func (x *expander) importLanguage(language *form) {
	language.PinAll()
	path, _ := library.ParseModulePath(language)
	d := dialect.Of(dialect.Racket)
	if path.Collection != "" {
		d = dialect.Choose(dialect.Evidence{Header: []string{path.Collection}}).Dialect
	}
	m := x.module
	x.speak(m, d)
	m.prints, m.lenient = d.PrintsResults, !isPlainLanguage(path.Collection)
	if path.Collection == "mzscheme" || path.Declared != "" && path.IsStandard() {
		m.prints, m.imports = false, append(m.imports, x.importForms(m, "mzscheme"))
	}
	if path.IsStandard() {
		x.moduleScan.required[path.String()] = slices.Concat(m.imports, []importSet{standardNames})
	} else if d.ID == dialect.Racket {
		x.require(library.Everything(language))
		if b := x.search(m.imports, x.intern("#%module-begin")); b != nil && !b.free {
			x.note(x.locate(language), "The language "+path.String()+" has its own #%module-begin; "+
				"assumed that it runs the forms in order, and may use every definition.")
			x.moduleScan.offersAll = true
		}
	}
}

// isPlainLanguage reports whether define, let and their kin have only their usual shapes.
func isPlainLanguage(collection string) bool {
	first, _, _ := strings.Cut(collection, "/")
	return slices.Contains([]string{"racket", "scheme", "mzscheme", "htdp", "eopl", "sicp"}, first) &&
		collection != "racket/unit" && collection != "racket/signature"
}

// scanModuleBody scans the forms of the current module, after start has given it
// its language.
func (x *expander) scanModuleBody(forms []*form, start func()) {
	m, outer := x.module, x.moduleScan
	m.declared, m.home, m.scanning = true, x.home, true
	x.moduleScan = &moduleScan{required: map[string][]importSet{}}
	start()
	if len(forms) == 1 && strings.HasSuffix(forms[0].HeadName(), "module-begin") && forms[0].IsList(1) {
		x.markDeclaration(forms[0])
		forms = forms[0].Items[1:]
	}
	var rest []*form
	for _, f := range forms {
		if k := x.keywordOf(f); k == "require" || k == "#%require" || k == "module" {
			x.scan(f)
		} else {
			rest = append(rest, f)
		}
	}
	x.scanAll(rest)
	x.queueTests()
	for _, provide := range x.moduleScan.provides {
		x.at(provide.place, func() { x.provide(provide.form) })
	}
	if x.moduleScan.offersAll {
		x.exportListed(x.derivedName("*"))
	}
	if len(x.moduleScan.provides) > 0 || x.moduleScan.offersAll {
		x.modules = append(x.modules, m)
	}
	m.scanning = false
	x.scanUnrequired()
	x.moduleScan = outer
}

// at scans in an earlier place.
func (x *expander) at(p place, scan func()) {
	outer := x.place
	x.place, x.use = p, outer.use
	scan()
	x.place = outer
}

func (x *expander) scanRequire(f *form) bool {
	x.markDeclaration(f)
	for _, spec := range f.Items[1:] {
		spec.PinAll()
		for _, i := range library.ParseRequire(spec) {
			x.require(i)
		}
	}
	return true
}

func (x *expander) require(i library.Import) {
	m := x.module
	path, ok := library.ParseModulePath(i.Library)
	var set importSet
	switch {
	case !ok:
		set = filter(i, x.missingLibrary(i.Library, "("+i.Library.HeadName()+" …)"))
		m.imports = append(m.imports, set)
	case libraryForms[path.Collection] != "":
		set = filter(i, orElse(x.importForms(m, libraryForms[path.Collection]), standardNames))
		m.imports = append(m.imports, set)
	case path.IsStandard():
		// It adds Racket's forms to a course language, and replaces none.
		set = filter(i, orElse(x.importForms(m, "racket"), standardNames))
		m.imports = slices.Insert(m.imports, 0, set)
	default:
		if found := x.findModule(path); found != nil {
			set = filter(i, exportsOf(found))
		} else {
			set = filter(i, x.missingLibrary(i.Library, path.String()))
		}
		m.imports = append(m.imports, set)
	}
	if scan := x.moduleScan; scan != nil {
		scan.required[path.String()] = append(scan.required[path.String()], set)
	}
}

// findModule is the module that a path leads to, scanned if it has not been, or nil.
func (x *expander) findModule(path library.ModulePath) *module {
	m := x.module
	switch {
	case path.Declared != "":
		for m != nil && x.requireSubmodule(m, path.Declared) == nil {
			m = m.outer
		}
		if m != nil {
			m = m.submodules[path.Declared]
		}
	case path.File != "":
		stem, extensions := path.Stem()
		m = x.moduleOfFile(x.findNearby(x.ownFolder(), stem, extensions))
	case path.Collection != "":
		stem, extensions := path.Stem()
		m = x.moduleOfFile(x.findLibraryFile(strings.Split(stem, "/"), extensions))
	}
	for _, name := range path.Submodules {
		if m != nil && name == ".." {
			m = m.outer
		} else if m != nil {
			m = x.requireSubmodule(m, name)
		}
	}
	return m
}

// moduleOfFile is the module of a file that starts with #lang or is one module form.
func (x *expander) moduleOfFile(source *sourceFile) *module {
	if source == nil {
		return nil
	}
	if !source.loaded {
		x.scanElsewhere(place{module: newModule()}, func() { x.scanFile(source) })
	}
	if source.module == nil || source.module.declared {
		return source.module
	}
	if len(source.forms) > 0 && source.forms[0].HeadName() == "module" && source.forms[0].IsList(3) {
		return source.module.submodules[source.forms[0].Items[1].Text]
	}
	return nil
}

// sometimes makes an expression, such as a submodule's, one that need not run.
func (x *expander) sometimes(n *ir.Node) *ir.Node { return x.branch(x.arbitraryData(), n, nil) }
