package analysis_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/generate"
)

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i+1, i)
	}
	return text.String()
}

// In each program the 0 is the car of the result, and the 9 is not needed.
func TestLargeProgramsStillSlice(t *testing.T) {
	for name, text := range map[string]string{
		"long list":      "(list 0 " + strings.Repeat("1 ", 100_000) + "9)",
		"long rest list": "(define (f . items) items) (f 0 " + strings.Repeat("1 ", 100_000) + "9)",
		"deep nesting":   strings.Repeat("(car (list ", 900) + "(cons 0 9)" + strings.Repeat("))", 900),
		"deep calls":     "(define (f0 x) x)" + numbered("(define (f%d x) (f%d x))", 20_000) + "(f20000 (cons 0 9))",
		"long let*":      "(let* ((a0 (cons 0 9))" + numbered("(a%d a%d)", 20_000) + ") a20000)",
		"combinators": "(define (twice f) (lambda (x) (f (f x)))) (define (g0 f) (twice f))" +
			numbered("(define (g%[1]d f) (g%[2]d (g%[2]d f)))", 60) + "(cons ((g60 -) 0) 9)",
	} {
		program := analyse(t, text, analysis.Options{})
		slice := sliced(t, program, program.DefaultTarget(), "car")
		zero, nine := strings.LastIndex(text, " 0")+1, strings.LastIndex(text, " 9)")+1
		if isDimmed(slice, zero, zero+1) || !isDimmed(slice, nine, nine+1) {
			t.Errorf("%s: the 0 is dimmed or the 9 is kept", name)
		}
	}
}

func TestLongCriterionOnALargeProgramIsCoarser(t *testing.T) {
	text := "(define (f0 x) x)" + numbered("(define (f%d x) (f%d x))", 20_000) + "(f20000 (cons 9 (make-list 5000 0)))"
	program := analyse(t, text, analysis.Options{})
	slice := sliced(t, program, program.DefaultTarget(), "ca"+strings.Repeat("d", 3000)+"r")
	if got := withHoles(text, slice); !strings.HasSuffix(got, "(cons □ (make-list 5000 0)))") || len(slice.Notes) != 1 {
		t.Errorf("got %s with the notes %v", got[len(got)-40:], slice.Notes)
	}
}

func TestProgramsPastTheLimitsAreRefused(t *testing.T) {
	for text, cause := range map[string]string{
		strings.Repeat("1 ", 2_000_001):                "more than 2000000 lists and atoms",
		strings.Repeat("(or 1 2 3 4 5 6 7 8)", 53_000): "more than 1800000 expressions",
		strings.Repeat("(sort '() <)", 75_000):         "more than 1800000 expressions",
	} {
		_, err := analysis.Analyze(t.Context(), analysis.TextSource("test.scm", text), analysis.Options{})
		if fault, ok := errors.AsType[*analysis.Error](err); !ok || !strings.Contains(fault.Cause, cause) {
			t.Errorf("got %v, want %s", err, cause)
		}
	}
}

func TestSizeAloneCostsNoPrecision(t *testing.T) {
	for _, shape := range []generate.Shape{generate.HigherOrder, generate.Mixed} {
		program := analyse(t, generate.Large(shape, 15_000), analysis.Options{})
		for _, note := range sliced(t, program, program.DefaultTarget(), "car").Notes {
			if strings.Contains(note.Message, "where values flow") || strings.Contains(note.Message, "where data is built") {
				t.Errorf("%s: %s", shape, note.Message)
			}
		}
	}
}
