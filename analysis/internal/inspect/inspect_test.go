package inspect_test

import (
	"strings"
	"testing"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/inspect"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/testkit/examples"
)

func TestEveryPhaseOfEveryCasePrints(t *testing.T) {
	for i, example := range examples.All(t) {
		// Each phase analyses the text again, so they take turns.
		phase := inspect.Phases()[i%len(inspect.Phases())]
		printed, err := inspect.Phase(t.Context(), source.OfText("test.scm", example.Text), analysed.Options{}, phase)
		if err != nil || strings.Contains(printed, "%!") || printed == "" && phase != "effects" && phase != "summaries" {
			t.Errorf("%s of %s: %v\n%s", phase, example.Name, err, printed)
		}
	}
}

func TestPhasesNameThingsByTheirText(t *testing.T) {
	const text = `(define n 0) (set! n 1) (define t (list (cons 'k n)))
(define (f) (if #f (mystery! t) (cdr (assq 'k t)))) (f)`
	for phase, want := range map[string][]string{
		"units":     {"expression 2:20 (mystery! t) :opaque"},
		"core":      {"(set n 1)"},
		"flat":      {"opaque :mutates", "model:assq/"},
		"flow":      {"2:53 (f) is {", "calls f/"},
		"effects":   {"2:20 (mystery! t) cannot run", "1:50 n sees only e", "1:14 (set! n 1)"},
		"automaton": {"write   ε", "push cdr"},
	} {
		printed, err := inspect.Phase(t.Context(), source.OfText("test.scm", text), analysed.Options{}, phase)
		for _, part := range want {
			if err != nil || !strings.Contains(printed, part) {
				t.Errorf("%s lacks %q: %v\n%s", phase, part, err, printed)
			}
		}
	}
	if _, err := inspect.Phase(t.Context(), source.OfText("test.scm", text), analysed.Options{}, "last"); err == nil || !strings.Contains(err.Error(), "data, units") {
		t.Errorf("an unknown phase gives %v", err)
	}
}
