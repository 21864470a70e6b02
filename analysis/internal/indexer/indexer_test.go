package indexer

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/parallel"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/testkit/examples"
	"schemeslice/analysis/internal/testkit/generate"
)

type indexed struct {
	*analysed.Program
	*Indexer
}

// analyse builds no index. Previous is the zero value for a file that is opened.
func analyse(t testing.TB, text string, previous indexed) indexed {
	t.Helper()
	p, err := analysed.New(t.Context(), source.OfText("test.scm", text), analysed.Options{Previous: previous.Program})
	if err != nil {
		t.Fatal(err)
	}
	return indexed{p, New(p.Automaton, p.Outline, previous.Indexer)}
}

func (p indexed) entry(t testing.TB, offset int, text string) (automata.Start, automata.Criterion) {
	t.Helper()
	target, err := p.TargetAt(offset)
	if err != nil {
		target = p.DefaultTarget()
	}
	c, err := criterion.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	start, paths, err := p.Entry(target, c)
	if err != nil {
		t.Fatal(err)
	}
	return start, paths
}

// agrees picks, and compares the index's answer, if there is one, with a walk's.
func (p indexed) agrees(t testing.TB, start automata.Start, paths automata.Criterion) (isIndexed bool) {
	t.Helper()
	kept, isIndexed := p.Pick(t.Context(), p.Automaton, start, paths)
	if !isIndexed {
		return false
	}
	plain := p.InPreorder(p.Automaton.Pick(start, paths))
	dimmed, faded := p.Regions(kept.Places, p.Extents())
	if wantDimmed, wantFaded := p.Regions(plain.Places, nil); kept.Expressions != plain.Expressions || !slices.Equal(dimmed, wantDimmed) || !slices.Equal(faded, wantFaded) {
		t.Errorf("the index and a walk differ on\n%.2000s", p.Files[0].Text())
	}
	return true
}

func TestIndexedAndPlainPicksAgree(t *testing.T) {
	var texts []string
	for _, shape := range generate.Shapes() {
		texts = append(texts, generate.Large(shape, 600))
	}
	for seed := range uint64(60) {
		texts = append(texts, generate.Whole(seed))
	}
	for _, example := range examples.Programs(t) {
		texts = append(texts, example.Text)
	}
	for seed, text := range texts {
		p := analyse(t, text, indexed{})
		if err := errors.Join(p.Build(t.Context()), p.buildOrigins(t.Context())); err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		for range 20 {
			start, paths := p.entry(t, random.IntN(len(text)), generate.Criterion(random.Uint64()))
			if !p.agrees(t, start, paths) {
				t.Fatal("the index was not used")
			}
			walked := New(p.Automaton, p.Outline, nil).Origins(start, paths)
			if !slices.Equal(p.Highlights(p.Origins(start, paths), p.Extents()), p.Highlights(walked, nil)) {
				t.Fatalf("the origins differ on\n%.2000s", text)
			}
		}
	}
}

func TestTheSecondLongWalkIndexesOrigins(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := analyse(t, generate.Large(generate.Chain, 4000), indexed{})
		for _, want := range []bool{false, true} {
			p.Origins(p.entry(t, -1, "all"))
			synctest.Wait()
			if built := p.origins.Load() != nil; built != want {
				t.Fatalf("the index is built: %t, want %t", built, want)
			}
		}
	})
}

func TestTheSecondPickBuildsTheIndex(t *testing.T) {
	// The bubble lets the test wait for the build, and fails it if a goroutine stays.
	synctest.Test(t, func(t *testing.T) {
		text := generate.Large(generate.Mixed, 300)
		p := analyse(t, text, indexed{})
		start, paths := p.entry(t, -1, "all")
		p.agrees(t, start, paths)
		if synctest.Wait(); p.aids.Load().index != nil {
			t.Fatal("the first pick built an index")
		}
		var picks sync.WaitGroup
		for range 4 {
			picks.Go(func() {
				for range 20 {
					p.agrees(t, start, paths)
				}
			})
		}
		picks.Wait()
		if synctest.Wait(); !p.agrees(t, start, paths) {
			t.Fatal("further picks built no index")
		}
		if reworded := analyse(t, strings.Replace(text, "a few ", "only a few ", 1), p); !reworded.agrees(t, start, paths) {
			t.Error("changing a literal lost the index")
		}
		if grown := analyse(t, text+"(cdr (report-1 '(1 2)))", p); grown.aids.Load().index != nil {
			t.Error("the index outlasted its automaton")
		}
	})
}

func TestPanicWhileIndexingComesFromOnePick(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := analyse(t, "(car (cons 1 2))", indexed{})
		p.inBackground(t.Context(), func(context.Context) error { panic("broken") })
		synctest.Wait()
		start, paths := p.entry(t, 0, "all")
		pick := func() { p.agrees(t, start, paths) }
		if report, again := parallel.Catch(pick), parallel.Catch(pick); !strings.Contains(report, "broken") || again != "" {
			t.Errorf("two picks gave the panics %q and %q", report, again)
		}
	})
}
