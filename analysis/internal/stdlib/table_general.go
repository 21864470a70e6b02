package stdlib

import "schemeslice/analysis/internal/ir"

// modelRows serve models and the expander. Most stand for "some value of this
// kind that depends on the operands".
var modelRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `%case? %record?`),
	// It says whether its first operand is any of the others, which are symbols.
	shallow(1, Variadic, ir.Anything, ir.Boolean, `%among?`),
	// Unlike null? and pair?, it does not narrow its operand in an arm of an if.
	shallow(1, 1, ir.Anything, ir.Boolean, `%stop?`),
	shallow(0, Variadic, mayFail, ir.Boolean, `%test`),
	shallow(0, Variadic, mayFail, ir.Number, `%index`),
	deep(0, Variadic, mayFail, ir.Boolean, `%boolean`),
	deep(0, Variadic, mayFail, ir.Number, `%number`),
	deep(0, Variadic, mayFail, ir.Char, `%char`),
	deep(0, Variadic, mayFail, ir.Atoms, `%atom`),
	deep(0, Variadic, mayFail, ir.String, `%string %format-string ##string-interpolate`),
	deep(0, Variadic, mayFail, ir.Tree, `%tree`),
	// It cannot fail, so a handler around a debugging display does not keep it.
	deep(0, Variadic, ir.Anything, ir.Number, `%printed`),
}

var generalRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `
		not ->bool boolean? false? null? pair? not-pair? atom? symbol? keyword? char? string? vector?
		bytevector? bytes? procedure? eof-object? unspecified? record? box? cell? promise? parameter?
		fluid? char-set? hash-table? hashtable? hash? port? input-port? output-port? textual-port?
		binary-port? error? error-object? read-error? file-error? condition? exception? violation?
		assertion-violation? serious-condition? message-condition? warning? array? table? 1d-table?
		atomic-box? error-exception? syntax-violation? undefined-violation? lexical-violation?
		implementation-restriction-violation? non-continuable-violation? i/o-error? i/o-read-error?
		i/o-write-error? i/o-file-does-not-exist-error? i/o-file-already-exists-error?`),
	shallow(2, 2, ir.Anything, ir.Boolean, `eq? eqv?`),
	deep(2, 2, ir.Anything, ir.Boolean, `equal?`),
	deep(1, 1, ir.Anything, ir.Boolean, `who-condition? irritants-condition?`),
	shallow(1, 1, mayFail, ir.Boolean, `null-list?`),
	shallow(2, Variadic, ir.Boolean, ir.Boolean, `boolean=?`),
	shallow(1, 1, ir.VectorType, ir.Number, `vector-length`),
	shallow(1, 1, ir.VectorType, ir.Boolean, `vector-empty?`),
	shallow(1, 1, mayFail, ir.Number, `array-rank`),
	shallow(1, 1, mayFail, ir.Tree, `array-dimensions`),
	shallow(0, 0, ir.Anything, ir.Other, `eof-object`),
	shallow(0, Variadic, ir.Anything, ir.Other, `void`),
	shallow(1, 3, mayFail, ir.Tree, `iota`),
	deep(1, 2, mayFail, ir.Number, `
		hash equal-hash eq-hash eqv-hash hashq hashv hash-by-identity string-hash string-ci-hash symbol-hash
		string-hash-ci`),
	deep(1, 1, mayFail, ir.String, `condition/report-string`),

	// A slice promises nothing about the clock, so reading it has no effect.
	shallow(0, 0, ir.Anything, ir.Number, `
		current-second current-jiffy jiffies-per-second runtime real-time current-milliseconds
		current-inexact-milliseconds current-seconds get-internal-real-time get-internal-run-time`),
	shallow(0, 0, ir.Anything, ir.Tree, `current-time features version effective-version`),
	shallow(0, 0, ir.Anything, ir.Symbol, `native-endianness`),
	deep(0, Variadic, mayFail, ir.Other, `
		environment null-environment scheme-report-environment`),

	deep(0, 3, mayFail, ir.Other, `
		make-transcoder native-transcoder utf-8-codec utf-16-codec latin-1-codec`),

	// What SLIB asks of every implementation.
	shallow(0, 0, ir.Anything, ir.Symbol, `software-type scheme-implementation-type`),
	shallow(0, 0, ir.Anything, ir.String|ir.Boolean, `
		scheme-implementation-version scheme-implementation-home-page scheme-file-suffix
		library-vicinity implementation-vicinity user-vicinity home-vicinity`),
	deep(2, 2, ir.String, ir.String, `in-vicinity sub-vicinity`),
	deep(1, 1, ir.String, ir.String, `pathname->vicinity`),
	shallow(1, 1, ir.Char, ir.Boolean, `vicinity:suffix?`),
	shallow(0, 1, mayFail, ir.Number, `output-port-width output-port-height`),
	shallow(2, 2, ir.Number, ir.Number, `difftime offset-time`),
}
