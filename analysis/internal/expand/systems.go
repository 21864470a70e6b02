package expand

import (
	"path/filepath"
	"strings"

	"schemeslice/analysis/internal/expand/library"
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// This file has the forms of Guile, Chez, Chicken, Gambit and MIT Scheme. A file
// often shows no sign of its system, so a form whose name and shape mean one thing
// is in systemKeywords, which every dialect has. A system's own set is for the rest.

var systemKeywords = splitNames(map[string]*keyword{
	"module":                            {scan: (*expander).scanModule, least: 1},
	"use import-only":                   {scan: (*expander).scanImport, declares: true},
	"reexport":                          {scan: (*expander).scanReexport, declares: true},
	"add-to-load-path":                  {scan: (*expander).scanAddToLoadPath, least: 1, most: 1, declares: true},
	"define-record":                     {scan: (*expander).scanDefineRecord, least: 1},
	"define-type":                       {scan: (*expander).scanDefineType, least: 1},
	"define-immutable-record-type":      {scan: (*expander).scanImmutableRecord, least: 3},
	"define-constant define-inline":     {scan: (*expander).scanDefine, least: 2, body: 2},
	"##declare local-declare":           {scan: (*expander).scanDeclare, expand: (*expander).ignore, declares: true},
	"time":                              derived("time", keyword{body: 1, calls: "display"}),
	":optional":                         derived("optional", keyword{}),
	"rec":                               derived("rec", keyword{body: 2}),
	"begin0":                            derived("begin0", keyword{body: 2}),
	"set!-values":                       derived("set!-values", keyword{}),
	"with-fluids":                       derived("with-fluids", keyword{body: 2}),
	"handle-exceptions":                 derived("handle-exceptions", keyword{body: 3, catches: true}),
	"condition-case":                    derived("condition-case", keyword{catches: true, chains: true}),
	"let-optionals let-optionals*":      {expand: (*expander).letOptionals, least: 3, body: 3},
	"import-for-syntax require-library": {scan: (*expander).scanDeclare, declares: true},
})

var chezKeywords = splitNames(map[string]*keyword{
	"exclusive-cond":   {expand: (*expander).cond, chains: true},
	"record-case":      derived("record-case", keyword{chains: true}),
	"critical-section": {expand: (*expander).begin, body: 1},
	"define-type":      nil,
})

var chickenKeywords = splitNames(map[string]*keyword{
	"optional": derived("optional", keyword{}),
	"the":      derived("the", keyword{}),

	"define-for-syntax begin-for-syntax": {scan: (*expander).scanMacroCode, declares: true},

	// Hints to the compiler.
	": define-type": {scan: (*expander).scanDeclare, expand: (*expander).ignore, declares: true},
})

var gambitKeywords = splitNames(map[string]*keyword{
	"define-structure": {scan: (*expander).scanDefineType, least: 1},
})

// srfi64Keywords also serve the test libraries of Chibi and Chicken, which SRFI 64 is like.
var srfi64Keywords = splitNames(map[string]*keyword{
	"test test-assert test-equal test-eqv test-eq test-approximate test-not": derived("test-64", testKeyword),

	"test-error": derived("test-error-64", testKeyword),
	"test-group": derived("test-group", keyword{body: 2, calls: "display"}),
	"test-skip":  {expand: (*expander).testSkip, least: 1, most: 1},
	"test-begin": derived("test-begin", keyword{calls: "display"}),
	"test-end":   derived("test-end", keyword{calls: "display"}),

	"test-exit": derived("test-exit", keyword{calls: "exit"}),
	"test-passed? test-result-kind test-failure-count test-runner-pass-count test-runner-fail-count": testResults,
	"test-runner-xpass-count test-runner-xfail-count test-runner-skip-count":                         testResults,
})

var testResults = derived("test-results", keyword{})

// withGambitSpellings adds ##if and its kin, which no program can rebind.
func withGambitSpellings(table map[string]*keyword) map[string]*keyword {
	for name := range strings.FieldsSeq("quote lambda if set! begin define define-macro define-syntax let let* letrec cond case and or include") {
		table["##"+name] = table[name]
	}
	return table
}

// testSkip expands SRFI 64's test-skip, after which each test may decide whether
// the next runs. See unlessSkipped.
func (x *expander) testSkip(f *form) *ir.Node {
	x.entangled = true
	return x.primitive("%count-test", x.expression(f.Items[1]))
}

// unlessSkipped expands (%unless-skipped test). Only in a program that has
// test-skip do tests depend on one another.
func (x *expander) unlessSkipped(f *form) *ir.Node {
	if x.symbols["test-skip"] == nil && x.knownSymbols["test-skip"] == nil {
		return x.expression(f.Items[1])
	}
	x.entangled = true
	return x.branch(x.primitive("%count-test", x.falsehood()), x.expression(f.Items[1]), nil)
}

// letOptionals is Chicken's let-optionals, whose list of parameters has no markers.
func (x *expander) letOptionals(f *form) *ir.Node {
	// A bare name would be for the rest of the list, and a third item a test.
	if !tree.ListOf(f.Items[2], isSyntaxBinding) {
		return nil
	}
	if x.keywordOf(f) == "let-optionals" {
		return x.letOptional(f)
	}
	return x.letOptionalStar(f)
}

// scanModule handles the module forms of Chez and Chicken, which are
// (module [name] exports form …), and Racket's in a file of another dialect.
func (x *expander) scanModule(f *form) bool {
	operands := f.Items[1:]
	// Only a module of Chicken's must start by importing its language.
	isolated := len(operands) > 2 && (operands[1].Named("*") || operands[1].IsList(0)) && x.importsLanguage(operands[2:])
	named := len(operands) > 1 && (operands[0].IsSymbol() || isolated)
	switch {
	case x.depth == 0 && named && !operands[1].IsList(0) && !operands[1].Named("*"):
		return !operands[1].Named("=") && x.scanRacketModule(f)
	case x.depth > 0 || !named && !operands[0].IsList(0):
		x.defineOpaquely(f, unsupported, nil)
		return true
	}
	outer, name := x.module, library.Name{"module"}
	if named {
		name, operands = library.NameOf(operands[0]), operands[1:]
	}
	x.declareModule(f, name)
	m := x.module
	if !isolated {
		m.enclose(outer)
	}
	x.scanAll(operands[1:])
	x.exportListed(operands[0])
	if m.scanning, x.module = false, outer; !named {
		outer.imports = append(outer.imports, exportsOf(m))
		delete(x.libraries, name.String())
	}
	return true
}

func (x *expander) importsLanguage(forms []*form) bool {
	for _, f := range forms {
		if x.keywordOf(f) == "import" && (f.Find("scheme") != nil || f.Find("chicken") != nil) {
			return true
		}
	}
	return false
}

// exportListed exports *, or a list of names in which (macro name …) also has
// those that the macro uses.
func (x *expander) exportListed(list *form) {
	list.PinAll()
	if list.Named("*") {
		for _, name := range x.allDefined().names {
			x.module.export(name.outer, name.inner)
		}
	}
	for _, item := range list.Items {
		if item.Kind == list.Kind && len(item.Items) > 1 && optionName(item.Items[0]) != "" {
			item = item.Items[1]
		}
		if name := parameterName(item); name != nil {
			x.module.export(name.Text, name.ID)
		}
	}
}

func (x *expander) scanReexport(f *form) bool {
	before := len(x.module.imports)
	x.scanImport(f)
	x.module.reexports = append(x.module.reexports, x.module.imports[before:]...)
	return true
}

// scanAddToLoadPath handles Guile's form, with a folder that can be worked out.
func (x *expander) scanAddToLoadPath(f *form) bool {
	folder, ok := x.constantPath(f.Items[1])
	if ok {
		x.markDeclaration(f)
		if own := x.ownFolder(); !filepath.IsAbs(folder) && own != nil {
			// The current folder is not known, and is most often the script's.
			folder = filepath.Join(own[0], folder)
		}
		x.addedFolders = append([]string{folder}, x.addedFolders...)
	}
	return ok
}

// constantPath is the value of a string, or of what dirname and string-append make
// of strings and (current-filename).
func (x *expander) constantPath(f *form) (path string, ok bool) {
	if b := x.resolveHead(f); b == nil || !b.free || !f.IsList(1) {
		return f.OwnText(), f.IsString()
	}
	switch head := f.HeadName(); {
	case head == "current-filename":
		path, err := filepath.Abs(x.files[x.file].path)
		return path, err == nil && x.files[x.file].path != ""
	case head == "dirname" && f.IsTuple(2):
		path, ok = x.constantPath(f.Items[1])
		return filepath.Dir(path), ok
	case head == "string-append":
		for _, operand := range f.Items[1:] {
			part, known := x.constantPath(operand)
			if !known {
				return "", false
			}
			path += part
		}
		return path, true
	}
	return "", false
}
