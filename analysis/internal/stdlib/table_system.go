package stdlib

import "schemeslice/analysis/internal/ir"

var guileRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `
		thunk? struct? variable? hook? regexp? regexp-match? bitvector? self-evaluating? nil? file-port?
		external-error? programming-error?`),
	deep(1, 1, ir.Anything, ir.Boolean, `exception-with-message? exception-with-irritants? exception-with-origin?`),
	shallow(1, 1, mayFail, ir.Number, `object-address array-length`),
	shallow(0, 0, ir.Anything, ir.Tree, `gettimeofday getpid`),
	shallow(1, 1, mayFail, ir.String, `strerror`),
	deep(0, Variadic, mayFail, ir.Symbol, `symbol list->symbol`),
	deep(1, 1, mayFail, ir.Boolean, `absolute-file-name?`),
	deep(1, Variadic, mayFail, ir.Other, `make-regexp`),
	deep(1, Variadic, mayFail, ir.Tree, `regexp-exec string-match list-matches gmtime`),
	deep(1, 2, mayFail, ir.String|ir.Boolean, `match:substring match:prefix match:suffix regexp-quote`),
	deep(1, 2, mayFail, ir.Number|ir.Boolean, `
		match:start match:end match:count stat:size stat:mtime stat:mode stat:perms tm:sec tm:min tm:hour
		tm:mday tm:mon tm:year tm:wday`),
	deep(1, 1, mayFail, ir.Symbol, `stat:type`),
	deep(1, 1, ir.String, ir.Number, `string-utf8-length`),
}

var chezRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `gensym? ratnum? cflonum? weak-pair? bwp-object? time? date? format-condition?`),
	shallow(0, Variadic, mayFail, ir.Number, `logor fxlogbit0 fxlogbit1 char- cpu-time`),
	shallow(1, 2, mayFail, ir.Boolean, `nonnegative? nonpositive? fxnonnegative? fxnonpositive? fxlogtest fxlogbit?`),
	shallow(0, 0, ir.Anything, ir.Atoms, `machine-type directory-separator threaded?`),
	shallow(0, 0, ir.Anything, ir.Number, `most-positive-fixnum most-negative-fixnum`),
	shallow(0, 0, ir.Anything, ir.String, `scheme-version`),
	shallow(0, 1, mayFail, ir.Tree, `current-time`),
	deep(1, 1, mayFail, ir.String, `path-first path-rest path-last path-parent path-root path-extension gensym->unique-string`),
	deep(1, 1, mayFail, ir.Number, `
		time-second time-nanosecond date-nanosecond date-second date-minute date-hour date-day date-month
		date-year date-zone-offset date-week-day`),
	deep(1, 2, mayFail, ir.Boolean, `path-absolute? time=? time<? time<=? time>? time>=?`),
	deep(2, 3, mayFail, ir.Tree, `make-time time-difference add-duration subtract-duration`),
}

var chickenRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `blob? ratnum? cplxnum? irregex? irregex-match-data?`),
	shallow(1, 2, mayFail, ir.Number, `
		signum fp+ fp- fp* fp/ fpneg fpabs fpmin fpmax fpsqrt fpexpt fpfloor fpround fpsin fpcos fpexp fplog
		fxrem fxgcd fxlen blob-size`),
	shallow(2, 2, mayFail, ir.Boolean, `fp= fp< fp> fp<= fp>= bit->boolean`),
	shallow(0, 1, mayFail, ir.Tree, `
		chicken-version build-platform machine-type software-version current-process-milliseconds`),
	deep(0, Variadic, mayFail, ir.String, `
		conc sprintf string-intersperse string-translate string-translate* reverse-string-append qs
		make-pathname make-absolute-pathname normalize-pathname pathname-replace-extension
		pathname-replace-directory pathname-strip-extension pathname-strip-directory blob->string irregex-quote`),
	deep(1, 2, mayFail, ir.String|ir.Boolean, `
		pathname-file pathname-directory pathname-extension irregex-match-substring`),
	deep(1, 4, mayFail, ir.Number|ir.Boolean, `
		substring-index substring-index-ci string-compare3 irregex-match-start-index irregex-match-end-index
		irregex-match-num-submatches`),
	deep(1, 5, mayFail, ir.Boolean, `absolute-pathname? irregex-match? substring-ci=? equal=?`),
	deep(1, Variadic, mayFail, ir.Tree, `
		string-split string-chop irregex string->irregex sre->irregex irregex-search irregex-match irregex-split
		irregex-extract`),
	deep(1, 1, mayFail, ir.Bytevector, `make-blob string->blob`),
}

var gambitRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `
		time? ratnum? cpxnum? uninterned-symbol? type-exception? range-exception? divide-by-zero-exception?
		unbound-global-exception? os-exception?`),
	shallow(0, Variadic, mayFail, ir.Number, `
		conjugate cpu-time fxwrap+ fxwrap- fxwrap* fxsquare flsquare extract-bit-field integer-nth-root`),
	deep(1, 1, mayFail, ir.Number, `time->seconds equal?-hash eq?-hash eqv?-hash string=?-hash keyword-hash`),
	deep(1, 2, mayFail, ir.String, `
		append-strings object->string path-directory path-extension path-strip-directory path-strip-extension
		path-strip-trailing-directory-separator`),
	shallow(0, 0, ir.Anything, ir.Tree, `system-version system-version-string system-type`),
}

var mitRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `
		pathname? weak-pair? interned-symbol? uninterned-symbol? primitive-procedure? compound-procedure?
		bit-string?`),
	shallow(1, 1, mayFail, ir.String, `symbol-name`),
	shallow(1, 1, mayFail, ir.Number, `char->ascii char-bits`),
	shallow(1, 1, mayFail, ir.Char, `ascii->char`),
	shallow(0, 0, ir.Anything, ir.Number, `real-time-clock get-universal-time system-clock`),
	deep(0, Variadic, mayFail, ir.Symbol, `symbol`),
	deep(1, Variadic, mayFail, ir.String, `string* decorated-string-append ->namestring file-namestring directory-namestring`),
	deep(1, 6, mayFail, ir.Other, `
		->pathname make-pathname directory-pathname file-pathname pathname-as-directory pathname-new-type
		pathname-new-name pathname-new-directory pathname-default-type`),
	deep(1, 3, mayFail, ir.Tree, `pathname-name pathname-type pathname-directory ascii-range->char-set`),
	deep(2, 4, mayFail, ir.Number|ir.Boolean, `
		vector-8b-ref substring-find-next-char substring-find-previous-char string-find-next-char-in-set
		substring-find-next-char-in-set string-match-forward string-match-backward`),
	deep(2, 2, mayFail, ir.Boolean, `pathname=?`),
}
