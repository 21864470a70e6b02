package cli

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const statistics = `(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define (summary l)
  (let ((n (length l)) (spare (reverse l)))
    (list (+ n 1) (* n 2) (car l))))
(define (split n evens odds)
  (if (= n 0) (cons evens odds) (split (- n 1) (cons n evens) (cons (- n) odds))))
(define (diagonal n) (make-point (+ n 3) (+ n 4)))
(define (bounds n) (vector (- n 5) (- n 6)))
(define (twice n) (* 2 n))
(list (summary '(1 2)) (split 3 '() '()) (diagonal 1) (bounds 1))
`

func texts(code []jsonCode) []string { return each(code, func(c jsonCode) string { return c.Text }) }

func TestReportDividesResults(t *testing.T) {
	r := decode[jsonReport](t, statistics, "report", "-")
	got := each(r.Procedures, func(p jsonProcedure) string {
		return fmt.Sprint(p.Name, each(p.Parts, func(part jsonPart) string { return fmt.Sprint(part.Criterion, texts(part.Private)) }))
	})
	want := []string{
		"summary[car[(+ n 1)] cadr[(* n 2)] caddr[(car l)]]",
		"split[car[evens evens (cons n evens)] cdr[odds odds (cons (- n) odds)]]",
		"diagonal[point-x[(+ n 3)] point-y[(+ n 4)]]",
		"bounds[[0][(- n 5)] [1][(- n 6)]]",
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got %q\nwant %q", got, want)
	}
	summary, split := r.Procedures[0], r.Procedures[1]
	if !slices.Contains(texts(summary.Shared), "(length l)") || !strings.Contains(strings.Join(texts(split.Common), ""), "(if (= n 0)") {
		t.Errorf("summary shares %q; split has in common %q", texts(summary.Shared), texts(split.Common))
	}
	if split.Cohesion < 0.4 || split.Cohesion > 0.7 {
		t.Errorf("the cohesion of split is %v", split.Cohesion)
	}
	if unneeded := texts(r.Unneeded); !slices.Contains(unneeded, "(reverse l)") || slices.Contains(unneeded, "(define (twice n) (* 2 n))") {
		t.Errorf("unneeded: %q", unneeded)
	}
	if len(r.UnusedProcedures) != 1 || r.UnusedProcedures[0].Name != "twice" {
		t.Errorf("unused: %+v", r.UnusedProcedures)
	}
}

func TestReportPartsDoNotOverlap(t *testing.T) {
	const input = `(define-record-type tree (make-tree r s) tree? (r root) (s size))
(define (leaf n) (make-tree (cons (+ n 1) (+ n 2)) (vector n n)))`
	r := decode[jsonReport](t, input, "report", "-")
	got := each(r.Procedures[0].Parts, func(part jsonPart) string { return part.Criterion })
	if want := []string{"|root|", "size"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFormatsAgreeOnCohesion(t *testing.T) {
	const input = "(define (step a b) (cons (+ a 1) (* b 2)))\n(step 10 20)" // 20 bytes of 32 are common
	cohesion := decode[jsonReport](t, input, "report", "-").Procedures[0].Cohesion
	if out := succeed(t, input, "report", "-").out; cohesion != 0.63 || !strings.Contains(out, "cohesion 63%") {
		t.Errorf("JSON has %v, and the text is\n%s", cohesion, out)
	}
}

func TestReportAsText(t *testing.T) {
	out := succeed(t, statistics, "report", "-").out
	for _, want := range []string{"<stdin>:2:1: summary has 3 parts", "  private to cadr:\n       4:19  (* n 2)\n", "(if (= n 0) (cons □ □)", "(reverse l)"} {
		if !strings.Contains(out, want) {
			t.Errorf("no %q in\n%s", want, out)
		}
	}
	if out := succeed(t, "", "report", "-").out; !strings.HasPrefix(out, "No procedure has a compound result.") {
		t.Errorf("for an empty file: %s", out)
	}
}
