package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/ir"
)

// This file has the forms of the test libraries. Most are in derived/test.scm.

var rackunitKeywords = splitNames(map[string]*keyword{
	"check-equal? check-eq? check-eqv? check-not-equal? check-not-eq? check-not-eqv? check-= check-within": abortingCheck,
	"check-true check-false check-not-false check-regexp-match fail":                                       abortingCheck,

	"test-equal? test-eq? test-eqv? test-= test-true test-false test-not-false": comparingTest,

	"check check-pred":        derived("check-with", testKeyword),
	"check-exn check-not-exn": derived("check-exn", testKeyword),
	"test-case":               derived("test-case", keyword{body: 2, catches: true, calls: "display"}),
	"test-suite":              {expand: (*expander).testSuite, least: 1, body: 2, catches: true, calls: "display"},
	"test-exn test-not-exn":   derived("test-exn", testKeyword),
	"test-pred test-check":    derived("test-with", testKeyword),
	"run-tests":               derived("run-tests", testKeyword),
	"test-begin":              derived("rackunit-test-begin", keyword{body: 1, catches: true, calls: "display"}),
})

var (
	testKeyword   = keyword{catches: true, calls: "display"}
	comparingTest = derived("test-values", testKeyword)
	abortingCheck = derived("check-values", testKeyword)
)

// testBody expands (%test-body form …), the body of a test-case. A check that
// stands directly in it guards the forms after it, and so need not raise, which
// would keep it for those before it too.
func (x *expander) testBody(f *form) *ir.Node {
	forms := f.Items[1:]
	// The definitions must see one another.
	start := len(forms)
	for start > 0 && !x.needsScan(forms[start-1]) {
		start--
	}
	if start == len(forms) || !x.descend(len(forms)) {
		return x.body(forms)
	}
	defer func() { x.nesting -= len(forms) }()
	return x.bodyBefore(forms[:start], func() *ir.Node {
		nodes := x.expressions(forms[start:])
		var rest *ir.Node
		for _, n := range slices.Backward(nodes) {
			aborts := callsBuiltin(n, "%check") && callsBuiltin(n.Kids[1], "%abort-unless")
			if aborts {
				n.Kids[1] = n.Kids[1].Kids[1]
			}
			switch {
			case rest == nil:
				rest = n
			case aborts:
				rest = x.branch(x.primitive("%stop?", n), rest, nil)
			default:
				rest = x.seq(n, rest)
			}
		}
		return rest
	})
}

func callsBuiltin(n *ir.Node, name string) bool {
	return n.Op == ir.Call && n.Kids[0].Op == ir.Builtin && n.Kids[0].Text == name
}

// testSuite expands (test-suite name form …), a procedure that runs the forms, and
// any suites that they give.
func (x *expander) testSuite(f *form) *ir.Node {
	if slices.ContainsFunc(f.Items, (*form).IsKeyword) {
		return nil
	}
	forms := slices.Clone(f.Items[2:])
	for i, g := range forms {
		if head := x.keywordOf(g); head != "test-case" && !strings.HasPrefix(head, "check") {
			forms[i] = x.compound(f.Kind, []*form{x.coreName("%run-suite"), g}, nil)
		}
	}
	return x.withValue(x.expression(f.Items[1]), func(name *ir.Var) *ir.Node {
		body := x.later(func() *ir.Node { return x.primitive("void", x.expressions(forms)...) })
		return x.branch(x.primitive("%test", x.ref(name)), x.function(x.seq(x.primitive("%check", x.ref(name)), body)), nil)
	})
}

var checkExpectKeywords = splitNames(map[string]*keyword{
	"check-expect check-within check-random check-member-of check-range": deferredTest("test-values"),
	"check-satisfied": deferredTest("check-satisfied"),
	"check-error":     deferredTest("test-error"),
	"test":            {expand: (*expander).runTests, scan: (*expander).scanRunTests, most: 1},
})

// deferredTest is the keyword of a test that runs at (test), or after the rest of its
// module. One that cannot be moved there is left to unknown code, to run when it likes.
func deferredTest(name string) *keyword {
	k := testKeyword
	k.expand = func(x *expander, f *form) *ir.Node {
		test := x.derive(name, f)
		if test == nil {
			return nil
		}
		return x.primitive("%run-later", x.function(x.later(func() *ir.Node { return x.expression(test) })))
	}
	k.scan = func(x *expander, f *form) bool {
		if !x.standsInModule() {
			return false
		}
		moved := x.derive(name, f)
		if moved != nil {
			x.moduleScan.tests = append(x.moduleScan.tests, movedTest{placedForm{x.place, f}, moved})
		}
		return moved != nil
	}
	return &k
}

// A movedTest is a test that waits for its time, with what it stands for.
type movedTest struct {
	placedForm
	meaning *form
}

// standsInModule reports whether the form being scanned is one of a Racket module's own.
func (x *expander) standsInModule() bool {
	return x.moduleScan != nil && x.depth == 0 && x.use == nil && x.definition == ir.NoUnit
}

// queueTests queues the tests that wait.
func (x *expander) queueTests() {
	for _, test := range x.moduleScan.tests {
		x.at(test.place, func() {
			x.scanAsOne(test.form, func() { x.queueExpression(test.meaning) })
		})
	}
	x.moduleScan.tests = nil
}

func (x *expander) scanRunTests(*form) bool {
	if x.standsInModule() {
		x.queueTests()
	}
	return false
}

// runTests expands (test), without which no test reports.
func (x *expander) runTests(*form) *ir.Node { return x.primitive("%check", x.falsehood()) }

// srfi64Keywords also serve the test libraries of Chibi and Chicken, which SRFI 64 is like.
var srfi64Keywords = splitNames(map[string]*keyword{
	"test test-assert test-equal test-eqv test-eq test-approximate test-not": derived("test-64", testKeyword),

	"test-error": derived("test-error-64", testKeyword),
	"test-group": derived("test-group", keyword{body: 2, calls: "display"}),
	"test-skip":  {expand: (*expander).testSkip, least: 1, most: 1},
	"test-begin": derived("test-begin", keyword{calls: "display"}),
	"test-end":   derived("test-end", keyword{calls: "display"}),

	"test-exit": derived("test-exit", keyword{calls: "exit"}),
	"test-passed? test-result-kind test-failure-count test-runner-pass-count test-runner-fail-count": testResults,
	"test-runner-xpass-count test-runner-xfail-count test-runner-skip-count":                         testResults,
})

var testResults = derived("test-results", keyword{})

// testSkip expands SRFI 64's test-skip, after which each test may decide whether
// the next runs. See unlessSkipped.
func (x *expander) testSkip(f *form) *ir.Node {
	x.entangled = true
	return x.primitive("%count-test", x.expression(f.Items[1]))
}

// unlessSkipped expands (%unless-skipped test). Only in a program that has
// test-skip do tests depend on one another.
func (x *expander) unlessSkipped(f *form) *ir.Node {
	if x.symbols["test-skip"] == nil && x.knownSymbols["test-skip"] == nil {
		return x.expression(f.Items[1])
	}
	x.entangled = true
	return x.branch(x.primitive("%count-test", x.falsehood()), x.expression(f.Items[1]), nil)
}
