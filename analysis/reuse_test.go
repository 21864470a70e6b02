package analysis

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"testing"

	"schemeslice/analysis/internal/testkit/generate"
)

func TestEditGivesWhatAColdAnalysisDoes(t *testing.T) {
	edits := []struct {
		old *regexp.Regexp
		new string
	}{
		{regexp.MustCompile(` [0-9]+`), " 12345"},
		{regexp.MustCompile(` [0-9]+`), " 1"},
		{regexp.MustCompile(` [0-9]+`), " (* 2 3)"},
		{regexp.MustCompile(` [0-9]+`), " (car (list 2 3))"},
		{regexp.MustCompile(` [0-9]+`), " (begin (display 1) (mystery!) 2)"},
		{regexp.MustCompile(`\(\+ `), "(- "},
		{regexp.MustCompile(`\(car `), "(cdr "},
		{regexp.MustCompile(`\n`), " ; a remark\n\n"},
		{regexp.MustCompile(`\)`), ""},
	}
	reused, redone := 0, 0
	for seed := range uint64(40) {
		random, text := rand.New(rand.NewPCG(seed, 0)), generate.Whole(seed)
		var previous *Program
		for range 8 {
			edit := edits[random.IntN(len(edits))]
			if places := edit.old.FindAllStringIndex(text, -1); len(places) > 0 {
				place := places[random.IntN(len(places))]
				text = text[:place[0]] + edit.new + text[place[1]:]
			}
			warm, _ := sliceText(t, text, Options{Previous: previous})
			cold, _ := sliceText(t, text, Options{})
			if !reflect.DeepEqual(warm.picker.Automaton.Edges(), cold.picker.Automaton.Edges()) {
				t.Fatalf("seed %d: the automaton differs from a cold one for\n%s", seed, text)
			}
			for _, criterion := range []string{"all", "car", "cdr", "root", "output"} {
				offset := random.IntN(len(text))
				if !reflect.DeepEqual(shownAt(t, warm, offset, criterion), shownAt(t, cold, offset, criterion)) {
					t.Fatalf("seed %d: the slice on %s at %d differs from a cold one for\n%s", seed, criterion, offset, text)
				}
			}
			if previous != nil && warm.picker.Automaton == previous.picker.Automaton {
				reused++
			} else {
				redone++
			}
			previous = warm
		}
	}
	if reused < 50 || redone < 50 {
		t.Errorf("%d edits reused the automaton and %d did not", reused, redone)
	}
}

// shownAt is all that a user sees of the slice at an offset.
func shownAt(t *testing.T, p *Program, offset int, criterion string) []any {
	t.Helper()
	target, err := p.TargetAt(offset)
	if err != nil {
		target = p.DefaultTarget()
	}
	s := mustSlice(t, p, target, mustParse(t, criterion), false)
	return []any{s.Target.Span, s.Kept, s.Expressions, s.Dimmed, s.Faded, s.Notes, p.Errors()}
}

// sliceText gives the analysis of a text and its default slice.
func sliceText(t testing.TB, text string, options Options) (*Program, *Slice) {
	t.Helper()
	p, err := Analyze(t.Context(), TextSource("test.scm", text), options)
	if err != nil {
		t.Fatal(err)
	}
	slice, err := p.Slice(t.Context(), p.DefaultTarget(), Criterion{})
	if err != nil {
		t.Fatal(err)
	}
	return p, slice
}

// An edit that changes no dependence finds the same flat program, whichever way
// it and the edits before it were read.
func TestAutomatonOutlastsEditsOfEitherPath(t *testing.T) {
	const text = "%s(define (f x) %s) (define (g y) (f y)) (g 1)"
	p, _ := sliceText(t, fmt.Sprintf(text, "", "x"), Options{})
	p, _ = sliceText(t, fmt.Sprintf(text, "", "(+ x 1)"), Options{Previous: p})
	for _, edited := range []string{fmt.Sprintf(text, "", "(- x 100)"), fmt.Sprintf(text, "; remark\n", "(+ x 1)")} {
		if q, _ := sliceText(t, edited, Options{Previous: p}); q.picker.Automaton != p.picker.Automaton {
			t.Errorf("%q was analysed afresh", edited)
		}
	}
}

func TestOnlyOpeningBuildsTheIndexAtOnce(t *testing.T) {
	opened, _ := sliceText(t, "(+ 1 2)", Options{})
	few, _ := sliceText(t, "(+ 1 2)", Options{FewPicks: true})
	edited, _ := sliceText(t, "(car (cons 1 2))", Options{Previous: opened})
	for p, want := range map[*Program]bool{opened: true, few: false, edited: false} {
		if built := p.picker.Indexer.Extents() != nil; built != want {
			t.Errorf("the index of %s is built: %t", p.Files()[0].Text(), built)
		}
	}
}
