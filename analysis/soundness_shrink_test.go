package analysis_test

// This file reports an unsound trial as a small marked case.

import (
	"slices"
	"strings"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/oracle"
)

// These keep a failing run to a minute or two.
const (
	failuresShrunk = 8
	shrinkAttempts = 1500
)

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
