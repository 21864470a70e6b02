package oracle

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/testkit/generate"
	"schemeslice/analysis/internal/testkit/markers"
)

func start(t *testing.T, system System) *Scheme {
	t.Helper()
	scheme, err := New(system, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(scheme.Close)
	return scheme
}

func parse(t *testing.T, text string) *criterion.Criterion {
	t.Helper()
	parsed, err := criterion.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func verdict(err error) string {
	if _, ok := errors.AsType[*UnsoundError](err); ok {
		return "unsound"
	}
	if errors.Is(err, ErrNoPromise) {
		return "void"
	}
	if err != nil {
		return err.Error()
	}
	return "sound"
}

func TestVerdicts(t *testing.T) {
	text, err := os.ReadFile("testdata/verdicts.txt")
	if err != nil {
		t.Fatal(err)
	}
	guile := start(t, Guile)
	for _, c := range markers.Parse(string(text)) {
		t.Run(c.Name, func(t *testing.T) {
			question := Question{Text: c.Text, Target: Target{Span: Span(c.Target)}, Criterion: parse(t, c.Criterion)}
			if strings.HasSuffix(c.Name, "-result") {
				question.Target.Kind = Result
			} else if !strings.HasPrefix(c.Text[c.Target.Start:], "(") {
				question.Target.Kind = Name
			}
			var dimmed []Region
			for _, span := range c.Dimmed {
				dimmed = append(dimmed, Region{Span: Span(span), Definition: strings.HasPrefix(c.Text[span.Start:], "(define")})
			}
			taken, err := guile.Check(question, dimmed)
			want, _, _ := strings.Cut(c.Name, "-")
			if verdict(err) != want || want == "sound" && taken == 0 {
				t.Errorf("got %d values and %v", taken, err)
			}
		})
	}
}

func TestPlainRunsAreCompared(t *testing.T) {
	const program = `(define (f x) (display x) (cons x 2)) (f 1)`
	for _, system := range []System{Guile, Chez} {
		scheme := start(t, system)
		for _, c := range []struct{ criterion, exported, want string }{
			{"car", "(cons 1 #f)", "sound"},
			{"cdr", "(cons 1 #f)", "unsound"},
			{"car", "(f 1)", "unsound"},
			{"car", "(let loop () (loop))", "unsound"},
			{"output", "(display 1)", "sound"},
			{"output", "(display 1) (car '())", "unsound"},
			{"output", "(cons 1 2)", "unsound"},
		} {
			if err := scheme.CheckPlain(program, c.exported, parse(t, c.criterion)); verdict(err) != c.want {
				t.Errorf("%s, %v: got %v", system[0], c, err)
			}
		}
	}
}

func TestAssignedPrimitiveDoesNotLast(t *testing.T) {
	guile := start(t, Guile)
	if err := guile.CheckPlain("(set! list-tail list) (list-tail 1 2)", "'(1 2)", parse(t, "all")); err != nil {
		t.Error(err)
	}
	if err := guile.CheckPlain("(list-tail '(1 2) 1)", "'(2)", parse(t, "all")); err != nil {
		t.Error(err)
	}
}

// Generated programs must run under both systems, and the machinery for holes
// must change nothing in a program that has none.
func TestThreeWaysOfRunningAgree(t *testing.T) {
	const seeds = 50
	guile, chez := start(t, Guile), start(t, Chez)
	for seed := range uint64(seeds) {
		for _, text := range []string{generate.FirstOrder(seed), generate.Whole(seed)} {
			var printed [3][]string
			for i, way := range []struct {
				scheme *Scheme
				mode   string
			}{{guile, "plain"}, {guile, "holes"}, {chez, "plain"}} {
				result, err := way.scheme.original(request{mode: way.mode, text: printingAtoms(text), fuel: programFuel})
				if err != nil {
					t.Errorf("seed %d, %s, %s: %v\n%s", seed, way.scheme.system[0], way.mode, err, text)
				}
				printed[i] = result.values
			}
			if !reflect.DeepEqual(printed[0], printed[1]) || !reflect.DeepEqual(printed[0], printed[2]) {
				t.Errorf("seed %d prints %q\n%s", seed, printed, text)
			}
		}
	}
}

// printingAtoms prints the numbers near the root of the last line's value.
func printingAtoms(text string) string {
	last := strings.LastIndex(strings.TrimSpace(text), "\n")
	return text[:last] + `
(let show ((value ` + text[last:] + `) (depth 6))
  (cond ((number? value) (display value))
        ((and (pair? value) (> depth 0)) (show (car value) (- depth 1)) (show (cdr value) (- depth 1)))))`
}

func TestLargeProgramsRun(t *testing.T) {
	const lines = 300
	for _, system := range []System{Guile, Chez} {
		scheme := start(t, system)
		for _, shape := range generate.Shapes() {
			text := generate.Large(shape, lines)
			result, err := scheme.original(request{mode: "plain", text: text, criterion: parse(t, "root"), fuel: programFuel})
			if err != nil || !reflect.DeepEqual(result.values, []string{"<pair>"}) {
				t.Errorf("%s under %s: %v, %v", shape, system[0], result.values, err)
			}
			if got := strings.Count(text, "\n"); got < lines*8/10 || got > lines*12/10 {
				t.Errorf("%s has %d lines", shape, got)
			}
		}
	}
}
