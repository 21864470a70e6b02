package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// Chicken's module and define-record are read with Chez's, in dialect_chez.go.

var chickenKeywords = splitNames(map[string]*keyword{
	"nth-value": derived("nth-value", keyword{}),
	"optional":  derived("optional", keyword{}),
	"receive":   derived("chicken-receive", keyword{body: 3}),
	"the":       derived("the", keyword{}),

	"define-for-syntax begin-for-syntax": {scan: (*expander).scanMacroCode, declares: true},

	// Hints to the compiler.
	": define-type": {scan: (*expander).scanDeclare, expand: (*expander).ignore, declares: true},
})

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

func (x *expander) scanReexport(f *form) bool {
	before := len(x.module.imports)
	x.scanImport(f)
	x.module.reexports = append(x.module.reexports, x.module.imports[before:]...)
	return true
}
