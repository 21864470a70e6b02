package generate

import (
	_ "embed"
	"slices"
	"strings"
)

var (
	//go:embed racket.rules
	racketRules string
	//go:embed racket.rkt
	racketHelpers string
)

var racket = language{
	rules: slices.Concat(parseRules(firstOrderRules), parseRules(racketRules)),
	shapes: parseTypes("list(A) list(A) list(int) pair(A,B) triple(A,B,C) sym duo(A,B) duo(A,B) trio(A,B,C) " +
		"vec(A) box(A) dict(A) fn(A,B) proc(A,B) param(A)"),
	effects: true,
}

// Racket is the body of a module in the language racket, with its structs, for
// loops, match, keyword arguments, contracts, handlers, tests and template macros.
func Racket(seed uint64) string {
	program := racket.program(seed)
	for _, line := range slices.Backward(strings.Split(racketHelpers, "\n")) {
		code, word, _ := strings.Cut(line, " ; ")
		if word != "" && strings.Contains(program, word) {
			program = code + "\n" + program
		}
	}
	return program
}
