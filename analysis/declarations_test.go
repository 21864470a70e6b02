package analysis_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/markers"
)

func declared(t *testing.T, text string) *analysis.Declarations {
	t.Helper()
	declarations, err := analysis.ParseDeclarations(analysis.TextSource(analysis.DeclarationsFile, text))
	if err != nil {
		t.Fatal(err)
	}
	return declarations
}

// holds reports whether a slice is as a case's marks say.
func holds(c markers.Case, slice *analysis.Slice) bool {
	for _, span := range c.Dimmed {
		if !isDimmed(slice, span.Start, span.End) {
			return false
		}
	}
	for _, span := range c.Kept {
		if isDimmed(slice, span.Start, span.End) {
			return false
		}
	}
	return true
}

func TestDeclarationsChangeTheSlice(t *testing.T) {
	for _, c := range []struct{ declarations, marked string }{
		{"(pure look)", "(define p (list 1)) «(look p)» (car p)"},
		{"(pure look!)", "(define p (list 1)) «(define a (look! p))» (car p)"},
		{"(pure twice)", "(twice (car (cons 1 «2»)))"},
		{"(pure size)", "(define p (list 1)) «(for-each size (list p))» (car p)"},
		{"(pure run)", "(define n 0) (define (f x) «(car x)» (set! n 1) 2) (run f) (list n (run f))"},
		{"(pure parse)", "(import (only (gone) parse)) (parse (car (cons 1 «2»)))"},
		{"(changes fill 2)", "(define p (list 1)) (define a ⟦(fill 0 p)⟧) (display a) (car p)"},
		{"(changes add 1)", "(define p (list 1)) (define x (list 2)) «(add p x)» (car x)"},
		{"(changes fill 1)", "(define p (list 1)) (define a ⟦(map fill (list p))⟧) (display a) (car p)"},
		{"(changes fill 1) (pure pick)", "(define p (list 1)) (define a ⟦(fill (pick p))⟧) (display a) (car p)"},
		{"(changes delete 2)", "(define p (list 1 2)) (define a ⟦(delete 2 p)⟧) (display a) (cdr p)"},
		{"(catches attempt)", "(define p (list 1)) «(attempt (car p))» (car p)"},
		{"(catches attempt) (pure attempt)", "(define (f) ⟦(error \"no\")⟧ 1) (attempt f (car (cons 1 «2»)))"},
		{"(like bind let)", "(bind ((a 1) (b «2»)) a)"},
		{"(like fn define)", "(fn (f a b) a) (f 1 «2»)"},
		{"(like each map)", "(car (each - (list 1 «2»)))"},
		{"(like bind let)", "⟦(define (form b e) (cons 'let (cons b e)))⟧ (define-macro (bind b . e) (form b e)) (bind ((a 1) (b «2»)) a)"},
		{"(unknown first)", "(first (list 1 ⟦2⟧))"},
	} {
		marked := markers.Parse("-- case all --\n" + c.marked)[0]
		if slice := lastSlice(t, marked.Text, analysis.Options{Declarations: declared(t, c.declarations)}); !holds(marked, slice) {
			t.Errorf("with %s, %s gives %s", c.declarations, c.marked, withHoles(marked.Text, slice))
		}
		if holds(marked, lastSlice(t, marked.Text, analysis.Options{})) {
			t.Errorf("%s holds without %s", c.marked, c.declarations)
		}
	}
}

func TestDeclaredNamesAreTrustedInTheWorstCase(t *testing.T) {
	const text = "(define a (look 1)) (define b (look 2)) b"
	slice := lastSlice(t, text, analysis.Options{WorstCase: true, Declarations: declared(t, "(pure look)")})
	if got := withHoles(text, slice); got != "□ (define b (look 2)) b" || len(slice.Notes) > 0 {
		t.Errorf("got %s with the notes %v", got, slice.Notes)
	}
}

func TestNewDeclarationsAreNotHiddenByReuse(t *testing.T) {
	const text = "(define p (list 1)) (define (f) (look p) (car p)) (f)"
	before := analyse(t, text, analysis.Options{})
	edited := strings.Replace(text, "(car p)", "(cdr p)", 1)
	slice := lastSlice(t, edited, analysis.Options{Previous: before, Declarations: declared(t, "(pure look)")})
	if got := withHoles(edited, slice); strings.Contains(got, "look") {
		t.Errorf("got %s", got)
	}
}

func TestBadDeclarationsNameTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"(pure f)\n(pur g)":         "2:2: pur is no declaration",
		"\n\npure":                  "3:1: expected (pure name …)",
		"(pure)":                    "1:1: expected (pure name …)",
		"(pure f \"g\")":            "1:9: expected a name",
		"(changes f)":               "1:1: expected (changes name position …)",
		"(changes f 0)":             "1:12: expected the position of an argument",
		"(changes f first)":         "1:12: expected the position of an argument",
		"(pure f)\n(changes f 1)":   "2:10: f cannot both be pure and change",
		"(like f)":                  "1:1: expected (like name known-name)",
		"(like f lett)":             "1:9: lett is no form or procedure",
		"(like f let)\n(catches f)": "2:10: f has another declaration",
		"(pure f)\n(pure g":         "2:1: ",
	} {
		_, err := analysis.ParseDeclarations(analysis.TextSource("d", text))
		if fault, ok := errors.AsType[*analysis.Error](err); !ok || !strings.HasPrefix(fault.Error(), "d:"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestTheNearestDeclarationsAreFound(t *testing.T) {
	root := t.TempDir()
	files := map[string]string{"": "(bad)", "a": "(pure f)"}
	readFile := func(path string) (*analysis.Source, error) {
		for folder, text := range files {
			if path == filepath.Join(root, folder, analysis.DeclarationsFile) {
				return analysis.TextSource(path, text), nil
			}
		}
		if filepath.Base(filepath.Dir(path)) == "locked" {
			return nil, fs.ErrPermission
		}
		return nil, fs.ErrNotExist
	}
	if found, err := analysis.FindDeclarations(filepath.Join(root, "a", "b", "x.scm"), readFile); found == nil || err != nil {
		t.Errorf("got %v, %v", found, err)
	}
	if _, err := analysis.FindDeclarations(filepath.Join(root, "c", "x.scm"), readFile); err == nil || !strings.Contains(err.Error(), ".schemeslice:1:1") {
		t.Errorf("a bad file gives %v", err)
	}
	if _, err := analysis.FindDeclarations(filepath.Join(root, "locked", "x.scm"), readFile); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("an unreadable file gives %v", err)
	}
	if found, err := analysis.FindDeclarations(root, readFile); found != nil || err != nil {
		t.Errorf("no file gives %v, %v", found, err)
	}
}
