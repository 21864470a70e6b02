package expand_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
	"schemeslice/analysis/internal/syntax"
)

// numbered repeats a format, whose %[1]d counts from 0.
func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+" ", i)
	}
	return text.String()
}

func nested(open, middle string, depth int) string {
	return strings.Repeat(open, depth) + middle + strings.Repeat(")", depth*(strings.Count(open, "(")-strings.Count(open, ")")))
}

func hasNote(p *ir.Program, words string) bool {
	return slices.ContainsFunc(p.Notes, func(n ir.Note) bool { return strings.Contains(n.Message, words) })
}

func TestPastALimitAFormIsOpaque(t *testing.T) {
	const macro, deep = "past the limit", "nested too deeply"
	for name, c := range map[string]struct{ text, note string }{
		"loops":              {"(define-syntax-rule (m) (m)) (m)", macro},
		"doubles its list":   {"(define-syntax-rule (m a ...) (m a ... a ...)) (m 1)", macro},
		"nests":              {"(define-syntax-rule (m) (list (m))) (m)", macro},
		"branches":           {"(define-syntax-rule (m) (list (m) (m))) (m)", macro},
		"nests bodies":       {"(define-syntax-rule (m) (let () (define a 1) (begin (begin (m))))) (m)", macro},
		"defines macros":     {"(define-syntax-rule (m) (begin (define-syntax-rule (n) (m)) (n))) (m)", macro},
		"in a definition":    {"(define-syntax-rule (l) (l)) (define-syntax-rule (m a) (define a (l))) (m b) b", macro},
		"copies its operand": {"(define-syntax-rule (m a) (cons a a)) " + nested("(m ", "(eval 1)", 60), macro},
		"is used often":      {"(define-syntax-rule (m) (m)) " + strings.Repeat("(m) ", 5000), macro},
		"long cond":          {"(cond " + numbered("(%d 1)", 100000) + ")", deep},
		"long or":            {"(or " + numbered("%d", 100000) + ")", deep},
		"nested conds":       {nested("(cond "+numbered("(%d)", 100)+" (else ", "1", 500), deep},
	} {
		t.Run(name, func(t *testing.T) {
			p := expandText(t, c.text+" (car 7)")
			if !hasNote(p, c.note) {
				t.Errorf("no note says %q", c.note)
			}
			if last := new(ir.Printer).Print(p.Forms[len(p.Forms)-1]); last != "(#car 7)" {
				t.Errorf("the next form became %s", last)
			}
		})
	}
}

func TestLargeProgramsPassNoLimit(t *testing.T) {
	const recursive = "(define-syntax m (syntax-rules () ((_) '()) ((_ a b ...) (cons a (m b ...))))) "
	for name, text := range map[string]string{
		"call":            "(list " + numbered("%d", 100000) + ")",
		"constant":        "'(" + numbered("%d", 100000) + ")",
		"splices":         "`(" + numbered(",%[1]d ,@'(%[1]d)", 20000) + ")",
		"body":            "(let () " + numbered("(define (f%[1]d) (f%[1]d))", 10000) + " 1)",
		"let*":            "(let* ((a 0) " + numbered("(a (+ a %d))", 10000) + ") a)",
		"cond":            "(cond " + numbered("(%d 1)", 4000) + ")",
		"deep":            nested("(car ", "1", 1900),
		"recursive macro": recursive + "(m " + numbered("%d", 400) + ")",
		"many uses":       recursive + numbered("(m 1 2 3 %d)", 20000),
		"large operand":   "(define-syntax-rule (m a ...) (begin a ...)) (m " + numbered("(define a%[1]d (+ %[1]d 1))", 30000) + ")",
	} {
		t.Run(name, func(t *testing.T) {
			if p := expandText(t, text); len(p.Notes)+len(p.Errors) > 0 {
				t.Errorf("notes %.1v, errors %.1v", p.Notes, p.Errors)
			}
		})
	}
}

func TestLargeConstantIsOneNode(t *testing.T) {
	p := expandText(t, "'("+numbered("%d", 600)+")")
	if n := p.Forms[0]; n.Op != ir.Const || n.Type != ir.Tree || len(p.Units) != 2 {
		t.Errorf("got operation %d, type %d and %d units", n.Op, n.Type, len(p.Units)-1)
	}
}

func TestIncludesThatDoubleAreCutShort(t *testing.T) {
	var files []file
	for i := range 40 {
		files = append(files, file{fmt.Sprintf("/%d.scm", i), fmt.Sprintf(`(include "%[1]d.scm" "%[1]d.scm") '(%s)`, i+1, numbered("%d", 600))})
	}
	files = append(files, file{"/40.scm", "1"})
	if p := expandFiles(t, expand.Config{}, files...); !hasNote(p, "was not read") {
		t.Error("no note tells of the includes that were left out")
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	lookups := 0
	known := func(string) bool {
		lookups++
		cancel()
		return true
	}
	const names = 50000
	file := syntax.Read("(list "+numbered("name%d", names)+")", syntax.Options{})
	if p, _, err := expand.Expand(ctx, file, expand.Config{Known: known}); p != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
	if lookups > names/10 {
		t.Errorf("%d names were looked up after cancellation", lookups)
	}
}

func TestModel(t *testing.T) {
	for text, want := range map[string]string{
		"(define (twice f) (%get 'a (twice f)))": "(lambda (f) (#%get 'a (#twice f)))",
		"(define alias car)":                     "#car",
		"(define (f) (mystery))":                 "model of f: mystery is not known",
		"(define (f) (set! car 1))":              "model of f: it assigns car",
		"(define (f) (if))":                      "model of f: malformed if",
		"(car 1)":                                "offset 0: a model must be a define form",
	} {
		n, err := expand.Model(syntax.Read(text, syntax.Options{}).Forms[0], stdlib.KnownToModels)
		got := fmt.Sprint(err)
		if err == nil {
			got = new(ir.Printer).Print(n)
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func BenchmarkExpand(b *testing.B) {
	text := numbered(`(define (count%[1]d l n)
	  (let loop ((l l) (found '()))
	    (cond ((null? l) (cons n found))
	          ((and (pair? (car l)) (or (eq? (caar l) 'a) (> n %[1]d))) (loop (cdr l) (count%[1]d (car l) (+ n 1))))
	          (else (loop (cdr l) found)))))`, 2000)
	file := syntax.Read(text, syntax.Options{})
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := expand.Expand(context.Background(), file, expand.Config{Known: stdlib.Known}); err != nil {
			b.Fatal(err)
		}
	}
}
