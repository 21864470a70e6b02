package stdlib

import "schemeslice/analysis/internal/ir"

// Paths, regular expressions and images cannot change, so each is an atom.
var racketRows = []row{
	shallow(1, 1, ir.Anything, ir.Boolean, `
		void? mpair? immutable? struct? path? regexp? pregexp? byte-regexp? byte? natural? positive-integer?
		negative-integer? nonnegative-integer? nonpositive-integer? inexact-real? double-flonum?
		set? set-mutable? set-equal? set-eq? hash-equal? hash-eq? hash-eqv? hash-weak? weak-box? syntax? stream?
sequence? symbol-interned? date? posn?
		exn? exn:fail? exn:break? exn:fail:contract? exn:fail:contract:divide-by-zero? exn:fail:contract:arity?
		exn:fail:contract:variable? exn:fail:filesystem? exn:fail:network? exn:fail:read? exn:fail:syntax?
		exn:fail:user? exn:misc:match?`),
	shallow(0, 1, mayFail, ir.Other, `current-continuation-marks exn-continuation-marks`),
	shallow(2, 3, mayFail, ir.Boolean, `procedure-arity-includes?`),
	deep(1, 1, mayFail, ir.Number, `equal-hash-code eq-hash-code eqv-hash-code equal-secondary-hash-code`),

	shallow(1, 1, ir.Number, ir.Number, `sqr conjugate`),
	shallow(1, 1, mayFail, ir.Number, `
		sgn real->double-flonum degrees->radians radians->degrees order-of-magnitude ->fl fx->fl fl->fx
		fl->exact-integer`),
	shallow(0, 0, ir.Anything, ir.Number, `most-positive-fixnum most-negative-fixnum processor-count`),
	shallow(2, 2, mayFail, ir.Number, `fxlshift fxrshift`),
	shallow(1, 3, mayFail, ir.Tree, `range inclusive-range`),
	shallow(1, 2, mayFail, ir.String, `real->decimal-string`),
	shallow(0, 1, mayFail, ir.Number, `current-process-milliseconds current-gc-milliseconds
		current-inexact-monotonic-milliseconds`),
	shallow(0, 1, mayFail, ir.Tree, `system-type`),

	shallow(1, 1, ir.Char, ir.Boolean, `char-blank? char-punctuation? char-symbolic? char-graphic? char-iso-control?`),
	shallow(1, 1, ir.Anything, ir.Boolean, `non-empty-string?`),
	shallow(1, Variadic, mayFail, ir.Boolean, `keyword<?`),
	deep(0, Variadic, mayFail, ir.String, `
		format ~s ~v ~e ~r ~.a ~.s ~.v pretty-format string-append* string-append-immutable string-join
		symbol->immutable-string bytes->string/utf-8 bytes->string/latin-1 bytes->string/locale path->string
		path-element->string`),
	deep(1, Variadic, mayFail, ir.Tree, `string-split bytes->list explode-path`),
	deep(0, Variadic, mayFail, ir.Bytevector, `
		bytes bytes-append bytes-append* path-element->bytes sha1-bytes sha256-bytes
		bytes-copy bytes-join subbytes list->bytes string->bytes/utf-8 string->bytes/latin-1
		string->bytes/locale path->bytes`),
	deep(1, 4, mayFail, ir.Number, `bytes-ref integer-bytes->integer string-utf-8-length`),
	deep(1, Variadic, mayFail, ir.Boolean, `
		bytes=? bytes<? bytes>? regexp-match-exact? path-string? relative-path? absolute-path? complete-path?
		path-has-extension? path<?`),
	deep(1, 1, mayFail, ir.Other, `regexp pregexp byte-regexp byte-pregexp`),
	deep(1, Variadic, mayFail, ir.Other, `
		path->directory-path string->path-element bytes->path-element find-relative-path
		build-path string->path bytes->path path-replace-extension path-replace-suffix path-add-extension`),
	deep(1, 1, mayFail, ir.Other|ir.Boolean, `file-name-from-path path-only`),
	deep(1, 1, mayFail, ir.Bytevector|ir.Boolean, `path-get-extension`),
}

// imageRows are those of 2htdp/image whose names no other library has a use for
// with an effect. The rest are known only to the student languages.
var imageRows = []row{
	deep(1, Variadic, mayFail, ir.Other, `
		empty-scene place-image place-image/align place-images scene+line add-line add-curve circle ellipse
		rectangle triangle right-triangle isosceles-triangle rhombus regular-polygon star star-polygon
		radial-star text text/font overlay overlay/align overlay/offset overlay/align/offset overlay/xy
		underlay underlay/align underlay/offset underlay/align/offset underlay/xy beside beside/align above
		above/align flip-horizontal flip-vertical scale/xy`),
	deep(1, 3, mayFail, ir.Number|ir.Other, `square`),
	deep(1, 1, mayFail, ir.Number, `image-width image-height`),
	deep(1, 1, ir.Anything, ir.Boolean, `image? image-color?`),
}

var studentRows = []row{
	deep(1, Variadic, mayFail, ir.Other, `line polygon rotate scale crop frame color make-color pen make-pen`),
	shallow(1, 1, mayFail, ir.Number, `color-red color-green color-blue color-alpha`),
	shallow(1, 1, ir.Anything, ir.Boolean, `color?`),
	shallow(3, 3, mayFail, ir.Boolean, `=~`),
	deep(3, 3, mayFail, ir.Boolean, `equal~?`),
	deep(1, 2, mayFail, ir.Boolean, `
		key=? mouse=? key-event? mouse-event? image=? string-alphabetic? string-numeric? string-whitespace?
		string-upper-case? string-lower-case? string-contains-ci?`),
	deep(1, 1, mayFail, ir.Tree, `explode`),
	deep(1, 1, mayFail, ir.Number, `string->int`),
	deep(1, 2, mayFail, ir.String, `implode int->string string-ith replicate boolean->string number->string-digits`),
}
