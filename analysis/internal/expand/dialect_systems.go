package expand

import (
	"strings"
)

// systemKeywords are the forms of Guile, Chez, Chicken, Gambit and MIT Scheme whose
// name and shape mean one thing. Every dialect has them, since a file often shows no
// sign of its system. Each system's own file has their code, and a set for the rest.
var systemKeywords = splitNames(map[string]*keyword{
	"module":                            {scan: (*expander).scanModule, least: 1},
	"use import-only":                   {scan: (*expander).scanImport, declares: true},
	"reexport":                          {scan: (*expander).scanReexport, declares: true},
	"add-to-load-path":                  {scan: (*expander).scanAddToLoadPath, least: 1, most: 1, declares: true},
	"module-use!":                       {scan: (*expander).scanModuleUse, least: 2, most: 2},
	"define-record":                     {scan: (*expander).scanDefineRecord, least: 1},
	"define-type":                       {scan: (*expander).scanDefineType, least: 1},
	"define-immutable-record-type":      {scan: (*expander).scanImmutableRecord, least: 3},
	"define-constant define-inline":     {scan: (*expander).scanDefine, least: 2, body: 2},
	"##declare local-declare":           {scan: (*expander).scanDeclare, expand: (*expander).ignore, declares: true},
	"with-mutex":                        derived("with-mutex", keyword{body: 2}),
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

// optionName is the word in name: or #:name, or "".
func optionName(f *form) string {
	if name, ok := strings.CutSuffix(f.Text, ":"); ok && (f.IsSymbol() || f.IsKeyword()) {
		return name
	}
	if f.IsKeyword() {
		return f.Marker()
	}
	return ""
}

// usualRecord is a record with make-name and name?, whose own name is not bound.
func (x *expander) usualRecord(name *form) recordSpec {
	name.Pin()
	return recordSpec{name: x.nameLike(name, "rtd:", ""), constructor: x.nameLike(name, "make-", ""), predicate: x.nameLike(name, "", "?")}
}

// defineIf defines a record that was understood. The names made from one that a
// macro made up would need renaming too.
func (x *expander) defineIf(ok bool, f, name *form, spec recordSpec) bool {
	if ok = ok && name.ID.Base == nil; ok {
		x.defineRecord(f, spec)
	}
	return ok
}
