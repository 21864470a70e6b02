package stdlib

import (
	"strings"

	"schemeslice/analysis/internal/dialect"
)

// A shelf holds the names that only one system has, or that mean something else
// there. The analysis knows Racket's hash as %racket:hash, apart from SRFI 69's.

func shelved(shelf, name string) string { return "%" + shelf + ":" + name }

// Resolve is the builtin that a free name means in a dialect, or "".
func Resolve(d *dialect.Dialect, name string) string {
	for _, shelf := range d.Shelves {
		if builtin := shelved(shelf, name); KnownToModels(builtin) {
			return builtin
		}
	}
	if Known(name) {
		return name
	}
	// Gambit's ##car and Chez's #%car are car, whatever the program has bound.
	for _, prefix := range [...]string{"##", "#%"} {
		if plain, ok := strings.CutPrefix(name, prefix); ok {
			return Resolve(d, plain)
		}
	}
	return ""
}

// Spelling is a builtin's name as programs write it.
func Spelling(builtin string) string {
	if _, name, ok := strings.Cut(builtin, ":"); ok && builtin[0] == '%' {
		return name
	}
	return builtin
}
