package stdlib

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/ir"
)

// ConstantNamed returns the kinds of a built-in value that is not a procedure.
func ConstantNamed(name string) (ir.Types, bool) {
	switch name {
	case "true", "false":
		return ir.Boolean, true
	case "nil":
		// The empty list in #lang sicp, and false in SLIB and old MIT Scheme.
		return ir.Null | ir.Boolean, true
	case "null", "the-empty-stream", "stream-nil", "stream-null", "empty-stream":
		return ir.Null, true
	case "char-code-limit", "fx-width", "fx-greatest", "fx-least", "internal-time-units-per-second",
		"most-positive-fixnum", "most-negative-fixnum":
		return ir.Number, true
	case "slib:tab", "slib:form-feed":
		return ir.Char, true
	case "eof", "the-eof-object", "unspecific", "*unspecified*":
		return ir.Other, true
	}
	if class, ok := strings.CutPrefix(name, "char-set:"); ok {
		switch class {
		case "alphabetic", "alphanumeric", "ascii", "blank", "digit", "empty", "full", "graphic",
			"hex-digit", "iso-control", "letter", "letter+digit", "lower-case", "numeric", "printing",
			"punctuation", "symbol", "title-case", "upper-case", "whitespace":
			return ir.Other, true
		}
	}
	return 0, false
}

// ConstantIn is ConstantNamed with the constants that only a dialect has.
func ConstantIn(d *dialect.Dialect, name string) (ir.Types, bool) {
	for _, shelf := range d.Shelves {
		for _, row := range shelvedConstants[shelf] {
			if slices.Contains(row.names, name) {
				return row.kinds, true
			}
		}
	}
	// With no sign of its system, the file may be Chicken's or Gambit's, and this a keyword.
	if d.ID == dialect.Scheme && len(name) > 1 && strings.HasSuffix(name, ":") {
		return ir.Other, true
	}
	return ConstantNamed(name)
}

type constantRow struct {
	kinds ir.Types
	names []string
}

var shelvedConstants = map[string][]constantRow{
	"racket": {
		{ir.Null, []string{"empty"}},
		{ir.Number, []string{"pi", "pi.f"}},
		{ir.Other, []string{"empty-image"}},
	},
	"htdp": {{ir.Number, []string{"e"}}},
}
