// Package generate writes Scheme programs and criteria for tests and
// benchmarks. Equal seeds give equal text.
//
// Random programs are grown from the typed templates in the .rules files, whose
// notation rule.go explains. Types keep them free of uncaught errors, recursion
// is structural, and effects stand only where Scheme fixes the order of
// evaluation.
package generate

import (
	_ "embed"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

var (
	//go:embed first_order.rules
	firstOrderRules string
	//go:embed whole.rules
	wholeRules string
	//go:embed helpers.scm
	helpersText string
)

// A language is what a kind of program is made from.
type language struct {
	rules []*rule
	// shapes are the types that a program may favour. Their variables stand for
	// types that it favours already.
	shapes  []*valueType
	effects bool
}

const firstOrderShapes = "list(A) list(int) pair(A,B) pair(A,B) triple(A,B,C) tree sym "

var (
	firstOrder = language{
		rules:  parseRules(firstOrderRules),
		shapes: parseTypes(firstOrderShapes + "bool"),
	}
	whole = language{
		rules: slices.Concat(firstOrder.rules, parseRules(wholeRules)),
		shapes: parseTypes(firstOrderShapes + "vec(A) cell(A,B) cell(A,B) fn(A,B) fn(A,B) proc(A,B) proc(A,B) " +
			"action(A) promise(A) param(A) table(A) queue(A) object(A) ring(A) str buffer in out entries(A) entries(A) named(A) server(A) key"),
		effects: true,
	}
)

// These sizes give programs of a few hundred expressions: features meet in
// them, and a failure can still be read.
const (
	favouredTypes   = 4
	fewestForms     = 3
	mostForms       = 8
	expressionDepth = 3
)

// FirstOrder is a pure first-order program that ends in an expression.
func FirstOrder(seed uint64) string { return firstOrder.program(seed) }

// Whole is a program with closures, mutation, jumps, macros and output that
// ends in an expression. It uses R7RS-small, SRFI 1 and SRFI 69, unimported.
func Whole(seed uint64) string { return whole.program(seed) }

func newRandom(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, seed))
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

func (l language) program(seed uint64) string {
	g := &grower{language: l, random: newRandom(seed), favoured: parseTypes("int")}
	for range favouredTypes {
		g.favoured = append(g.favoured, g.instantiate(pick(g.random, l.shapes), substitution{}))
	}
	g.raised = pick(g.random, g.favoured).firstOrder()

	var forms []string
	top := place{depth: expressionDepth, effects: l.effects}
	for i, of := range g.favoured {
		// State of every favoured type gives later forms something to share.
		shared := variable{name: "shared" + strconv.Itoa(i), of: of, assignable: true}
		forms = append(forms, "(define "+shared.name+" "+g.expression(of, place{scope: top.scope, depth: 1})+")")
		top.scope = append(top.scope, shared)
	}
	for range fewestForms + g.random.IntN(mostForms-fewestForms+1) {
		form, defined := g.definition(top)
		forms = append(forms, form)
		top.scope = append(top.scope, defined)
		for l.effects && g.random.IntN(2) == 0 {
			forms = append(forms, g.expression(&valueType{name: "void"}, top))
		}
	}
	forms = append(forms, g.expression(&valueType{name: "result"}, top))
	return withHelpers(strings.Join(forms, "\n") + "\n")
}

// withHelpers puts before the program each paragraph of helpers.scm that it
// needs. A paragraph opens with a comment that lists the names it defines, and
// uses only earlier paragraphs.
func withHelpers(program string) string {
	for _, paragraph := range slices.Backward(strings.Split(helpersText, "\n\n")) {
		names, code, _ := strings.Cut(paragraph, "\n")
		mentioned := func(name string) bool { return strings.Contains(program, "("+name) }
		if slices.ContainsFunc(strings.Fields(names)[1:], mentioned) {
			program = strings.TrimSpace(code) + "\n" + program
		}
	}
	return program
}

// Criterion is the text of a criterion on a value: never "output".
func Criterion(seed uint64) string {
	random := newRandom(seed)
	switch random.IntN(5) {
	case 0:
		return "all"
	case 1:
		return pick(random, []string{"all", "root", "spine", "1*0", "(11)*0.*", "{ε,0}", "{ε,1}", "1*01.*"})
	case 2, 3:
		return pick(random, []string{"car", "cdr", "car", "cdr", "cadr", "caddr", "caar", "cdar", "cddr", "cadar", "cdadr"})
	default:
		return pathExpression(random, 2) + pick(random, []string{"", ".*"})
	}
}

// pathExpression is a regular expression in the paper's notation.
func pathExpression(random *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(random, []string{"0", "1", "1", "."})
	}
	left, right := pathExpression(random, depth-1), pathExpression(random, random.IntN(depth))
	return pick(random, []string{left + right, "(" + left + "+" + right + ")", "(" + left + ")*" + right})
}
