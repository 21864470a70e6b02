package expand

import (
	"maps"
	"strings"

	"schemeslice/analysis/internal/ir"
)

// A keyword is a built-in special form.
type keyword struct {
	// expand translates a use as an expression, and scan handles one that stands
	// in a body. They return nil or false, having done nothing, if it is malformed.
	expand func(*expander, *form) *ir.Node
	scan   func(*expander, *form) bool
	// least and most bound the number of operands; a most of 0 is no bound.
	least, most int
	// shape describes the operands of a standard form, for error messages.
	shape string
	// body is the index of the first item that is evaluated for effect alone.
	body int
	// chains reports that each operand or binding nests the nodes deeper.
	chains bool
	// declares reports that the form is scanned only at the top level.
	declares bool
	// loads reports that the form reads another file when it is run.
	loads bool
	// catches reports that the form catches errors, and calls lists the builtins
	// with effects that it calls. An opaque form around it is taken to do the same.
	catches bool
	calls   string
	// constant and text give the value of a name that is not a form at all.
	constant ir.Types
	text     string
}

func (k *keyword) fits(f *form) bool {
	return f.IsList(k.least+1) && (k.most == 0 || len(f.Items) <= k.most+1)
}

const (
	bindingsShape = "((name value) …) body …"
	valuesShape   = "((formals value) …) body …"
	defineShape   = "name value"
)

// keywords has one row for each form; a row may name several.
var keywords = withGambitSpellings(merged(systemKeywords, splitNames(map[string]*keyword{
	"quote":      {expand: (*expander).quote, least: 1, most: 1, shape: "datum"},
	"quasiquote": {expand: (*expander).quasiquote, least: 1, most: 1, shape: "template"},
	"set!":       {expand: (*expander).assignment, least: 1, most: 2, shape: defineShape},
	"begin":      {expand: (*expander).begin, scan: (*expander).scanBegin, body: 1},
	"eval-when":  {expand: (*expander).evalWhen, scan: (*expander).scanEvalWhen, least: 1, body: 2},

	"lambda":                   {expand: (*expander).lambda, least: 2, body: 2, shape: "formals body …"},
	"λ lambda*":                {expand: (*expander).lambda, least: 2, body: 2},
	"named-lambda":             {expand: (*expander).namedLambda, least: 2, body: 2},
	"case-lambda":              {expand: (*expander).caseLambda, shape: "(formals body …) …"},
	"case-lambda*":             {expand: (*expander).caseLambda},
	"cut":                      {expand: (*expander).cut, least: 1},
	"cute":                     {expand: (*expander).cute, least: 1},
	"default-object?":          {expand: (*expander).defaultObject, least: 1, most: 1},
	"let-optional":             {expand: (*expander).letOptional, least: 3, body: 3},
	"let-optional*":            {expand: (*expander).letOptionalStar, least: 3, body: 3},
	"let":                      {expand: (*expander).let, least: 2, body: 2, shape: bindingsShape},
	"let*":                     {expand: (*expander).letStar, least: 2, body: 2, shape: bindingsShape},
	"letrec letrec*":           {expand: (*expander).letrec, least: 2, body: 2, shape: bindingsShape},
	"let-values":               {expand: (*expander).letValues, least: 2, body: 2, chains: true, shape: valuesShape},
	"let*-values":              {expand: (*expander).letStarValues, least: 2, body: 2, chains: true, shape: valuesShape},
	"receive":                  {expand: (*expander).receive, least: 3, body: 3},
	"fluid-let":                {expand: (*expander).fluidLet, least: 2, body: 2},
	"parameterize":             {expand: (*expander).parameterize, least: 2, body: 2, chains: true, shape: "((parameter value) …) body …"},
	"let-syntax letrec-syntax": {expand: (*expander).letSyntax, scan: (*expander).scanLetSyntax, least: 1, body: 2, shape: "((name transformer) …) body …"},

	"if":          {expand: (*expander).ifForm, least: 2, most: 3, shape: "test then [else]"},
	"when":        {expand: (*expander).when, least: 1, body: 2, shape: "test body …"},
	"unless":      {expand: (*expander).unless, least: 1, body: 2, shape: "test body …"},
	"and":         {expand: (*expander).and, chains: true},
	"or":          {expand: (*expander).or, chains: true},
	"cond":        {expand: (*expander).cond, chains: true, shape: "(test body …) …"},
	"case":        {expand: (*expander).caseForm, least: 1, chains: true, shape: "key ((datum …) body …) …"},
	"and-let*":    {expand: (*expander).andLetStar, least: 1, body: 2, chains: true},
	"assert":      {expand: (*expander).assert, least: 1, calls: "error"},
	"cond-expand": {expand: (*expander).condExpand, scan: (*expander).scanCondExpand, chains: true, shape: "(requirement body …) …"},

	"do":                 {expand: (*expander).do, least: 2, body: 3, shape: "((name init [step]) …) (test result …) body …"},
	"while":              {expand: (*expander).while, least: 1, body: 2},
	"let/cc":             letContinuation("%call/cc"),
	"let/ec":             letContinuation("%call/ec"),
	"guard":              {expand: (*expander).guard, least: 2, body: 2, chains: true, shape: "(name clause …) body …", catches: true},
	"false-if-exception": {expand: (*expander).falseIfException, least: 1, most: 1, catches: true},
	"delay":              {expand: (*expander).delay, least: 1, most: 1, shape: "expression"},
	"delay-force lazy":   {expand: (*expander).delayForce, least: 1, most: 1},
	"cons-stream":        {expand: (*expander).consStream, least: 2, most: 2},

	"match":         {expand: wrightPatterns.match, least: 1, chains: true, calls: "error"},
	"match-lambda":  {expand: wrightPatterns.lambda, chains: true, calls: "error"},
	"match-lambda*": {expand: wrightPatterns.lambdaStar, chains: true, calls: "error"},
	"match-let":     {expand: wrightPatterns.let, least: 2, body: 2, chains: true, calls: "error"},
	"match-let*":    {expand: wrightPatterns.letStar, least: 2, body: 2, chains: true, calls: "error"},

	"define": {expand: (*expander).strayDefine, scan: (*expander).scanDefine, least: 1, body: 2, shape: defineShape},
	"define* define-inlinable define-integrable": {
		expand: (*expander).strayDefine, scan: (*expander).scanDefine, least: 1, body: 2,
	},
	"define-once":                  {scan: (*expander).scanDefineOnce, least: 2, most: 2},
	"define-public define*-public": {scan: (*expander).scanDefinePublic, least: 1, body: 2},
	"define-values":                {scan: (*expander).scanDefineValues, least: 2, most: 2, shape: "formals value"},
	"define-record-type":           {scan: (*expander).scanRecordType, least: 1},
	"define-structure":             {scan: (*expander).scanStructure, least: 1},
	"define-syntax":                {scan: (*expander).scanDefineSyntax, least: 2, shape: "name transformer"},
	"define-syntax-rule":           {scan: (*expander).scanDefineSyntaxRule, least: 2, most: 3},
	"defmacro-public":              {scan: (*expander).scanDefineMacroPublic, least: 2},

	"define-macro defmacro defmacro*": {scan: (*expander).scanDefineMacro, least: 2},
	"define-syntax-parameter":         {scan: (*expander).scanOpaqueMacro, least: 2},

	"define-library library": {scan: (*expander).scanLibrary, least: 1, declares: true},
	"define-module":          {scan: (*expander).scanDefineModule, least: 1, declares: true},
	"import":                 {scan: (*expander).scanImport, declares: true},
	"use-modules use-syntax": {scan: (*expander).scanUseModules, declares: true},
	"require-extension":      {scan: (*expander).scanRequireExtension, declares: true},
	"declare":                {scan: (*expander).scanDeclare, expand: (*expander).ignore, declares: true},
	"@ @@":                   {expand: (*expander).qualifiedName, least: 2, most: 2},

	"export export! export-syntax re-export re-export-syntax": {scan: (*expander).scanExport, declares: true},
	"include include-ci include-library-declarations include-from-path": {
		expand: (*expander).include, scan: (*expander).scanInclude, least: 1,
	},
	"load load-from-library load-from-path load-relative primitive-load primitive-load-path slib:load slib:load-source require require-if": {
		expand: (*expander).load, scan: (*expander).scanLoad, declares: true, loads: true,
	},

	// The paper's notation, and the constants of SICP.
	"return": {expand: (*expander).lastOperand, least: 1, most: 1},
	"nil":    {constant: ir.Null | ir.Boolean},
	"true":   {constant: ir.Boolean, text: "#t"},
	"false":  {constant: ir.Boolean, text: "#f"},
})))

// coreKeywords are those that every Scheme has.
var coreKeywords = splitNames(map[string]bool{
	"quote quasiquote lambda if set! define let let* letrec cond case and or do begin delay": true,
})

// auxiliaries have a meaning only inside other forms.
var auxiliaries = splitNames(map[string]bool{
	"... _ => else syntax-rules syntax-error unquote unquote-splicing": true,
})

// splitNames gives each of the space-separated names in a key its own entry.
func splitNames[T any](rows map[string]T) map[string]T {
	table := map[string]T{}
	for names, row := range rows {
		for name := range strings.FieldsSeq(names) {
			table[name] = row
		}
	}
	return table
}

func merged(tables ...map[string]*keyword) map[string]*keyword {
	all := map[string]*keyword{}
	for _, table := range tables {
		maps.Copy(all, table)
	}
	return all
}
