package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"schemeslice/analysis"
)

// What is asked about is marked as kept.
func TestWhyInWords(t *testing.T) {
	for marked, want := range map[string]string{
		"(define (area r) (* (car r) (cdr r))) (define unit (cons ⟦3⟧ 4)) ‹(+ 1 (area unit))›": "data: 3 is the part that `(area unit)` takes",
		"(define (f x) ‹(* x 2)›) (f ⟦(+ 1 2)⟧)":                                               "caller: (+ 1 2) is passed as `x` to `f`",
		"(define (f x) ‹(* x 2)›) (define (g y) (f y)) (g ⟦(+ 1 2)⟧)":                          "caller: (+ 1 2) is passed as `y` to `g`, which passes it on to `f`",
		"(define (f a b) (* a b)) ‹(f 2 ⟦(+ 1 2)⟧)›":                                           "data: (+ 1 2) is passed as `b` to `f`",
		"(do ((i 0 ⟦(+ i 1)⟧)) ((odd? 1)) ‹(- i)›)":                                            "caller: (+ i 1) is a value that `i` takes in the `do` loop",
		"(define (f) ‹(* 1 2)›) (define (g) (f)) ⟦(g)⟧":                                        "caller: (g) calls `g`, which leads to `f`",
		"(define (f x) (when ⟦(odd? x)⟧ ‹(* 1 2)›)) (f 1)":                                     "test: (odd? x) decides whether this runs",
		"(define (f) ‹(* 1 2)›) (if ⟦(odd? 1)⟧ (f))":                                           "test: (odd? 1) decides whether `f` is called",
		"‹(if ⟦(odd? 1)⟧ 1 2)›":                                                                "test: (odd? 1) decides which value `(if (odd? 1) 1 2)` has",
		"(define (f) (let ((a 1)) (begin (if (odd? a) ⟦(+ 1 2)⟧ 4)))) ‹(- (f))›":               "data: (+ 1 2) is the result of `f`",
		"(define a ⟦(+ 1 2)⟧) (define b a) ‹(- b)›":                                            "data: (+ 1 2) is the value of `a`, and so of `b`",
		"(define n 0) (if (odd? 1) ⟦(set! n 1)⟧) ‹(- n)›":                                      "write: (set! n 1) assigns `n`",
		"(define n 0) (if (odd? 1) (set! n ⟦(+ 1 2)⟧)) ‹(- n)›":                                "write: (+ 1 2) is assigned to `n`",
		"(define n 0) (define (f) (if (odd? 1) (set! n 1))) ⟦(f)⟧ ‹(- n)›":                     "write: (f) calls `f`, which assigns `n`",
		"(define v (vector 1)) (if (odd? 1) ⟦(vector-set! v 0 2)⟧) ‹(vector-ref v 0)›":         "write: (vector-set! v 0 2) writes the slot that this reads",
		"(define p (list 1)) (define (f) ⟦(scan! p)⟧) (define (g) ‹(car p)›)":                  "unknown: (scan! p) may change what this reads: `scan!` is not known",
		"(call/cc (lambda (k) (if (odd? 1) ⟦(k 1)⟧) ‹(- 2)›))":                                 "jump: (k 1) may jump, raise an error or exit, and so decide whether this runs",
		"⟦(let ((a 1)) ‹(- 2)›)⟧":                                                              "syntax: (let ((a 1)) (- 2)) holds `(- 2)`, which is needed",
	} {
		c, slice := pickMarked(t, marked, analysis.Query{})
		steps, err := slice.Why(0, c.Kept[0].Start)
		if err != nil || steps[0].Span != slice.Target.Span || steps[0].Reason != analysis.ReasonTarget {
			t.Fatalf("%s: got %v, %v", marked, steps, err)
		}
		var got []string
		for _, step := range steps[1:] {
			got = append(got, fmt.Sprintf("%s: %s %s", step.Reason, c.Text[step.Start:step.End], step.Sentence))
		}
		if got := strings.Join(got, "; "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", marked, got, want)
		}
	}
}

func TestWhyPrefersDataToAnAssumption(t *testing.T) {
	c, slice := pickMarked(t, "(define a ⟦(+ 1 2)⟧) (define b (* a 2)) (define c (* b 2)) (define p (list c)) (scan! p a) ‹(car p)›", analysis.Query{})
	steps, _ := slice.Why(0, c.Kept[0].Start)
	for _, step := range steps[1:] {
		if step.Reason != analysis.ReasonData {
			t.Errorf("the chain is %v", steps)
		}
	}
}

func TestWhySaysThatAnUnknownFormIsOne(t *testing.T) {
	const text = "(frob (lambda (x) (let ((y (+ x 1))) (define z y) z)) (define w 2))"
	program := analyse(t, "(define-macro (frob . forms) (eval forms)) "+text, analysis.Options{})
	end := len(program.Files()[0].Text())
	target, _ := program.TargetAt(end - len(text)/2)
	steps, err := sliced(t, program, target, "all").Why(0, end-3)
	if err != nil || len(steps) != 1 || !strings.Contains(steps[0].Sentence, "`frob` is not known, so all of this form") {
		t.Errorf("got %v, %v", steps, err)
	}
}

func TestACriterionIsWordedAsItWasWritten(t *testing.T) {
	for marked, want := range map[string]string{
		"(define (f l) (if (null? l) ⟦(cons 1 2)⟧ (f (cdr l)))) ‹(f '())›":                             "needed: the car",
		"(define (f v) (if (vector? v) (f (vector-ref v (read))) 0)) ‹(cons (f ⟦(vector (read))⟧) 1)›": "needed: any slot, to any depth",
	} {
		c, slice := pickMarked(t, marked, analysis.Query{Criterion: parsed(t, "car")})
		if step, _ := slice.DemandAt(0, c.Kept[0].Start); step.Demand != want {
			t.Errorf("%s: got %q, want %q", marked, step.Demand, want)
		}
	}
}
