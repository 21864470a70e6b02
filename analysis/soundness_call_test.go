package analysis_test

// These tests run slices of one call under Guile, with holes in that call alone.

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/markers"
	"schemeslice/analysis/internal/testkit/oracle"
)

// datumAt is the outermost datum that has a span.
func datumAt(data []*syntax.Datum, span analysis.Span) *syntax.Datum {
	for _, d := range data {
		if int(d.Start) == span.Start && int(d.End) == span.End {
			return d
		} else if int(d.Start) <= span.Start && span.End <= int(d.End) {
			return datumAt(d.Items, span)
		}
	}
	return nil
}

func spanOfData(data []*syntax.Datum) oracle.Span {
	return oracle.Span{Start: int(data[0].Start), End: int(data[len(data)-1].End)}
}

// bodiesOf is empty for a procedure that is not written with define or a lambda.
func bodiesOf(d *syntax.Datum) (bodies []oracle.Span) {
	switch head := headOfDatum(d); {
	case head == "case-lambda":
		for _, clause := range d.Items[1:] {
			bodies = append(bodies, spanOfData(clause.Items[1:]))
		}
	case len(d.Items) < 3:
	case head == "lambda" || head == "define" && headOfDatum(d.Items[1]) != "":
		return []oracle.Span{spanOfData(d.Items[2:])}
	case head == "define":
		return bodiesOf(d.Items[2])
	}
	return bodies
}

// switchedRegions dims a definition by its value, since other calls need it bound.
func (s *subject) switchedRegions(slice *analysis.Slice) (regions []oracle.Region) {
	var add func(d *syntax.Datum)
	add = func(d *syntax.Datum) {
		switch head := headOfDatum(d); {
		case head == "define" && len(d.Items) > 2:
			regions = append(regions, oracle.Region{Span: spanOfData(d.Items[2:])})
		case head == "begin":
			for _, item := range d.Items[1:] {
				add(item)
			}
		}
	}
	for _, r := range slice.Dimmed {
		if d := datumAt(s.forms, r.Span); r.Kind == analysis.Definition && d != nil {
			add(d)
		} else if r.Kind == analysis.Expression || r.Kind == analysis.Datum && d != nil {
			regions = append(regions, oracle.Region{Span: oracle.Span{Start: r.Start, End: r.End}, Datum: r.Kind == analysis.Datum})
		}
	}
	return regions
}

// oneCallQuestion reports false if the oracle cannot watch the procedure.
func (s *subject) oneCallQuestion(t *testing.T, tr trial, within string) (oracle.Question, *analysis.Slice, bool) {
	t.Helper()
	question, _ := s.slice(t, tr)
	slice := picked(t, s.program, analysis.Query{Target: tr.target, Criterion: parsed(t, tr.criterion), Within: within})
	if slice.Procedure == nil || slice.Procedure.File != 0 || datumAt(s.forms, slice.Procedure.Span) == nil {
		return question, nil, false
	}
	question.Call = &oracle.Call{Bodies: bodiesOf(datumAt(s.forms, slice.Procedure.Span))}
	inside := func(body oracle.Span) bool { return body.Start <= tr.offset && tr.offset < body.End }
	// A parameter takes its value before the body starts, and a result after it ends.
	return question, slice, slices.ContainsFunc(question.Call.Bodies, inside)
}

// checkInCalls tries a pick in one of the calls that evaluate its target.
func (j *judge) checkInCalls(s *subject, tr trial, random *rand.Rand) {
	enclosing := s.program.Enclosing(tr.target)
	if len(enclosing) == 0 {
		return
	}
	question, slice, ok := s.oneCallQuestion(j.t, tr, enclosing[random.IntN(len(enclosing))].Name)
	if !ok {
		return
	}
	calls, err := j.scheme.Calls(question)
	if err == nil && len(calls) == 0 {
		j.unreached++
		return
	} else if err == nil {
		// A hole may also make the target take a value that it should not.
		if question.Call.Number = calls[random.IntN(len(calls))]; random.IntN(5) == 0 {
			question.Call.Number = 1 + random.IntN(question.Call.Number)
		}
		_, err = j.scheme.Check(question, s.switchedRegions(slice))
	}
	switch {
	case isUnsound(err):
		j.unsound++
		line, column := s.program.Files()[0].Position(tr.offset)
		j.t.Errorf("%s: %s of %s at %d:%d, in call %d of %s: %v\n%s\n\n%s", s.name, tr.criterion, tr.target.Description, line, column,
			question.Call.Number, slice.Procedure.Name, err, s.text, withHoles(s.text, slice))
	case errors.Is(err, oracle.ErrNoPromise):
		j.unrunnable++
	case err != nil:
		j.t.Fatalf("%s at %d: %v", s.name, tr.offset, err)
	default:
		j.sound++
	}
}

func (j *judge) checkCalls(s *subject, seed uint64, picks int) {
	random, all := rand.New(rand.NewPCG(seed, 12)), s.targets
	s.targets = slices.DeleteFunc(slices.Clone(all), func(w watchedTarget) bool { return len(s.program.Enclosing(w.target)) == 0 })
	for _, tr := range s.randomTrials(seed, picks) {
		if random.IntN(10) == 0 {
			tr.criterion = "output"
		}
		j.checkInCalls(s, tr, random)
	}
	s.targets = all
}

func TestSoundInOneCallOfGeneratedPrograms(t *testing.T) {
	t.Parallel()
	j := newJudge(t, oracle.Guile)
	for seed := range uint64(generatedPrograms / 2 * *effort) {
		j.checkCalls(generatedSubject(t, seed+*firstSeed), seed, picksPerGenerated)
	}
	j.requireMostlyRun()
}

func TestSoundInOneCallOnCorpus(t *testing.T) {
	t.Parallel()
	j := newJudge(t, oracle.Guile)
	for _, s := range corpusSubjects(t) {
		j.checkCalls(s, *firstSeed, picksPerProgram**effort)
	}
	j.requireMostlyRun()
}

func TestSoundInOneCallOfCases(t *testing.T) {
	t.Parallel()
	j, random := newJudge(t, oracle.Guile), rand.New(rand.NewPCG(*firstSeed, 13))
	for _, c := range oneCallCases(t) {
		s := newSubject(t, c.Name, c.Text)
		target, _ := s.markedTarget(c)
		for range 3 {
			j.checkInCalls(s, trial{target, c.Criterion}, random)
		}
		j.checkCalls(s, *firstSeed, picksPerCase**effort)
	}
	j.requireMostlyRun()
}

// Each marked expression is needed in the second call, so a hole for it must be caught.
func TestOneCallCheckCatchesAHoleTooMany(t *testing.T) {
	t.Parallel()
	c := markers.Parse(`-- order all --
(define used 0)
(define (take! n) «(set! used (+ used n))»)
(define (order l scale)
  (if (null? l) 0
      (begin «(take! (car l))»
             ‹(+ «used» («scale» (cadr '(1 «2»))) (order «(cdr l)» scale))›)))
(order '(1 2 3) (lambda (n) «(* n 10)»))`)[0]
	guile := newJudge(t, oracle.Guile).scheme
	s := newSubject(t, c.Name, c.Text)
	target, _ := s.markedTarget(c)
	question, slice, _ := s.oneCallQuestion(t, trial{target, c.Criterion}, "order")
	if calls, err := guile.Calls(question); fmt.Sprint(calls) != "[1 2 3]" {
		t.Fatalf("the target is evaluated in the calls %v: %v", calls, err)
	}
	question.Call.Number = 2
	if taken, err := guile.Check(question, s.switchedRegions(slice)); taken != 1 || err != nil {
		t.Fatalf("the target takes %d values: %v", taken, err)
	}
	for _, needed := range c.Dimmed {
		text := c.Text[needed.Start:needed.End]
		spoilt := append(s.switchedRegions(slice), oracle.Region{Span: oracle.Span(needed), Datum: text == "2"})
		if _, err := guile.Check(question, spoilt); !isUnsound(err) {
			t.Errorf("dimming %s gives %v", text, err)
		}
	}
}
