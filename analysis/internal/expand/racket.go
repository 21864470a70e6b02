package expand

import (
	"schemeslice/analysis/internal/ir"
)

// This file has the tables of Racket and of its plainest relations.

var racketKeywords = merged(forKeywords(), splitNames(map[string]*keyword{
	"struct":                              {scan: structSyntax{}.scan, least: 2},
	"define-struct":                       {scan: structSyntax{legacy: true}.scan, least: 2},
	"serializable-struct struct/contract": {scan: structSyntax{}.scan, least: 2},
	"define-serializable-struct define-struct/contract": {scan: structSyntax{legacy: true}.scan, least: 2},
	"begin-encourage-inline":                            {scan: (*expander).scanBegin, expand: (*expander).begin, body: 1},
	"define-syntaxes":                                   {scan: (*expander).scanDefineSyntaxes, least: 2, most: 2},
	"struct-copy":                                       {expand: (*expander).structCopy, least: 2},
	"define/contract":                                   {scan: (*expander).scanDefineContract, least: 3, body: 3},
	"-> ->*":                                            {expand: (*expander).functionContract, least: 1},
	"local":                                             {expand: (*expander).local, least: 2, body: 2},
	"letrec-values":                                     derived("letrec-values", keyword{body: 2}),
	"thunk":                                             derived("thunk", keyword{body: 1}),
	"thunk*":                                            derived("thunk*", keyword{body: 1}),
	"delay":                                             derived("racket-delay", keyword{body: 1}),
	"parameterize*":                                     derived("parameterize*", keyword{body: 2}),
	"define-runtime-path":                               derivedDefinition("define-runtime-path"),
	"#%expression":                                      {expand: (*expander).lastOperand, least: 1, most: 1},

	"define-simple-macro define-syntax-parse-rule": {scan: (*expander).scanParseRule, least: 2},
	"with-handlers with-handlers*":                 derived("with-handlers", keyword{body: 2, catches: true}),

	"match":                  {expand: racketPatterns.match, least: 1, chains: true, calls: "error"},
	"match-lambda match-λ":   {expand: racketPatterns.lambda, chains: true, calls: "error"},
	"match-lambda* match-λ*": {expand: racketPatterns.lambdaStar, chains: true, calls: "error"},
	"match-let":              {expand: racketPatterns.let, least: 2, body: 2, chains: true, calls: "error"},
	"match-let*":             {expand: racketPatterns.letStar, least: 2, body: 2, chains: true, calls: "error"},
	"match*":                 derived("match*", keyword{chains: true, calls: "error"}),
	"match-let-values":       derived("match-let-values", keyword{body: 2, calls: "error"}),
	"match/values":           derived("match/values", keyword{chains: true, calls: "error"}),
	"match-lambda**":         derived("match-lambda**", keyword{chains: true, calls: "error"}),
	"define/match":           {scan: (*expander).scanDefineMatch, least: 1, calls: "error"},
	"match-define":           {scan: func(x *expander, f *form) bool { return x.scanMatchDefine(f, false) }, least: 2, most: 2, calls: "error"},
	"match-define-values":    {scan: func(x *expander, f *form) bool { return x.scanMatchDefine(f, true) }, least: 2, most: 2, calls: "error"},

	// Elsewhere this is a procedure.
	"command-line": {},

	// In Racket these names mean something else, or come from a library.
	"return nil while assert library import export declare @ @@ define-structure define-module lambda* define*": nil,
	"use define-type define-record define-inline define-constant":                                               nil,
}))

// mzschemeKeywords are where Racket's forerunner differs from it.
var mzschemeKeywords = map[string]*keyword{
	"define-struct": {scan: structSyntax{legacy: true, mutable: true}.scan, least: 2},
}

var sicpKeywords = map[string]*keyword{"nil": {constant: ir.Null}}

// local expands (local (definition …) body …).
func (x *expander) local(f *form) *ir.Node {
	if !f.Items[1].IsList(0) {
		return nil
	}
	f.Items[1].Pin()
	return x.bodyBefore(f.Items[1].Items, func() *ir.Node { return x.body(f.Items[2:]) })
}
