package stdlib

import "schemeslice/analysis/internal/ir"

// A Number may be complex, inexact, infinite or zero, so little is sure to
// accept one: even < does not.
var numberRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `
		number? complex? real? rational? integer? exact-integer? exact-rational? fixnum? flonum? bignum?
		exact-nonnegative-integer? exact-positive-integer? real-valued? rational-valued? integer-valued?
		fix:fixnum? flo:flonum? index-fixnum?`),
	shallow(1, 1, ir.Number, ir.Boolean, `zero? exact? inexact?`),
	shallow(1, 1, mayFail, ir.Boolean, `positive? negative? odd? even? nan? inf? finite? infinite?`),
	shallow(1, Variadic, ir.Number, ir.Boolean, `=`),
	shallow(1, Variadic, mayFail, ir.Boolean, `< > <= >=`),
	shallow(0, Variadic, ir.Number, ir.Number, `+ *`),
	shallow(1, Variadic, ir.Number, ir.Number, `-`),
	shallow(1, Variadic, mayFail, ir.Number, `/ max min`),
	shallow(0, Variadic, mayFail, ir.Number, `gcd lcm`),
	shallow(1, 1, ir.Number, ir.Number, `
		1+ 1- -1+ add1 sub1 inc dec square cube real-part imag-part magnitude`),
	shallow(1, 1, mayFail, ir.Number, `
		abs floor ceiling round truncate numerator denominator exact inexact exact->inexact
		inexact->exact floor->exact ceiling->exact round->exact truncate->exact exact-floor exact-round
		exact-ceiling exact-truncate sqrt isqrt exp log10 sin cos tan asin acos sinh cosh tanh asinh acosh
		atanh angle`),
	shallow(1, 2, mayFail, ir.Number, `log atan`),
	shallow(2, 2, mayFail, ir.Number, `
		quotient remainder modulo floor-quotient floor-remainder truncate-quotient truncate-remainder
		euclidean-quotient euclidean-remainder div mod div0 mod0 expt integer-expt rationalize
		make-rectangular make-polar`),
	shallow(3, 3, mayFail, ir.Number, `modulo-expt`),
	shallow(1, 3, mayFail, ir.String, `number->string`),
	deep(1, 2, mayFail, ir.Number|ir.Boolean, `string->number`),

	// Bits: SRFI 60 and 151, R6RS, MIT.
	shallow(0, Variadic, mayFail, ir.Number, `
		bitwise-and bitwise-or bitwise-ior bitwise-xor bitwise-eqv logand logior logxor bit-and bit-or
		bit-xor`),
	shallow(1, 1, mayFail, ir.Number, `
		bitwise-not lognot bit-not bit-count logcount bitwise-bit-count integer-length bitwise-length
		first-set-bit bitwise-first-bit-set log2-binary-factors`),
	shallow(2, 2, mayFail, ir.Number, `
		arithmetic-shift ash shift-left shift-right bitwise-arithmetic-shift bitwise-arithmetic-shift-left
		bitwise-arithmetic-shift-right bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2`),
	shallow(3, 4, mayFail, ir.Number, `
		bitwise-if bitwise-merge bit-field bit-extract bitwise-bit-field copy-bit bitwise-copy-bit
		copy-bit-field rotate-bit-field reverse-bit-field bitwise-copy-bit-field
		bitwise-reverse-bit-field bitwise-rotate-bit-field fxbit-field fxcopy-bit fxcopy-bit-field fxif
		fxreverse-bit-field fxrotate-bit-field`),
	shallow(2, 2, mayFail, ir.Boolean, `logtest logbit? bit-set? bitwise-bit-set? any-bits-set? fxbit-set?`),

	// Fixnums and flonums: R6RS, SRFI 143 and 144, Chez, MIT.
	shallow(0, Variadic, mayFail, ir.Number, `
		fx+ fx- fx* fx/ fxand fxior fxxor fxlogand fxlogor fxlogxor fxmin fxmax fxquotient
		fl+ fl- fl* fl/ flmin flmax fix:+ fix:- fix:* flo:+ flo:- flo:* flo:/`),
	shallow(1, 2, mayFail, ir.Number, `
		fx1+ fx1- fxabs fxneg fxnot fxlognot fxlength fxbit-count fxremainder fxmodulo fxdiv fxmod fxsll
		fxsra fxsrl fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right flabs flsqrt flexp
		flexpt fllog flsin flcos fltan flasin flacos flatan flfloor flceiling flround fltruncate fldiv
		flmod fixnum->flonum real->flonum flonum->fixnum fix:quotient fix:remainder fix:and fix:or fix:xor
		fix:not fix:lsh fix:1+ fix:-1+ flo:abs flo:sqrt int:->flonum fxdiv0 fxmod0 fxfirst-bit-set fldiv0
		flmod0 flnumerator fldenominator fxshl fxshr fix:andc fix:min fix:max int:+ int:- int:* int:abs
		int:negate int:quotient int:remainder int:modulo flo:negate flo:exp flo:log flo:sin flo:cos flo:atan
		flo:floor flo:round flo:expt integer-floor integer-ceiling integer-round integer-truncate integer-sqrt`),
	shallow(1, Variadic, mayFail, ir.Boolean, `
		fx= fx< fx> fx<= fx>= fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven?
		fl= fl< fl> fl<= fl>= fl=? fl<? fl>? fl<=? fl>=? flzero? flpositive? flnegative? flodd? fleven?
		flnan? flfinite? flinfinite? flinteger? fix:= fix:< fix:> fix:<= fix:>= fix:zero? fix:positive?
		fix:negative? flo:= flo:< flo:> flo:zero? flo:<= flo:>= flo:positive? flo:negative? int:= int:<
		int:> int:<= int:>= int:zero? int:positive? int:negative?`),
	shallow(0, 0, ir.Anything, ir.Number, `fixnum-width greatest-fixnum least-fixnum`),
}
