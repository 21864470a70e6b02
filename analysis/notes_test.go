package analysis_test

import (
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
)

func lastSlice(t *testing.T, text string, options analysis.Options) *analysis.Slice {
	t.Helper()
	program := analyse(t, text, options)
	return sliced(t, program, program.DefaultTarget(), "all")
}

func TestNotesAreGroupedAndOrdered(t *testing.T) {
	const text = `(import (gone))
(define (never) (dead-code 1))
(define (dropped) (in-dropped 1))
(define a (list (dropped) (twice 1) (twice 2) (twice 3)))
(define b (small 1))
(list b (large 1 2 3 4 5 6 7 8 9))`
	notes := lastSlice(t, text, analysis.Options{}).Notes
	var got []string
	for _, note := range notes {
		got = append(got, text[note.Start:note.End])
		if !strings.Contains(note.Remedy, "load path") {
			t.Errorf("%q has the remedy %q", note.Message, note.Remedy)
		}
	}
	// Nothing in sight calls never, so code outside the file may.
	want := []string{"(gone)", "(large 1 2 3 4 5 6 7 8 9)", "(small 1)", "(twice 1)", "(in-dropped 1)", "(dead-code 1)"}
	if !slices.Equal(got, want) {
		t.Fatalf("the notes are at %q", got)
	}
	if twice := notes[3]; twice.Places != 3 || !strings.HasSuffix(twice.Message, "(in 3 places).") {
		t.Errorf("got %+v", twice)
	}
}

func TestCodeThatCannotRunHasNoNote(t *testing.T) {
	if notes := lastSlice(t, "(define (f) (define (never) (mystery)) 1) (f)", analysis.Options{}).Notes; len(notes) > 0 {
		t.Errorf("got %v", notes)
	}
}

func TestNotesPastTheLimitAreCounted(t *testing.T) {
	slice := lastSlice(t, numbered("(define v%[1]d (name%[1]d %[2]d))", 130)+"(kept-name 1)", analysis.Options{})
	if len(slice.Notes) != 100 || slice.MoreNotes != 31 {
		t.Errorf("got %d notes and %d more", len(slice.Notes), slice.MoreNotes)
	}
}

// Each of these is dimmed by default, with a note, and matters if the name is what
// its convention says that it is not.
func TestWorstCaseRestsOnNoName(t *testing.T) {
	for name, marked := range map[string]string{
		"change":       "(define p (list 1)) (define a |(peek p)) (display a) (car p)",
		"made":         "(define next (make-source 1)) (define a |(other 1)) (display a) (next)",
		"jump":         "(define (f) |(report 1) 2) (f)",
		"lookup":       "|(define hidden 1) (define shown 2) (find-name 'hidden shown)",
		"local":        "(define (f self) (anaphoric 1)) (f |2)",
		"assertion":    "(define n 1) |(test-equal n 1) n",
		"definition":   "(shadow (list (car 1))) (car (cons 1 |2))",
		"redefinition": "(import (gone)) (car (cons 1 |2))",
		"callback":     "(define (f g) (cdr (cons |(g 1) 2)))",
	} {
		offset, text := at(marked)
		if slice := lastSlice(t, text, analysis.Options{}); !isDimmed(slice, offset, offset+1) || len(slice.Notes) == 0 {
			t.Errorf("%s: by default %s, with the notes %v", name, withHoles(text, slice), slice.Notes)
		}
		if slice := lastSlice(t, text, analysis.Options{WorstCase: true}); isDimmed(slice, offset, offset+1) {
			t.Errorf("%s: at worst %s", name, withHoles(text, slice))
		}
	}
}
