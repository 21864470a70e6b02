package cohesion

import (
	"fmt"
	"testing"

	"schemeslice/analysis"
)

func TestEachPartGetsItsPrivateCode(t *testing.T) {
	const record = "(define-record-type box (box a b) box? (a cadr.x) (b all))\n"
	for text, want := range map[string]string{
		"(define (f) (cons (- 1) (- 2)))":                      "car:(- 1) cdr:(- 2) ",
		"(define (f) (vector (- 1) (- 2)))":                    "[0]:(- 1) [1]:(- 2) ",
		"(define (f) (make-vector 2 (- 1)))":                   "",
		"(define (f n) (if n (cons (- 1) 2) (vector (- 3))))":  "car:(- 1) cdr:2 [0]:(- 3) ",
		record + "(define (f) (box (cons (- 1) (- 2)) (- 3)))": "|cadr.x|:(cons (- 1) (- 2)) |all|:(- 3) ",
	} {
		program, err := analysis.Analyze(t.Context(), analysis.TextSource("f.scm", text), analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		r, err := Measure(t.Context(), program)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, p := range r.Procedures {
			for _, part := range p.Parts {
				for _, span := range part.Private {
					got += fmt.Sprintf("%s:%s ", part.Criterion, r.textOf(span))
				}
			}
		}
		if got != want {
			t.Errorf("%s:\n got %q\nwant %q", text, got, want)
		}
	}
}
