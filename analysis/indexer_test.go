package analysis

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"schemeslice/analysis/internal/generate"
	"schemeslice/analysis/internal/parallel"
)

// plainSlice is a slice that uses no index.
func plainSlice(t testing.TB, p *Program, target Target, criterion Criterion) *Slice {
	t.Helper()
	unindexed := *p
	unindexed.indexer = newIndexer(nil)
	return mustSlice(t, &unindexed, target, criterion, false)
}

func randomTarget(p *Program, random *rand.Rand) Target {
	if target, err := p.TargetAt(random.IntN(len(p.files[0].Text()))); err == nil {
		return target
	}
	return p.DefaultTarget()
}

func sameSlice(a, b *Slice) bool {
	return a.Kept == b.Kept && reflect.DeepEqual([]any{a.Dimmed, a.Faded, a.Notes}, []any{b.Dimmed, b.Faded, b.Notes})
}

func TestIndexedAndPlainSlicesAgree(t *testing.T) {
	files := generatedFiles(600)
	for seed := range uint64(60) {
		files = append(files, benchmarkFile{"whole", generate.Whole(seed)})
	}
	for seed, file := range append(files, readFiles(t, tableOnePaths())...) {
		p, _ := sliceText(t, file.text, Options{})
		if p.indexer.aids.Load().index == nil {
			t.Fatal("opening a file built no index")
		}
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		for range 20 {
			target, criterion := randomTarget(p, random), mustParse(t, generate.Criterion(random.Uint64()))
			indexed, plain := mustSlice(t, p, target, criterion, false), plainSlice(t, p, target, criterion)
			offset := random.IntN(len(file.text))
			got, _ := indexed.DemandAt(0, offset)
			if want, _ := plain.DemandAt(0, offset); !sameSlice(indexed, plain) || got != want {
				t.Fatalf("file %d (%s): the slices on %s of %s differ", seed, file.name, criterion, target.Description)
			}
		}
	}
}

func TestIndexedAndPlainOriginsAgree(t *testing.T) {
	files := generatedFiles(600)
	for seed := range uint64(20) {
		files = append(files, benchmarkFile{"whole", generate.Whole(seed)})
	}
	for seed, file := range files {
		p, _ := sliceText(t, file.text, Options{})
		if err := p.indexOrigins(t.Context()); err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		for range 20 {
			target, criterion := randomTarget(p, random), mustParse(t, generate.Criterion(random.Uint64()))
			if !slices.Equal(mustSlice(t, p, target, criterion, false).Origins(), plainSlice(t, p, target, criterion).Origins()) {
				t.Fatalf("file %d (%s): the origins of %s of %s differ", seed, file.name, criterion, target.Description)
			}
		}
	}
}

func TestTheSecondLongWalkIndexesOrigins(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, slice := sliceText(t, generate.Large(generate.Chain, 4000), Options{})
		for _, want := range []bool{false, true} {
			slice.Origins()
			synctest.Wait()
			if built := p.indexer.origins.Load() != nil; built != want {
				t.Fatalf("the index is built: %t, want %t", built, want)
			}
		}
	})
}

func TestAfterAnEditTheSecondPickBuildsTheIndex(t *testing.T) {
	// The bubble lets the test wait for the build, and fails it if a goroutine stays.
	synctest.Test(t, func(t *testing.T) {
		text := generate.Large(generate.Mixed, 300)
		opened, _ := sliceText(t, text, Options{})
		text += "(cdr (report-1 '(1 2)))"
		edited, first := sliceText(t, text, Options{Previous: opened})
		if synctest.Wait(); edited.indexer.aids.Load().index != nil {
			t.Fatal("the edit or its first pick built an index")
		}
		var picks sync.WaitGroup
		for range 4 {
			picks.Go(func() {
				for range 20 {
					if slice, err := edited.Slice(t.Context(), first.Target, first.Criterion); err != nil || !sameSlice(slice, first) {
						t.Errorf("a later pick differs from the first (%v)", err)
					}
				}
			})
		}
		picks.Wait()
		if synctest.Wait(); edited.indexer.aids.Load().index == nil {
			t.Fatal("further picks built no index")
		}

		text = strings.Replace(text, "a few ", "only a few ", 1)
		reworded, warm := sliceText(t, text, Options{Previous: edited})
		if _, cold := sliceText(t, text, Options{}); !sameSlice(warm, cold) || reworded.indexer.aids.Load().index != edited.indexer.aids.Load().index {
			t.Error("changing a literal lost the index, or left it wrong")
		}
	})
}

func TestFewPicksLeavesOutTheIndex(t *testing.T) {
	text := generate.Large(generate.Mixed, 300)
	p, got := sliceText(t, text, Options{FewPicks: true})
	if _, want := sliceText(t, text, Options{}); p.indexer.aids.Load().index != nil || !sameSlice(got, want) {
		t.Error("it built an index, or gave another slice")
	}
}

func TestPanicWhileIndexingComesFromOnePick(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		opened, _ := sliceText(t, "(+ 1 2)", Options{})
		edited, first := sliceText(t, "(car (cons 1 2))", Options{Previous: opened})
		broken := *edited
		broken.outline = nil
		broken.indexForPick(t.Context())
		synctest.Wait()
		pick := func() { mustSlice(t, edited, first.Target, first.Criterion, false) }
		if report, again := parallel.Catch(pick), parallel.Catch(pick); !strings.Contains(report, "nil pointer") || again != "" {
			t.Errorf("two picks gave the panics %q and %q", report, again)
		}
	})
}

// BenchmarkIndex times what opening spends on the aids, the first slice after an
// edit, which has none, and the mean of picks from all over a file.
func BenchmarkIndex(b *testing.B) {
	var criteria []Criterion
	for _, text := range []string{"all", "root", "car", "cdr", "spine", "each.car", "caddddr"} {
		criteria = append(criteria, mustParse(b, text))
	}
	for _, file := range append(readFiles(b, namedPaths()), generatedFiles(20_000)...) {
		p, first := sliceText(b, file.text, Options{})
		b.Run("file="+file.name+"/step=build", func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := p.withIndexer(b.Context(), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run("file="+file.name+"/step=plain", func(b *testing.B) {
			for b.Loop() {
				plainSlice(b, p, first.Target, first.Criterion)
			}
		})
		b.Run("file="+file.name+"/step=anywhere", func(b *testing.B) {
			random := rand.New(rand.NewPCG(0, 0))
			for b.Loop() {
				mustSlice(b, p, randomTarget(p, random), criteria[random.IntN(len(criteria))], false)
			}
		})
	}
}
