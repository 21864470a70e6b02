package expand_test

import (
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/markers"
)

func goldenSources(tb testing.TB) (sources []string) {
	tb.Helper()
	for _, path := range goldenFiles(tb) {
		for _, c := range readGoldens(tb, path) {
			if !strings.Contains(c.header, "for-ever") {
				sources = append(sources, c.source)
			}
		}
	}
	for _, name := range []string{"dialects", "racket", "systems"} {
		text, err := os.ReadFile("../../../testdata/cases/" + name + ".txt")
		if err != nil {
			tb.Fatal(err)
		}
		for _, c := range markers.Parse(string(text)) {
			sources = append(sources, c.Text)
		}
	}
	return sources
}

// expandTwice checks the invariants, and that expansion is deterministic.
func expandTwice(t *testing.T, source string) {
	t.Helper()
	finished := false
	defer func() {
		if !finished {
			t.Log("while expanding:", source)
		}
	}()
	files := golden{source: source}.files()
	config := expand.Config{LoadPath: []string{"/lib"}}
	if !reflect.DeepEqual(expandFiles(t, config, files...), expandFiles(t, config, files...)) {
		t.Fatal("two expansions differ")
	}
	finished = true
}

func FuzzExpand(f *testing.F) {
	for _, source := range goldenSources(f) {
		f.Add(source)
	}
	f.Fuzz(expandTwice)
}

// Swapping whole words and forms keeps the text readable, so it reaches the
// malformed shapes of every keyword far sooner than swapping bytes does.
func TestMutatedPrograms(t *testing.T) {
	const mutants = 6000
	var programs [][]string
	for _, source := range goldenSources(t) {
		programs = append(programs, strings.Split(strings.NewReplacer("(", "( ", ")", " )", "[", "( ", "]", " )", "\n", " \n").Replace(source), " "))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range mutants {
		words := programs[random.IntN(len(programs))]
		for range 1 + random.IntN(3) {
			donor := programs[random.IntN(len(programs))]
			start, end := pickForm(random, words)
			from, to := pickForm(random, donor)
			if random.IntN(4) == 0 {
				to = from
			}
			words = append(append(append([]string{""}, words[:start]...), donor[from:to]...), words[end:]...)
		}
		source := strings.TrimSpace(strings.ReplaceAll(strings.Join(words, " "), " \n", "\n"))
		expandTwice(t, source)
	}
}

// pickForm chooses a word, or a form with its parentheses.
func pickForm(random *rand.Rand, words []string) (start, end int) {
	start = random.IntN(len(words))
	if words[start] == ")" {
		return start, start
	}
	for depth := 0; start+end < len(words) && (end == 0 || depth > 0); end++ {
		depth += strings.Count(words[start+end], "(") - strings.Count(words[start+end], ")")
	}
	return start, start + end
}
