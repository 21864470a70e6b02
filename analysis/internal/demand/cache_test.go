package demand

import (
	"context"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/specialise"
	"schemeslice/analysis/internal/stdlib"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/generate"
)

// prepare gives a function that builds a text's automaton.
func prepare(t *testing.T, text string) func(context.Context, Options) *automata.Assembly {
	t.Helper()
	config := expand.Config{Known: stdlib.Known, Constant: stdlib.ConstantNamed}
	core, _, err := expand.Expand(t.Context(), syntax.Read(text, syntax.Options{}), config)
	if err != nil {
		t.Fatal(err)
	}
	program, _, err := specialise.Program(t.Context(), core, 1_000_000)
	if err != nil {
		t.Fatal(err)
	}
	facts, err := flow.Analyse(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	return func(ctx context.Context, options Options) *automata.Assembly {
		assembly, _, err := Build(ctx, facts, core.Units, options)
		if (err != nil) != (ctx.Err() != nil) {
			t.Fatalf("the build gave the error %v", err)
		}
		return assembly
	}
}

func TestCacheNeverChangesTheAutomaton(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	cache := new(Cache)
	for seed := range uint64(60) {
		text := generate.Whole(seed)
		for _, edited := range []string{text, strings.Replace(text, "(car ", "(cdr ", 2), strings.Replace(text, "(cons ", "(vector ", 1)} {
			build, approximate := prepare(t, edited), seed%10 == 9
			build(cancelled, Options{Cache: cache})
			warm := build(t.Context(), Options{Approximate: approximate, Cache: cache})
			if cold := build(t.Context(), Options{Approximate: approximate}); !reflect.DeepEqual(warm, cold) {
				t.Fatalf("the cache changes the automaton of\n%s", edited)
			}
		}
	}
}

func TestAnEditCompilesOnlyWhatItChanges(t *testing.T) {
	text, cache := generate.Large(generate.Chain, 600), new(Cache)
	compiled := func(text string) (templates, groups, pieces int) {
		prepare(t, text)(t.Context(), Options{Cache: cache})
		_, groups = cache.work.solver.Groups()
		return cache.work.templates.Misses(), groups, cache.work.linker.Misses()
	}
	templates, groups, pieces := compiled(text)
	if min(templates, groups, pieces) < 50 {
		t.Fatalf("100 procedures have %d templates, %d groups and %d pieces", templates, groups, pieces)
	}
	moreTemplates, moreGroups, morePieces := compiled(strings.Replace(text, "(even? n)", "(even? (if (odd? n) 1 n))", 1))
	if got := [3]int{moreTemplates - templates, moreGroups - groups, morePieces - pieces}; got != [3]int{1, 1, 1} {
		t.Errorf("the edit made %v templates, groups and pieces", got)
	}
}

func TestCacheDoesNotGrowWithEdits(t *testing.T) {
	cache, largest, resets := new(Cache), 0, 0
	for i := range int64(2500) {
		// Each path is a new summary.
		path := strings.NewReplacer("0", "(car ", "1", "(cdr ").Replace(strconv.FormatInt(i*7919%(1<<20)|1<<20, 2))
		before := cache.work
		prepare(t, "(define (f x) "+path+"x"+strings.Repeat(")", 22)+" (f (read))")(t.Context(), Options{Cache: cache})
		w := cache.work
		groups, _ := w.solver.Groups()
		largest = max(largest, w.solver.Lasting()+w.templates.Len()+groups+w.linker.Len())
		if before != nil && w != before {
			resets++
		}
	}
	if largest > spareEntries*11/10 || resets == 0 {
		t.Errorf("the cache grew to %d entries, and was emptied %d times", largest, resets)
	}
}
