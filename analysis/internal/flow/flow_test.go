package flow_test

import (
	"strings"
	"testing"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/project"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/specialise"
	"schemeslice/analysis/internal/testkit/markers"
)

// analyse gives the facts of a text, and the copies of the expression in ‹…›.
func analyse(t *testing.T, marked string) (*flow.Facts, []flat.ExprID) {
	t.Helper()
	c := markers.Parse("-- case all --\n" + marked)[0]
	core, _, err := project.Read(t.Context(), source.OfText("test.scm", c.Text), project.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	program, _, err := specialise.Program(t.Context(), core, 100_000)
	if err != nil {
		t.Fatal(err)
	}
	facts, err := flow.Analyse(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	var copies []flat.ExprID
	for id, e := range program.Exprs {
		if e.Unit != ir.NoUnit && int(core.Units[e.Unit].Start) == strings.Index(marked, "‹") {
			copies = append(copies, flat.ExprID(id))
		}
	}
	if len(copies) == 0 {
		t.Fatalf("nothing is marked in %s", marked)
	}
	return facts, copies
}

func TestKindsOfValues(t *testing.T) {
	for marked, want := range map[string]ir.Types{
		"‹(car (cons 1 #t))›":                                                   ir.Number,
		"‹(if (read) 'a '())›":                                                  ir.Symbol | ir.Null,
		"(define p (cons 1 2)) (set-car! p #t) ‹(car p)›":                       ir.Number | ir.Boolean,
		"(define p (cons 1 2)) (set-cdr! p #t) ‹(car p)›":                       ir.Number,
		"(define (f x n) (if (> n 0) x (f x 1))) (f 1 0) (set! f f) ‹(f #t 0)›": ir.Number | ir.Boolean,
		"(define (call f) (f)) (call newline) ‹(call vector)›":                  ir.VectorType,
		"‹(call/cc (lambda (k) (k #t) 1))›":                                     ir.Number | ir.Boolean,
		"(define v (vector 1 #t)) ‹(vector-ref v 1)›":                           ir.Boolean,
		"(define p (cons 1 2)) (mystery! p) ‹(car p)›":                          ir.Anything,
		"(call-with-values (lambda () (values 1 #t)) (lambda (a b) ‹b›))":       ir.Boolean,
	} {
		facts, copies := analyse(t, marked)
		var got ir.Types
		for _, id := range copies {
			got |= facts.Kinds(facts.Values(id))
		}
		if got != want {
			t.Errorf("%s is %v, want %v", marked, got, want)
		}
	}
}

func TestCalleesGoByArity(t *testing.T) {
	for marked, want := range map[string]int{
		"(define f (if (read) (lambda (a) 1) (lambda (b) 2))) ‹(f 0)›":   2,
		"(define f (if (read) (lambda (a) 1) (lambda (b c) 2))) ‹(f 0)›": 1,
		"(define p (cons (lambda () 1) (lambda () 2))) ‹((cdr p))›":      1,
	} {
		if facts, copies := analyse(t, marked); len(facts.Callees.Of(copies[0])) != want {
			t.Errorf("%s has the callees %v", marked, facts.Callees.Of(copies[0]))
		}
	}
}

func TestTraits(t *testing.T) {
	for _, c := range []struct {
		trait         flow.Traits
		with, without string
	}{
		{flow.Unknown, "(define f (mystery)) ‹(f)›", "(define (f) 1) ‹(f)›"},
		{flow.Jumps, "(define (f) (exit)) ‹(f)› 1", "(define (f) 1) ‹(f)› 1"},
		{flow.Fails, "(guard (e (#t 0)) ‹(car (read))›)", "(guard (e (#t 0)) ‹(car (cons 1 2))›)"},
		{flow.Fails, "(guard (e (#t 0)) ‹(car (read))›)", "‹(car (read))›"},
		{flow.Effectful, "(define p (list 1)) (begin ‹(mystery p)› p)", "(define p (list 1)) (cons ‹(mystery p)› p)"},
		{flow.Statement, "(define (f) ‹(+ 1 2)› 3) (f)", "(define (f) 3 ‹(+ 1 2)›) (f)"},
	} {
		for marked, want := range map[string]bool{c.with: true, c.without: false} {
			if facts, copies := analyse(t, marked); facts.Is(copies[0], c.trait) != want {
				t.Errorf("%s has the traits %b, and %b should be %t", marked, facts.Traits[copies[0]], c.trait, want)
			}
		}
	}
}

func TestEscapes(t *testing.T) {
	for marked, want := range map[string]flow.Escape{
		"(car ‹(cons 1 2)›)":                                              0,
		"(define p ‹(cons 1 2)›) (mystery p)":                             flow.Given,
		"(define p ‹(cons 1 2)›) (define q (list p)) (mystery q)":         flow.Buried,
		"(define-library (l) (export p) (begin (define p ‹(cons 1 2)›)))": flow.Exported,
	} {
		facts, copies := analyse(t, marked)
		if object, _ := facts.Allocated(copies[0]); facts.Objects[object].Escape != want {
			t.Errorf("%s escapes as %b, want %b", marked, facts.Objects[object].Escape, want)
		}
	}
}
