package stdlib_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/stdlib"
)

// dimmedCode lists the code that a slice on the last expression dims.
func dimmedCode(t *testing.T, dialect, text, criterionText string) []string {
	t.Helper()
	program, err := analysis.Analyze(t.Context(), analysis.TextSource("test.scm", text), analysis.Options{Dialect: dialect})
	if err != nil || len(program.Errors()) > 0 {
		t.Fatalf("cannot analyse %s: %v", text, err)
	}
	criterion, err := analysis.ParseCriterion(criterionText)
	if err != nil {
		t.Fatal(err)
	}
	slice, err := program.Slice(t.Context(), program.DefaultTarget(), criterion)
	if err != nil {
		t.Fatal(err)
	}
	var dimmed []string
	for _, region := range slice.Dimmed {
		if region.Kind != analysis.Name {
			dimmed = append(dimmed, text[region.Start:region.End])
		}
	}
	return dimmed
}

func TestModelsLoseNoDependence(t *testing.T) {
	programs, err := os.ReadFile("testdata/needed.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(programs)) {
		criterion, text := "all", line
		switch line[0] {
		case ';':
			continue
		case '(':
		default:
			criterion, text, _ = strings.Cut(line, " ")
		}
		if dimmed := dimmedCode(t, "", text, criterion); len(dimmed) > 0 {
			t.Errorf("%q is dimmed in %s", dimmed, line)
		}
	}
}

// Passed as a value, a procedure brings all of its clauses into the analysis.
func TestEveryProcedureCanBeApplied(t *testing.T) {
	for _, name := range stdlib.Names() {
		spelling := stdlib.Spelling(name)
		if _, isModel := stdlib.Model(name); !isModel || spelling[0] == '%' {
			continue
		}
		shelf, _ := strings.CutSuffix(strings.TrimPrefix(strings.TrimSuffix(name, spelling), "%"), ":")
		text := fmt.Sprintf("(define unused 0) (apply |%s| (read))", spelling)
		if dimmed := dimmedCode(t, shelf, text, "all"); len(dimmed) == 0 || dimmed[0] != "(define unused 0)" {
			t.Errorf("%q is dimmed in %s", dimmed, text)
		}
	}
}

// Given a hole to change, a procedure gives a hole, even if its value is only its last operand.
func TestTheValueOfAWriteNeedsWhatIsWritten(t *testing.T) {
	for _, name := range stdlib.Names() {
		spelling := stdlib.Spelling(name)
		if _, isModel := stdlib.Model(name); !isModel || spelling[0] == '%' || !strings.HasSuffix(spelling, "-set!") {
			continue
		}
		shelf, _ := strings.CutSuffix(strings.TrimPrefix(strings.TrimSuffix(name, spelling), "%"), ":")
		for _, operands := range []string{"2", "1 2"} {
			text := fmt.Sprintf("(define written (read)) (%s written %s)", spelling, operands)
			if slices.Contains(dimmedCode(t, shelf, text, "all"), "written") {
				t.Errorf("written is dimmed in %s", text)
			}
		}
	}
}
