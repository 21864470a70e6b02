package analysis_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/markers"
)

func oneCallCases(t *testing.T) (cases []markers.Case) {
	t.Helper()
	paths, err := filepath.Glob("../testdata/cases/one-call*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, markers.Parse(string(text))...)
	}
	return cases
}

func picked(t *testing.T, program *analysis.Program, query analysis.Query) *analysis.Slice {
	t.Helper()
	slice, err := program.Pick(t.Context(), query)
	if err != nil {
		t.Fatal(err)
	}
	return slice
}

// pickMarked answers a query at the target of a text that is marked as a case is.
func pickMarked(t *testing.T, marked string, query analysis.Query) (markers.Case, *analysis.Slice) {
	t.Helper()
	c := markers.Parse("-- text all --\n" + marked)[0]
	return c, pickCase(t, c, query)
}

func pickCase(t *testing.T, c markers.Case, query analysis.Query) *analysis.Slice {
	t.Helper()
	program := analyse(t, c.Text, analysis.Options{})
	var err error
	if query.Target, err = program.TargetAt(c.Target.Start); err != nil {
		t.Fatal(err)
	}
	if query.Criterion.String() == "" {
		query.Criterion = parsed(t, c.Criterion)
	}
	return picked(t, program, query)
}

func checkMarks(t *testing.T, c markers.Case, slice *analysis.Slice) {
	t.Helper()
	for want, spans := range map[bool][]markers.Span{true: c.Dimmed, false: c.Kept} {
		for _, span := range spans {
			if isDimmed(slice, span.Start, span.End) != want {
				t.Errorf("%s should be dimmed: %v, in\n%s", c.Text[span.Start:span.End], want, withHoles(c.Text, slice))
			}
		}
	}
}

func textsOf(text string, spans []analysis.Span) string {
	var texts []string
	for _, span := range spans {
		texts = append(texts, text[span.Start:span.End])
	}
	return strings.Join(texts, " | ")
}

var oneCall = analysis.Query{Scope: analysis.ProcedureScope}

func TestMarkedTextIsDimmedInOneCall(t *testing.T) {
	for _, c := range oneCallCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			slice := pickCase(t, c, oneCall)
			if slice.Scope != analysis.ProcedureScope {
				t.Errorf("the scope is %s", slice.Scope)
			}
			checkMarks(t, c, slice)
		})
	}
}

func TestMethodsAgreeInOneCall(t *testing.T) {
	t.Parallel()
	smaller := 0
	for seed := range uint64(propertySeeds / 3) {
		s := generatedSubject(t, seed)
		for _, tr := range s.randomTrials(seed, 6) {
			query := analysis.Query{Target: tr.target, Criterion: parsed(t, tr.criterion), Scope: analysis.ProcedureScope}
			slice, err := s.program.Pick(t.Context(), query)
			if err != nil {
				continue
			}
			if query.Direct = true; !slices.Equal(slice.Dimmed, picked(t, s.program, query).Dimmed) {
				t.Fatalf("seed %d: the methods differ on %s of %s", seed, tr.criterion, tr.target.Description)
			}
			if slice.Kept < sliced(t, s.program, tr.target, tr.criterion).Kept {
				smaller++
			}
		}
	}
	if smaller < 50 {
		t.Errorf("only %d slices were smaller than the program's", smaller)
	}
}

func TestEnclosingProcedures(t *testing.T) {
	for marked, want := range map[string]string{
		"(define (f x) (define (g y) ‹(+ x y)›) (g 1))":                   "g f",
		"(define (f l) (map (lambda (y) ‹(+ 1 y)›) l))":                   "f",
		"(define (f n) (let loop ((i 0)) (if (< i n) (loop ‹(+ i 1)›))))": "f",
		"(define (f n) (do ((i 0 ‹(+ i 1)›)) ((= i n))))":                 "f",
		"(define (f x) (let ((g (lambda (y) ‹(+ x y)›))) (g 1)))":         "f",
		"(define (f x) (lambda (y) ‹(+ x y)›))":                           "lambda at 1:15 f",
		"(define (f x) (list (lambda (y) ‹(+ x y)›)))":                    "lambda at 1:21 f",
		"(define (f x register) (register (lambda (y) ‹(+ x y)›)))":       "lambda at 1:34 f",
		"(define (f x) (let ((g (lambda () ‹x›))) (lambda () (g))))":      "lambda at 1:24 f",
		"(define (each g) (g 1)) (define (f x) (each (lambda (y) ‹x›)))":  "f",
		"(define f (lambda (x) ‹(+ x 1)›))":                               "f",
		"(define f (case-lambda ((x) (f x 1)) ((x y) ‹(+ x y)›)))":        "f",
		"(define (f x) ‹(+ x 1)›) (set! f car)":                           "f",
		"(define (f x) (define (f y) ‹y›) (f x))":                         "f f at 1:1",
		"(define (f ‹x›) x)":                                              "f",
		"(for-each (lambda (x) ‹(display x)›) '(1))":                      "lambda at 1:11",
		"(let loop ((i 0)) (if (< i 3) (loop ‹(+ i 1)›)))":                "",
		"(define x ‹(+ 1 2)›)":                                            "",
	} {
		c := markers.Parse("-- text all --\n" + marked)[0]
		program := analyse(t, c.Text, analysis.Options{})
		target, _ := program.TargetAt(c.Target.Start)
		var names []string
		for _, enclosure := range program.Enclosing(target) {
			names = append(names, enclosure.Name)
			if slice := picked(t, program, analysis.Query{Target: target, Within: enclosure.Name}); *slice.Procedure != enclosure {
				t.Errorf("%s: within %s the procedure is %v", marked, enclosure.Name, slice.Procedure)
			}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s: got %q, want %q", marked, got, want)
		}
		if scope := pickCase(t, c, oneCall).Scope; (scope == analysis.ProgramScope) != (want == "") {
			t.Errorf("%s: the scope is %s", marked, scope)
		}
	}
}

func TestWithinAnOuterProcedure(t *testing.T) {
	c, slice := pickMarked(t, `(define (report scores title)
  (define scale ⟦(/ 100 (apply max scores))⟧)
  (define (line score) ‹(* score scale)›)
  «(display title)»
  (map line ⟦scores⟧))
«(report '(2 4) "a")»`, analysis.Query{Within: "report"})
	checkMarks(t, c, slice)
}

func TestBadScopesListTheChoices(t *testing.T) {
	offset, text := at("(define (f x) (define (g y) |(+ x y)) (g 1)) (define (h) 1)")
	program := analyse(t, text, analysis.Options{})
	target, _ := program.TargetAt(offset)
	for want, query := range map[string]analysis.Query{
		"program procedure":     {Scope: "call"},
		"backward forward both": {Direction: "up"},
		"g f":                   {Within: "h"},
		"procedure":             {Within: "f", Scope: analysis.ProgramScope},
	} {
		query.Target = target
		_, err := program.Pick(t.Context(), query)
		if fault, ok := errors.AsType[*analysis.ScopeError](err); !ok || strings.Join(fault.Choices, " ") != want {
			t.Errorf("want the choices %s, got %v", want, err)
		}
	}
}

func TestInputs(t *testing.T) {
	for marked, want := range map[string]string{
		"(define (f p q) ‹(+ 1 (caar p))›)":                                           "the caar of `p`",
		"(define (f l n) ‹(+ n (length l))›) (f (list 1) 2)":                          "the length of `l`; the value of `n`",
		"(define k (cons 1 2)) (define (g) (cdr k)) (define (f . r) ‹(pair? (g))›)":   "the cdr of `k`",
		"(define (f a) (define s (* a 2)) (define (g b) ‹(* b s)›) (g 1)) (f 1)":      "the value of `b`; the value of `s`",
		"(define n 0) (define (f x) (set! n 1) ‹(list n)›)":                           "",
		"(define (f l) (if (null? l) 0 ‹(+ (car l) (f (cdr l)))›)) (f (list (list)))": "every element of `l`",
		"(define (f l) ‹(map (lambda (e) (+ (cadr e) (cadddr e))) l)›)":               "the cadr and the cadddr of every element of `l`",
		"(define (f x) (let ((y 1)) ‹(+ y 2)›))":                                      "",
	} {
		_, slice := pickMarked(t, marked, oneCall)
		var got []string
		for _, input := range slice.Inputs() {
			got = append(got, input.Demand)
		}
		if got := strings.Join(got, "; "); !strings.HasSuffix(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", marked, got, want)
		}
	}
}

func TestOrigins(t *testing.T) {
	for marked, want := range map[string]string{
		"(define (f t a b) ‹(if t a b)›) (f (odd? 1) 1 2)":                         "a | b | a | b | 1 | 2",
		"(define (pick t a) (if t (* a 2) 0)) ‹(pick (odd? 3) 4)›":                 "a | (* a 2) | 0 | pick | 4",
		"(define n 0) (define (f) (if (odd? 1) (set! n 7))) (f) ‹(+ n 1)›":         "(define n 0) | (set! n 7) | (+ n 1)",
		"(define p (cons (+ 1 2) 9)) ‹(car p)›":                                    "p | cons | (+ 1 2) | (car p)",
		"(define v (vector 5 6)) (define i (- 1 1)) ‹(vector-ref v i)›":            "(define v (vector 5 6)) | vector-ref | v",
		"(define (f x) (if (odd? x) (exit)) ‹(- x)›) (when (even? 2) (f (abs 8)))": "x | (- x) | (abs 8)",
	} {
		c, slice := pickMarked(t, marked, analysis.Query{})
		if got := textsOf(c.Text, slice.Origins()); got != want {
			t.Errorf("%s: got %q, want %q", marked, got, want)
		}
	}
	c, slice := pickMarked(t, "(define (f t a b) ‹(if t a b)›) (f (odd? 1) 1 2)", oneCall)
	if got := textsOf(c.Text, slice.Origins()); got != "a | b | a | b" {
		t.Errorf("in one call the origins are %q", got)
	}
}

func TestForwardAndBothInOneCall(t *testing.T) {
	const text = `(define (double n) ⟦(* n 2)⟧)
(define (f x y)
  (let* ((early %s) (a ‹(+ x 1)›) (b ⟦(double a)⟧) (c «(* y 3)»))
    (list «(f x y)» b «c»)))
«(display (f 1 2))»`
	c, forward := pickMarked(t, strings.Replace(text, "%s", "«(- x)»", 1), analysis.Query{Scope: analysis.ProcedureScope, Direction: analysis.Forward})
	checkMarks(t, c, forward)
	c, both := pickMarked(t, `(define (f x y) (let* ((z ⟦(- x)⟧) (a ‹(+ z 1)›) (c «(* y 3)»)) (list ⟦(- a)⟧ «c»))) «(f 1 2)»`,
		analysis.Query{Scope: analysis.ProcedureScope, Direction: analysis.Both})
	checkMarks(t, c, both)
	if got := textsOf(c.Text, both.Affected()); !strings.Contains(got, "(- a)") || strings.Contains(got, "(- x)") {
		t.Errorf("what is affected is %q", got)
	}
}

func TestAnExportKeepsTheProgramsScope(t *testing.T) {
	const marked = "(define (f x y) ‹(+ x 1)›) (f (* 2 3) (* 4 5))"
	_, narrow := pickMarked(t, marked, oneCall)
	_, wide := pickMarked(t, marked, analysis.Query{})
	got, err := narrow.Export(t.Context())
	if want, _ := wide.Export(t.Context()); err != nil || got != want || !strings.Contains(got, "(* 2 3)") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestHolders(t *testing.T) {
	_, slice := pickMarked(t, `(define n 0) (define (f x) ‹(+ x n)›) (set! n (* 2 (+ 3 (- 4 5)))) (f 1)`, analysis.Query{})
	holders := slice.Holders(t.Context())
	if len(holders) != 2 || holders[0].Reason != analysis.ReasonWrite || holders[1] != (analysis.Holder{Reason: analysis.ReasonCaller, Expressions: 3}) {
		t.Errorf("got %v", holders)
	}
}

func TestAKeyInOneCall(t *testing.T) {
	c, slice := pickMarked(t, "(define (f w h) ‹(list 'width (* w 8) 'height (* h 3))›) (f 1 2)",
		analysis.Query{Scope: analysis.ProcedureScope, Criterion: parsed(t, "[width]")})
	if got := textsOf(c.Text, slice.Faded); got != "h | (* h 3) | (f 1 2)" {
		t.Errorf("%q is dimmed", got)
	}
	if got := strings.Join(slice.KeysAt(0, slice.Target.Start), " "); got != "width height" {
		t.Errorf("the keys are %q", got)
	}
}
