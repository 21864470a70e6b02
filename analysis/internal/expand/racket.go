package expand

import (
	"maps"

	"schemeslice/analysis/internal/ir"
)

// This file has the tables of Racket and of the course languages.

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
	"#%expression":                                      {expand: (*expander).lastOperand, least: 1, most: 1},

	"define-simple-macro define-syntax-parse-rule": {scan: (*expander).scanParseRule, least: 2},
	"with-handlers with-handlers*":                 derived("with-handlers", keyword{body: 2, catches: true}),

	"match":                  {expand: racketPatterns.match, least: 1, chains: true, calls: "error"},
	"match-lambda match-λ":   {expand: racketPatterns.lambda, chains: true, calls: "error"},
	"match-lambda* match-λ*": {expand: racketPatterns.lambdaStar, chains: true, calls: "error"},
	"match-let":              {expand: racketPatterns.let, least: 2, body: 2, chains: true, calls: "error"},
	"match-let*":             {expand: racketPatterns.letStar, least: 2, body: 2, chains: true, calls: "error"},
	"match*":                 derived("match*", keyword{chains: true, calls: "error"}),
	"match/values":           derived("match/values", keyword{chains: true, calls: "error"}),
	"match-lambda**":         derived("match-lambda**", keyword{chains: true, calls: "error"}),
	"define/match":           {scan: (*expander).scanDefineMatch, least: 1, calls: "error"},
	"match-define":           {scan: func(x *expander, f *form) bool { return x.scanMatchDefine(f, false) }, least: 2, most: 2, calls: "error"},
	"match-define-values":    {scan: func(x *expander, f *form) bool { return x.scanMatchDefine(f, true) }, least: 2, most: 2, calls: "error"},

	// Racket's streams include its lists and ranges, and so are not those of the models.
	"stream-first stream-rest stream-empty? stream-ref stream-tail stream->list stream-for-each stream-map stream-filter stream-append": unknownKeyword,

	// In Racket these names mean something else, or come from a library.
	"return nil while assert library import export declare @ @@ define-structure define-module lambda* define*": nil,
	"use define-type define-record define-inline define-constant":                                               nil,
}))

// mzschemeKeywords are where Racket's forerunner differs from it.
var mzschemeKeywords = map[string]*keyword{
	"define-struct": {scan: structSyntax{legacy: true, mutable: true}.scan, least: 2},
}

// studentKeywords are those of "How to Design Programs", at all its levels.
var studentKeywords = splitNames(map[string]*keyword{
	"define-struct": {scan: structSyntax{legacy: true, mutable: true}.scan, least: 2},
	":":             {expand: (*expander).signature, least: 2, most: 2},
	"recur":         {expand: (*expander).let, least: 3, body: 3},
	"big-bang":      derived("big-bang", keyword{calls: "display"}),

	// A template that is yet to be filled in raises.
	".. ... .... ..... ......": derived("placeholder", keyword{calls: "error"}),
})

var sicpKeywords = map[string]*keyword{"nil": {constant: ir.Null}}

var checkExpectKeywords = splitNames(map[string]*keyword{
	"check-expect check-within check-random check-member-of check-range": deferredTest("test-values"),
	"check-satisfied": deferredTest("check-satisfied"),
	"check-error":     deferredTest("test-error"),
})

// deferredTest is the keyword of a test that runs after the rest of its module.
func deferredTest(name string) *keyword {
	k := derived(name, testKeyword)
	k.scan = func(x *expander, f *form) bool {
		later := x.moduleScan != nil && x.depth == 0 && x.use == nil && x.definition == ir.NoUnit
		if later {
			x.moduleScan.tests = append(x.moduleScan.tests, placedForm{x.place, f})
		}
		return later
	}
	return k
}

var rackunitKeywords = splitNames(map[string]*keyword{
	"check-equal? check-eq? check-eqv? check-not-equal? check-not-eq? check-not-eqv? check-= check-within": abortingCheck,
	"check-true check-false check-not-false check-regexp-match fail":                                       abortingCheck,

	"test-equal? test-eq? test-eqv? test-= test-true test-false test-not-false": comparingTest,

	"check check-pred":        derived("check-with", testKeyword),
	"check-exn check-not-exn": derived("check-exn", testKeyword),
	"test-case":               derived("test-case", keyword{body: 2, catches: true, calls: "display"}),
	"test-begin":              derived("rackunit-test-begin", keyword{body: 1, catches: true, calls: "display"}),
})

var (
	testKeyword   = keyword{catches: true, calls: "display"}
	comparingTest = derived("test-values", testKeyword)
	abortingCheck = derived("check-values", testKeyword)
)

func merged(tables ...map[string]*keyword) map[string]*keyword {
	all := map[string]*keyword{}
	for _, table := range tables {
		maps.Copy(all, table)
	}
	return all
}

// signature expands (: name signature), which only ever reports, and so never stays.
func (x *expander) signature(f *form) *ir.Node {
	f.PinContents()
	return x.primitive("void")
}

// local expands (local (definition …) body …).
func (x *expander) local(f *form) *ir.Node {
	if !f.Items[1].IsList(0) {
		return nil
	}
	f.Items[1].Pin()
	return x.bodyBefore(f.Items[1].Items, func() *ir.Node { return x.body(f.Items[2:]) })
}

// scanDefineMatch handles (define/match (name parameter …) [(pattern …) body …] …).
func (x *expander) scanDefineMatch(f *form) bool {
	header := f.Items[1]
	p, ok := x.formalsOf(header, 1)
	if header.Head() == nil || !ok || len(p.keyed) > 0 {
		return false
	}
	subject := []*form{x.coreName("list")}
	for part := range header.Parts {
		if part != header.Head() {
			subject = append(subject, x.symbol(parameterName(part).ID))
		}
	}
	body := x.compound(f.Kind, append([]*form{x.coreName("%match-lists"), x.compound(f.Kind, subject, nil)}, f.Items[2:]...), nil)
	x.scanDefinition(f, func() {
		b := x.queueDefinition(header.Head(), func() *ir.Node {
			return x.procedure(p, func() *ir.Node { return x.expression(body) })
		})
		b.source, b.procedure = f, true
		x.markHeader(f)
	})
	return true
}
