package specialise_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/project"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/specialise"
)

type specialised struct {
	*flat.Program
	core  *ir.Program
	text  string
	notes []ir.Note
}

func specialiseText(t *testing.T, text string, maxExprs int) (specialised, error) {
	t.Helper()
	core, _, err := project.Read(t.Context(), source.OfText("test.scm", text), project.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	program, notes, err := specialise.Program(t.Context(), core, maxExprs)
	return specialised{program, core, text, notes}, err
}

func mustSpecialise(t *testing.T, text string) specialised {
	t.Helper()
	s, err := specialiseText(t, text, 1_000_000)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// copies lists the operation of each copy of the expressions that are written so.
func (s specialised) copies(written string) (ops []flat.Op) {
	for _, e := range s.Exprs {
		if unit := s.core.Units[e.Unit]; e.Unit != ir.NoUnit && s.text[unit.Start:unit.End] == written {
			ops = append(ops, e.Op)
		}
	}
	return ops
}

func TestBuiltinsBecomeOperations(t *testing.T) {
	s := mustSpecialise(t, "(define p (cons 1 2)) (define (f) 1) (car p) (set-cdr! p 3) (+ 4 5) (append p p) (f) (mystery)")
	for written, want := range map[string]flat.Op{
		"(cons 1 2)": flat.Make, "(car p)": flat.Get, "(set-cdr! p 3)": flat.Put, "(+ 4 5)": flat.Prim,
		"(append p p)": flat.Call, "f": flat.Lambda, "(mystery)": flat.Opaque,
	} {
		if got := s.copies(written); !slices.Equal(got, []flat.Op{want}) {
			t.Errorf("%s became %v, want %v", written, got, want)
		}
	}
}

func TestWhichProceduresAreCopiedForEachCall(t *testing.T) {
	for text, want := range map[string]int{
		"(define (f x) (+ x 77)) (f 1) (f 2)":                                    1,
		"(define (f g) (g 77)) (f -) (f +)":                                      2,
		"(define (f n) (lambda () (set! n 77))) (f 1) (f 2) (f 3)":               3,
		"(define (f g n) (if (= n 0) (g 77) (f g (- n 1)))) (f - 1) (f + 2)":     2,
		"(define (f g) (g 77)) (f -) (f +) (set! f list)":                        1,
		"(define (f g) (g 77" + strings.Repeat(" (g 1)", 400) + ")) (f -) (f +)": 1,
	} {
		// The definition itself may have a copy, for callers outside the file.
		if got := len(mustSpecialise(t, text).copies("77")); got < want || got > want+1 || want == 1 && got != 1 {
			t.Errorf("%.60s: %d copies, want %d", text, got, want)
		}
	}
}

func TestEachCallHasItsOwnModel(t *testing.T) {
	models := func(text string) (count int) {
		for _, f := range mustSpecialise(t, text).Funcs {
			if f.Library {
				count++
			}
		}
		return count
	}
	if one, two := models("(reverse '(1))"), models("(reverse '(1)) (reverse '(2))"); one == 0 || two != 2*one {
		t.Errorf("one call has %d functions of the library, and two have %d", one, two)
	}
}

func TestCopyingStopsAtItsBudget(t *testing.T) {
	// Without one, the copies would have 150,000 expressions.
	text := "(define (f g)" + strings.Repeat(" (g 1)", 50) + ")" + strings.Repeat("(f -)", 1000)
	if s := mustSpecialise(t, text); !s.Limited || len(s.Exprs) > 20_000 {
		t.Errorf("%d expressions; limited: %t", len(s.Exprs), s.Limited)
	}
	if _, err := specialiseText(t, text, 100); !errors.Is(err, specialise.ErrTooLarge) {
		t.Errorf("past the limit of size, the error is %v", err)
	}
}

func TestWhatNoAnalysisReadsLeavesTheProgramEqual(t *testing.T) {
	const text = "(define (f x) (cons (+ x 10) 'a)) (f 1)"
	for edit, want := range map[[2]string]bool{{"10", "12"}: true, {"+", "-"}: true, {"x", "y"}: true, {"'a", "'b"}: false, {"10", "x"}: false} {
		if got := mustSpecialise(t, text).Equal(mustSpecialise(t, strings.ReplaceAll(text, edit[0], edit[1])).Program); got != want {
			t.Errorf("with %s for %s, equal is %t", edit[1], edit[0], got)
		}
	}
}
