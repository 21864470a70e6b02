package analysis_test

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
)

// at is the offset of the | in a text, and the text without it.
func at(marked string) (offset int, text string) {
	return strings.Index(marked, "|"), strings.Replace(marked, "|", "", 1)
}

func TestFigureOne(t *testing.T) {
	const program = `(define (linecharcount str lc cc)
  (if (null? str)
      (return (cons lc cc))
      (if (eq? (car str) #\newline)
          (return (linecharcount (cdr str) (+ lc 1) (+ cc 1)))
          (return (linecharcount (cdr str) lc (+ cc 1))))))
(define (main) (return (linecharcount (read) 0 0)))`
	figures := map[string]*strings.Replacer{
		"{ε,0}": strings.NewReplacer("(+ cc 1)", "□", "lc cc", "lc □", "0 0", "0 □"),
		"{ε,1}": strings.NewReplacer("(+ lc 1)", "□", " lc ", " □ ", "0 0", "□ 0"),
	}
	analysed := analyse(t, program, analysis.Options{Approximate: true})
	for criterion, dim := range figures {
		if got := withHoles(program, sliced(t, analysed, analysed.DefaultTarget(), criterion)); got != dim.Replace(program) {
			t.Errorf("%s gives\n%s", criterion, got)
		}
	}
}

func TestFirstFourPositionsAreExact(t *testing.T) {
	for _, walker := range []string{
		"(define (f l) (if (null? l) l (cons (* (car l) (car l)) (f (cdr l)))))",
		"(define (f l) (map - l))",
		"(define (f l) (map - (append (list-copy l) '())))",
	} {
		text := walker + "\n(f (list 1 2 3 4 5 6))"
		program := analyse(t, text, analysis.Options{})
		for criterion, want := range map[string]string{
			"car": "1 □ □ □ □ □", "cadr": "□ 2 □ □ □ □", "caddr": "□ □ 3 □ □ □", "cadddr": "□ □ □ 4 □ □",
		} {
			if got := withHoles(text, sliced(t, program, program.DefaultTarget(), criterion)); !strings.Contains(got, want) {
				t.Errorf("%s gives\n%s", criterion, got)
			}
		}
	}
}

func TestTargetAt(t *testing.T) {
	for marked, want := range map[string]string{
		"(define (f x) |(+ x 1))":                 "(+ x 1)",
		"(define (f x) (+ |x 1))":                 "x",
		"(define (f x) (|+ x 1))":                 "(+ x 1)",
		"(define (f x) (|f (+ x 1)))":             "(f (+ x 1))",
		"(define (f g) (|g 1))":                   "g",
		"(define |(f x) x)":                       "the result of f",
		"(define (|f x) x)":                       "the result of f",
		"(|define (f x) x)":                       "the result of f",
		"(define (f |x) x)":                       "x",
		"(define |total (+ 1 2))":                 "total",
		"(let (|(a 1)) a)":                        "a",
		"(let |loop ((i 0)) (loop i))":            "the result of loop",
		"(list '(a |b))":                          "b",
		"(unknown (+ |1 2))":                      "(unknown (+ 1 2))",
		"(cons 1 2)|":                             "(cons 1 2)",
		"(cond (|else 1))":                        "(cond (else 1))",
		"(define x 1) (|define x (cons 1 2))":     "(define x (cons 1 2))",
		"(import (scheme |base))":                 "test.scm:1:17: there is no expression here to slice on",
		"; only a |comment\n":                     "test.scm:1:10: there is no expression here to slice on",
		"(define-syntax |m (syntax-rules ())) 42": "test.scm:1:16: there is no expression here to slice on",
	} {
		offset, text := at(marked)
		target, err := analyse(t, text, analysis.Options{}).TargetAt(offset)
		got := target.Description
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", marked, got, want)
		}
	}
}

func TestDefaultTarget(t *testing.T) {
	for text, want := range map[string]string{
		"(define (main) 1) (+ 1 2) (define x 3)":           "(+ 1 2)",
		"(require 'sort) (define (main) 1) (define (f) 2)": "the result of main",
		"(define (f) 1)": "everything that the file offers",
		"(define-library (a) (export f) (begin (define f 1)))": "everything that the file offers",
		"": "everything that the file offers",
	} {
		if got := analyse(t, text, analysis.Options{}).DefaultTarget().Description; got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestLibraryKeepsWhatItOffers(t *testing.T) {
	const text = `(define-library (stack)
  (export push! top)
  (import (scheme base))
  (begin
    (define pushes 0)
    (define (push! s x) (set! pushes (+ pushes 1)) (set-car! s (cons x (car s))) #t)
    (define (top s) (caar s))))`
	program := analyse(t, text, analysis.Options{})
	want := strings.NewReplacer("(define pushes 0)", "□", "(set! pushes (+ pushes 1))", "□").Replace(text)
	if got := withHoles(text, sliced(t, program, program.DefaultTarget(), "all")); got != want {
		t.Errorf("got\n%s", got)
	}
	if got := withHoles(text, sliced(t, program, program.DefaultTarget(), "car")); !strings.Contains(got, "(caar s)") {
		t.Errorf("a criterion should apply to the procedures' results, but gives\n%s", got)
	}
	top, err := program.TargetFunction("top")
	if err != nil {
		t.Fatal(err)
	}
	// The two procedures' arguments may be one stack.
	if got := withHoles(text, sliced(t, program, top, "all")); !strings.Contains(got, "(set-car! s (cons x ") {
		t.Errorf("got\n%s", got)
	}
}

func TestUnknownNames(t *testing.T) {
	for _, c := range []struct {
		text, want, note string
		worst            bool
	}{
		{text: "(define a (mystery 1)) (+ 1 2)", want: "□ (+ 1 2)", note: "mystery"},
		{text: "(define a (mystery 1)) (+ 1 2)", want: "(define a (mystery 1)) (+ 1 2)", note: "mystery", worst: true},
		{text: "(define p (list 1)) (define a (poke! p)) (car p)", note: "poke!"},
		{text: "(define p (list 1)) (define (f) (poke p)) (f) (car p)", note: "poke"},
		{text: "(define n 0) (define (f) (set! n 1)) (define a (run f)) n", note: "run"},
		{text: "(define n 0) (define (f) (set! n 1)) (define g (wrap f)) (define a (g)) n", note: "wrap"},
		{text: "(define n 0) (define a (with-lock (set! n 1))) n", note: "with-lock"},
		{text: "(define n (+ 1 2)) (eval (read) (interaction-environment))", note: "eval"},
		{text: "(define (f k x) (if (< x 0) (k 0)) (sqrt x))", note: "outside the file"},
		{text: "(define x 1) (car x 2)", note: "car is not known to take 2"},
	} {
		program := analyse(t, c.text, analysis.Options{WorstCase: c.worst})
		slice := sliced(t, program, program.DefaultTarget(), "all")
		if got := withHoles(c.text, slice); c.want != "" && got != c.want || c.want == "" && slices.ContainsFunc(slice.Dimmed, isCode) {
			t.Errorf("%s gives %s", c.text, got)
		}
		if !slices.ContainsFunc(slice.Notes, func(n analysis.Note) bool { return strings.Contains(n.Message, c.note) }) {
			t.Errorf("%s has the notes %v", c.text, slice.Notes)
		}
	}
}

func isCode(r analysis.Region) bool { return r.Kind != analysis.Name }

func TestHalfTypedFormLeavesTheRestSliceable(t *testing.T) {
	const text = "(define (f x) (cons x 2))\n(car (f 1))\n(define (g y) (+ y\n"
	program, err := analysis.Analyze(t.Context(), analysis.TextSource("test.scm", text), analysis.Options{})
	if err != nil || len(program.Errors()) != 1 {
		t.Fatalf("%v, %v", err, program.Errors())
	}
	if got := withHoles(text, sliced(t, program, program.DefaultTarget(), "all")); !strings.HasPrefix(got, "(define (f x) (cons x □))\n(car (f 1))") {
		t.Errorf("got %s", got)
	}
}

func TestCriteriaAreThoseTheValueCanHave(t *testing.T) {
	for text, want := range map[string]string{
		"(+ 1 2)":    "all",
		"(cons 1 2)": "all car cdr root",
		"(list 1 2)": "all car cdr cadr spine root",
		"(define-record-type p (mk x y) p? (x px) (y py)) (mk 1 (cons 2 3))": "all px py py.car py.cdr root",
		"(vector 1 2)":                 "all [*] [0] [1] root",
		"(list (cons 1 2) (cons 3 4))": "all car cdr caar cdar cadr each.car each.cdr spine root",
	} {
		program := analyse(t, text, analysis.Options{})
		if got := strings.Join(program.Criteria(program.DefaultTarget()), " "); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestUnknownAccessorIsABadCriterion(t *testing.T) {
	program := analyse(t, "(cons 1 2)", analysis.Options{})
	_, err := program.Slice(t.Context(), program.DefaultTarget(), parsed(t, "car.point-x"))
	if fault, ok := errors.AsType[*analysis.CriterionError](err); !ok || fault.Column != 5 {
		t.Errorf("got %v", err)
	}
}

func TestDemandInWords(t *testing.T) {
	const record = "(define-record-type p (mk x y) p? (x px) (y py)) "
	for marked, want := range map[string]string{
		"(car (cons 1 |2))":                            "not needed",
		"(+ |1 2)":                                     "needed: its value",
		"(car |(cons 1 2))":                            "needed: the car",
		"(length |(list 1 2))":                         "needed: only its length",
		"(apply + (map car |(list (cons 1 2))))":       "needed: the car of every element",
		"(apply + (map length |(list (list 1))))":      "needed: the length of every element",
		"(pair? |(cons 1 2))":                          "needed: only which value it is, and none of its parts",
		"(equal? |(cons 1 2) 3)":                       "needed: the whole value",
		"(let ((|l (list 1 2))) (+ (car l) (cadr l)))": "needed: the car and the cadr",
		"(vector-ref |(vector 1 2) 1)":                 "needed: slot 1",
		record + "(car (px |(mk (list 1) 2)))":         "needed: the car of the px",
		"(define n 0) |(set! n 1) n":                   "needed: its effect",
		"(define n 0) (define (f) (set! n 1)) |(f) n":  "needed: only to be run",
	} {
		offset, text := at(marked)
		program := analyse(t, text, analysis.Options{})
		if step, _ := sliced(t, program, program.DefaultTarget(), "all").DemandAt(0, offset); step.Demand != want {
			t.Errorf("%s: got %q, want %q", marked, step.Demand, want)
		}
	}
}

func TestAutomatonIsThePapers(t *testing.T) {
	offset, text := at(`(cons 1 (cons |"a\\b" 3))`)
	program := analyse(t, text, analysis.Options{})
	got, err := program.Automaton(program.DefaultTarget(), offset)
	for _, want := range []string{`q0 -> q1 [label="cdr"]`, `q1 -> q2 [label="car"]`, "q2 [shape=doublecircle]", `label="\"a\\\\b\", in`} {
		if err != nil || !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s%v", want, got, err)
		}
	}
}

func TestExportKeepsLayoutAndComments(t *testing.T) {
	const text = `; Two halves.
(define (step a b) (cons (+ a 1) (* b 2)))

(define (unused) 0)

(define (run n)
  (display n) ; trace
  (newline)
  (let ((spare (unused))
        (x (car (step n 2))))
    (list (+ x (cdr (step 3 4))) spare)))
(run 1)
`
	const want = `; Two halves.
(define (step a b) (cons (+ a 1) (* b 2)))

(define (run n)
  ; trace
  (let ((x (car (step n 2))))
    (list (+ x (cdr (step 3 4))) #f)))
(run 1)
`
	program := analyse(t, text, analysis.Options{})
	if got, err := sliced(t, program, program.DefaultTarget(), "car").Export(t.Context()); err != nil || got != want {
		t.Errorf("got\n%s%v", got, err)
	}
}

func TestSliceCrossesFiles(t *testing.T) {
	files := map[string]string{
		"lib/pairs.sld": "(define-library (pairs) (export both) (begin (define (both a b) (cons (+ a 1) (+ b 2)))))",
	}
	const text = "(import (pairs) (missing)) (car (both 1 2))"
	program := analyse(t, text, analysis.Options{LoadPath: []string{"lib"}, ReadFile: func(path string) (*analysis.Source, error) {
		if files[path] == "" {
			return nil, fs.ErrNotExist
		}
		return analysis.TextSource(path, files[path]), nil
	}})
	slice := sliced(t, program, program.DefaultTarget(), "all")
	var got []string
	for _, region := range slice.Dimmed {
		got = append(got, program.Files()[region.File].Text()[region.Start:region.End])
	}
	if !slices.Equal(got, []string{"2", "b", "(+ b 2)"}) || len(slice.Notes) != 1 || !strings.Contains(slice.Notes[0].Message, "missing") {
		t.Errorf("dimmed %q with the notes %v", got, slice.Notes)
	}
}

func TestEvalInAnImportedFileReachesOnlyQuotedNames(t *testing.T) {
	const text = `(load "run.scm") (define named 1) (define other 2) (run 'named)`
	for worst, want := range map[bool]string{false: strings.Replace(text, "(define other 2)", "□", 1), true: text} {
		program := analyse(t, text, analysis.Options{WorstCase: worst, ReadFile: func(path string) (*analysis.Source, error) {
			return analysis.TextSource(path, "(define (run code) (eval code (interaction-environment)))"), nil
		}})
		if got := withHoles(text, sliced(t, program, program.DefaultTarget(), "all")); got != want {
			t.Errorf("worst case %v: got %s", worst, got)
		}
	}
}

func TestCancelledAnalysisStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := analysis.Analyze(ctx, analysis.TextSource("test.scm", "(car (list 1))"), analysis.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
