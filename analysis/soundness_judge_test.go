package analysis_test

// This file runs trials, and reports an unsound one as a small marked case.

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/oracle"
	"schemeslice/analysis/internal/syntax"
)

// These keep a failing run to a minute or two.
const (
	failuresShrunk = 8
	shrinkAttempts = 1500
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

func (j *judge) report(s *subject, tr trial, err error) {
	if j.unsound > failuresShrunk {
		j.t.Errorf("%s, %s at %d: %v", s.name, tr.criterion, tr.offset, err)
		return
	}
	small := shrinker{judge: j, subject: s, trial: tr, fault: err}
	small.shrink()
	_, slice := small.subject.slice(j.t, small.trial)
	j.t.Errorf("%v\n-- %s %s --\n%s", small.fault, s.name, tr.criterion, withMarks(small.subject.text, small.trial, slice))
}

func withMarks(text string, tr trial, slice *analysis.Slice) string {
	before, after := map[int]string{}, map[int]string{}
	if tr.criterion != "output" {
		before[tr.watched.Start], after[tr.watched.End] = "‹", "›"
	}
	for _, r := range dimmedRegions(slice) {
		before[r.Start], after[r.End] = before[r.Start]+"«", "»"+after[r.End]
	}
	var out strings.Builder
	for i, c := range text + "\n" {
		out.WriteString(after[i] + before[i] + string(c))
	}
	return strings.Join(slices.DeleteFunc(strings.Split(out.String(), "\n"), func(line string) bool {
		return strings.TrimSpace(line) == "" || strings.HasPrefix(strings.TrimSpace(line), ";")
	}), "\n")
}

// A shrinker cuts a program down while its slice stays unsound.
type shrinker struct {
	*judge
	subject  *subject
	trial    trial
	fault    error
	attempts int
}

// shrink works from the outside in, and from the end so that offsets hold.
func (s *shrinker) shrink() {
	for length := -1; length != len(s.subject.text); {
		length = len(s.subject.text)
		depth := 0
		for s.shrinkLevel(s.subject.forms, depth) {
			depth++
		}
	}
}

// shrinkLevel tries the data at one depth, and reports whether there were any.
func (s *shrinker) shrinkLevel(data []*syntax.Datum, depth int) (found bool) {
	for _, d := range slices.Backward(data) {
		if depth > 0 {
			found = s.shrinkLevel(d.Items, depth-1) || found
			continue
		}
		found = true
		if !s.replace(d, oracle.Span{}, "") && len(d.Items) > 0 && !s.replace(d, oracle.Span{}, "0") {
			for _, part := range d.Items[1:] {
				if s.replace(d, spanOfDatum(part), s.subject.text[part.Start:part.End]) {
					break
				}
			}
		}
	}
	return found
}

// replace puts text, which may come from the span of a part, in place of d.
func (s *shrinker) replace(d *syntax.Datum, from oracle.Span, text string) bool {
	span, next := spanOfDatum(d), s.trial
	switch {
	case s.attempts >= shrinkAttempts:
		return false
	case next.criterion == "output" || next.offset < span.Start:
	case next.offset >= span.End:
		next.offset += len(text) - (span.End - span.Start)
	case from.Start <= next.offset && next.offset < from.End:
		next.offset += span.Start - from.Start
	default:
		return false
	}
	smaller := newSubject(s.t, s.subject.name, s.subject.text[:span.Start]+text+s.subject.text[span.End:])
	target, ok := smaller.targetAt(next.offset)
	if !ok && next.criterion != "output" || len(smaller.program.Errors()) > 0 {
		return false
	}
	next.watchedTarget = target
	s.attempts++
	question, slice, err := smaller.trySlice(s.t, next)
	if err == nil && len(slice.Notes) <= len(s.notes()) {
		_, err = s.run(smaller, next, question, slice)
	}
	if isUnsound(err) {
		s.subject, s.trial, s.fault = smaller, next, err
	}
	return isUnsound(err)
}

// notes are the assumptions so far. A smaller program may not add to them, as it
// would by losing a definition that is still used.
func (s *shrinker) notes() []analysis.Note {
	_, slice := s.subject.slice(s.t, s.trial)
	return slice.Notes
}
