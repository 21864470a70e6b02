package expand_test

import (
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/testkit/markers"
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

// expandOnce checks the invariants.
func expandOnce(t *testing.T, source string) *ir.Program {
	t.Helper()
	finished := false
	defer func() {
		if !finished {
			t.Log("while expanding:", source)
		}
	}()
	program := expandFiles(t, expand.Config{LoadPath: []string{"/lib"}}, golden{source: source}.files()...)
	finished = true
	return program
}

// expandTwice also checks that expansion is deterministic.
func expandTwice(t *testing.T, source string) {
	t.Helper()
	if first := expandOnce(t, source); !reflect.DeepEqual(first, expandOnce(t, source)) {
		t.Fatal("two expansions differ:", source)
	}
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

// Each special form meets operands of every wrong shape, where it can define and
// where it cannot.
func TestEveryKeywordTakesAnyOperands(t *testing.T) {
	const uses = 40
	openings := map[string]string{
		"": "", "racket": "#lang racket", "racket-modules": "#lang racket", "htdp": "#lang htdp/asl", "check-expect": "#lang htdp/asl",
		"rackunit": "#lang racket\n(require rackunit)", "eopl": "#lang eopl", "sicp": "#lang sicp", "chez": "(import (chezscheme))",
		"chicken": "(import (chicken base))", "gambit": "(import (gambit))", "srfi-64": "(use-modules (srfi srfi-64))",
	}
	shapes := strings.Split(`a b p 1 "s" #f #:when #:rest id: ... () (a) (a_b) (a_._b) ((a_b)) ((a)) (()) (a_#:k) (a_(b)) ((a_b)_(b_a))`+
		` 'a '((a_(b)_c)) (p_a) (else_a) (a_(b)_a) (->_a) (define_a_1) ((a_b)_#:when_a) (lambda_(a)_a) (struct_p_((a_b))) #(a)`, " ")
	random := rand.New(rand.NewPCG(3, 4))
	sets := expand.KeywordsBySet()
	for _, set := range slices.Sorted(maps.Keys(openings)) {
		for _, name := range sets[set] {
			for range uses {
				use := "(" + name
				for range random.IntN(5) {
					use += " " + strings.ReplaceAll(shapes[random.IntN(len(shapes))], "_", " ")
				}
				use += ")"
				expandOnce(t, openings[set]+"\n(define-record-type p (make-p a) p? (a p-a))"+use+"(let () "+use+" a)(list "+use+")")
			}
		}
	}
}
