package analysis_test

import (
	"fmt"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/oracle"
)

// About ten seconds under each system.
const (
	exportedPrograms = 30
	picksPerExport   = 2
)

// An exported program must run unaided. If the target is the output or the last
// form, it must also show the criterion the same thing.
func TestSoundWhenExported(t *testing.T) {
	for _, system := range []oracle.System{oracle.Guile, oracle.Chez} {
		t.Run(system[0], func(t *testing.T) {
			t.Parallel()
			j := newJudge(t, system)
			j.run = j.runExported
			j.checkCases(*effort)
			try := func(s *subject, seed uint64) {
				j.checkAll(s, append(s.finalTrials(seed), s.randomTrials(seed, picksPerExport)...))
			}
			for _, s := range corpusSubjects(t) {
				try(s, *firstSeed)
			}
			for seed := range uint64(exportedPrograms * *effort) {
				try(generatedSubject(t, *firstSeed+seed), *firstSeed+seed)
			}
			j.requireMostlyRun()
		})
	}
}

func (j *judge) runExported(s *subject, tr trial, question oracle.Question, slice *analysis.Slice) (int, error) {
	exported, err := slice.Export(j.t.Context())
	if err != nil {
		return 0, err
	}
	if last, ok := s.lastForm(); !question.Criterion.Output && (!ok || last.offset != tr.offset) {
		question.Criterion = nil
	}
	err = j.scheme.CheckPlain(s.text, exported, question.Criterion)
	if isUnsound(err) {
		err = fmt.Errorf("%w, exported as\n%s", err, exported)
	}
	return 1, err
}

// A case whose name starts with a system's is exported and run in that system.
// The export must end without error, and print the same if that is the criterion.
func TestExportRunsInItsOwnSystem(t *testing.T) {
	for _, c := range markedCases(t) {
		system, named := systemOf(c)
		if !named {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			want, err := system.Run(t.Context(), t.TempDir(), c.Text)
			if err != nil {
				t.Fatalf("the case itself fails: %v", err)
			}
			_, slice := sliceCase(t, c)
			exported, err := slice.Export(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if exported == c.Text {
				return
			}
			got, err := system.Run(t.Context(), t.TempDir(), exported)
			if err != nil || slice.Criterion.IsOutput() && got != want {
				t.Errorf("prints %q for %q, with error %v, when exported as\n%s", got, want, err, exported)
			}
		})
	}
}
