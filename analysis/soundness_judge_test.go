package analysis_test

// This file runs trials, and counts how they end.

import (
	"errors"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/oracle"
)

// A judge runs trials in one Scheme process and counts how they end.
type judge struct {
	t      *testing.T
	scheme *oracle.Scheme
	// run gives how many values the target took.
	run func(*subject, trial, oracle.Question, *analysis.Slice) (int, error)

	sound, unsound, unreached, unrunnable int
}

func newJudge(t *testing.T, system oracle.System) *judge {
	t.Helper()
	scheme, err := oracle.New(system, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(scheme.Close)
	withHoles := func(_ *subject, _ trial, question oracle.Question, slice *analysis.Slice) (int, error) {
		return scheme.Check(question, dimmedRegions(slice))
	}
	return &judge{t: t, scheme: scheme, run: withHoles}
}

func isUnsound(err error) bool {
	_, ok := errors.AsType[*oracle.UnsoundError](err)
	return ok
}

// checkAll stops at a program's first unsound slice.
func (j *judge) checkAll(s *subject, trials []trial) {
	for _, tr := range trials {
		if !j.check(s, tr) {
			return
		}
	}
}

func (j *judge) check(s *subject, tr trial) (ok bool) {
	question, slice := s.slice(j.t, tr)
	taken, err := j.run(s, tr, question, slice)
	switch {
	case isUnsound(err):
		j.unsound++
		j.report(s, tr, err)
		return false
	case errors.Is(err, oracle.ErrNoPromise):
		j.unrunnable++
		if testing.Verbose() {
			j.t.Logf("%s at %d: %v", s.name, tr.offset, err)
		}
	case err != nil:
		j.t.Fatalf("%s at %d: %v", s.name, tr.offset, err)
	case taken == 0:
		j.unreached++
	default:
		j.sound++
	}
	return true
}

// requireMostlyRun fails a test whose trials came to prove little.
func (j *judge) requireMostlyRun() {
	j.t.Logf("%d sound, %d unsound, %d whose target took no value, %d whose program did not run",
		j.sound, j.unsound, j.unreached, j.unrunnable)
	if j.sound <= 2*j.unrunnable || j.sound <= j.unreached/4 {
		j.t.Error("too few slices were really tried")
	}
}
