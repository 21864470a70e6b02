package stdlib

import (
	"strings"

	"schemeslice/analysis/internal/ir"
)

var textRows = []row{
	// Characters.
	shallow(1, Variadic, ir.Char, ir.Boolean, `
		char=? char<? char>? char<=? char>=? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?`),
	shallow(1, 1, ir.Char, ir.Boolean, `
		char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case? char-title-case?
		char-alphanumeric? char-ascii?`),
	shallow(1, 1, ir.Char, ir.Char, `char-upcase char-downcase char-foldcase char-titlecase`),
	shallow(1, 1, ir.Char, ir.Number, `char->integer char-code`),
	shallow(1, 1, ir.Char, ir.Symbol, `char-general-category`),
	shallow(1, 1, mayFail, ir.Char, `integer->char`),
	shallow(1, 2, mayFail, ir.Number|ir.Boolean, `digit-value char->digit`),
	shallow(1, 2, mayFail, ir.Char|ir.Boolean, `digit->char`),

	// Symbols and keywords.
	shallow(1, Variadic, ir.Symbol, ir.Boolean, `symbol=? symbol<?`),
	shallow(1, 1, ir.Symbol, ir.String, `symbol->string`),
	deep(1, 1, ir.String, ir.Symbol, `
		string->symbol string-ci->symbol string->uninterned-symbol make-symbol intern`),
	deep(0, Variadic, ir.Symbol, ir.Symbol, `symbol-append`),
	deep(1, 1, mayFail, ir.Other, `symbol->keyword string->keyword`),
	shallow(1, 1, mayFail, ir.Symbol, `keyword->symbol`),
	shallow(1, 1, mayFail, ir.String, `keyword->string char->string`),

	// Strings. Those that may take a predicate are models.
	shallow(1, 1, ir.String, ir.Number, `string-length`),
	shallow(1, 1, ir.String, ir.Boolean, `string-null?`),
	shallow(1, 2, mayFail, ir.String, `make-string`),
	deep(2, 2, mayFail, ir.Char, `string-ref`),
	deep(0, Variadic, ir.Char, ir.String, `string`),
	deep(0, Variadic, ir.String, ir.String, `string-append`),
	deep(1, Variadic, ir.String, ir.Boolean, `
		string=? string<? string>? string<=? string>=? string-ci=? string-ci<? string-ci>? string-ci<=?
		string-ci>=?`),
	deep(1, 5, mayFail, ir.String, `
		substring substring/copy string-copy string-head string-tail string-take string-drop
		string-take-right string-drop-right string-upcase string-downcase string-foldcase string-titlecase
		string-capitalize string-reverse string-pad string-pad-left string-pad-right string-join
		string-concatenate string-concatenate-reverse list->string reverse-list->string vector->string
		utf8->string xsubstring string-normalize-nfc string-normalize-nfd dirname basename
		string-normalize-nfkc string-normalize-nfkd utf16->string utf32->string bytevector->string`),
	deep(2, 6, mayFail, ir.String, `string-replace string-replace-substring`),
	deep(2, 6, mayFail, ir.Boolean, `
		string-prefix? string-suffix? string-prefix-ci? string-suffix-ci? string-contains? substring=?
		substring<?`),
	deep(2, 6, mayFail, ir.Number|ir.Boolean, `
		string= string<> string< string> string<= string>= string-ci= string-ci<> string-ci< string-ci>
		string-ci<= string-ci>= string-contains string-contains-ci string-search-forward
		string-search-backward substring? substring-ci? string-prefix-length string-suffix-length
		string-prefix-length-ci string-suffix-length-ci`),
	deep(1, 3, mayFail, ir.Tree, `string->list string->vector string-search-all`),

	// A character set is a Tree, not an atom, because unknown code may change it.
	deep(0, Variadic, mayFail, ir.Tree, `
		char-set ->char-set string->char-set list->char-set ucs-range->char-set char-set-copy
		char-set-adjoin char-set-delete char-set-complement char-set-invert char-set-union
		char-set-intersection char-set-difference char-set-xor char-set->list`),
	deep(0, Variadic, mayFail, ir.Boolean, `char-set-contains? char-set-member? char-in-set? char-set= char-set<=`),
	deep(1, 1, mayFail, ir.Number, `char-set-size`),
	deep(1, 1, mayFail, ir.String, `char-set->string`),

	// Bytevectors.
	shallow(1, 1, ir.Bytevector, ir.Number, `bytevector-length bytes-length u8vector-length`),
	shallow(0, Variadic, mayFail, ir.Bytevector, `bytevector make-bytevector make-bytes u8vector make-u8vector`),
	deep(0, Variadic, ir.Bytevector, ir.Bytevector, `bytevector-append`),
	deep(1, 3, mayFail, ir.Bytevector, `bytevector-copy string->utf8 u8-list->bytevector
		string->utf16 string->utf32 string->bytevector uint-list->bytevector sint-list->bytevector`),
	deep(1, 1, ir.Bytevector, ir.Tree, `bytevector->u8-list`),
	deep(2, 2, ir.Bytevector, ir.Boolean, `bytevector=?`),
	deep(2, 4, mayFail, ir.Number, `
		bytevector-u8-ref bytevector-s8-ref bytevector-u16-ref bytevector-s16-ref bytevector-u32-ref
		bytevector-s32-ref bytevector-u64-ref bytevector-s64-ref bytevector-uint-ref bytevector-sint-ref
		bytevector-u16-native-ref bytevector-u32-native-ref bytevector-s32-native-ref
		bytevector-u64-native-ref bytevector-ieee-single-ref bytevector-ieee-double-ref
		bytevector-ieee-double-native-ref byte-ref u8vector-ref bytevector-s16-native-ref
		bytevector-s64-native-ref bytevector-ieee-single-native-ref`),
	deep(3, 3, mayFail, ir.Tree, `bytevector->uint-list bytevector->sint-list`),

	// Vectors of other numbers.
	shallow(1, 1, ir.Anything, ir.Boolean, `u8vector? `+ofNumbers(`_vector?`)),
	shallow(1, 1, mayFail, ir.Number, ofNumbers(`_vector-length`)),
	deep(0, Variadic, mayFail, ir.Bytevector, `
		list->u8vector subu8vector u8vector-copy u8vector-append `+ofNumbers(`_vector make-_vector list->_vector _vector-copy`)),
	deep(2, 2, mayFail, ir.Number, ofNumbers(`_vector-ref`)),
	deep(1, 3, mayFail, ir.Tree, `u8vector->list `+ofNumbers(`_vector->list`)),
}

// ofNumbers spells names for each type of number that a vector may be made of.
func ofNumbers(pattern string) string {
	var names strings.Builder
	for tag := range strings.FieldsSeq("s8 u16 s16 u32 s32 u64 s64 f32 f64 fx fl") {
		names.WriteString(strings.ReplaceAll(pattern, "_", tag) + " ")
	}
	return names.String()
}
