package generate

// That the programs run is tested in package oracle, which can run them.

import (
	"strings"
	"testing"

	"schemeslice/analysis/internal/criterion"
)

const seeds = 400

func TestSeedDecidesTheProgram(t *testing.T) {
	for _, program := range []func(uint64) string{FirstOrder, Whole} {
		first, second, again := program(1), program(2), program(1)
		if first != again || first == second {
			t.Errorf("seeds 1, 2 and 1 give\n%s\n%s\n%s", first, second, again)
		}
	}
}

func TestCriteriaParse(t *testing.T) {
	for seed := range uint64(seeds) {
		if _, err := criterion.Parse(Criterion(seed)); err != nil {
			t.Errorf("%s: %v", Criterion(seed), err)
		}
	}
}

func TestEveryHelperIsUsed(t *testing.T) {
	var programs strings.Builder
	for seed := range uint64(seeds) {
		programs.WriteString(Whole(seed))
	}
	for paragraph := range strings.SplitSeq(helpersText, "\n\n") {
		if names, code, _ := strings.Cut(paragraph, "\n"); !strings.Contains(programs.String(), strings.TrimSpace(code)) {
			t.Errorf("no program uses %s", names)
		}
	}
}
