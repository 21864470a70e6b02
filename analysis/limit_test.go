package analysis_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/oracle"
)

// picksPerLimit counts the picks in each program: its last form, and calls at random.
const picksPerLimit = 3

// A limit is the smallest slice that deleting code and running finds for one pick.
type limit struct {
	place       string
	kept, least int
	// needless is the text that the slice keeps, and that the run does without.
	needless []string
}

func (l limit) ratio() float64 { return float64(l.kept) / float64(l.least) }

// BenchmarkLimit compares slices with that limit, in the programs of the -corpus folder.
// The limit is for one run, so no slice that holds for every input can always reach it.
func BenchmarkLimit(b *testing.B) {
	scheme, err := oracle.New(oracle.Guile, b.TempDir())
	if err != nil {
		b.Fatal(err)
	}
	defer scheme.Close()
	paths, _ := filepath.Glob(filepath.Join(*corpusFolder, "*.scm"))
	var limits []limit
	for b.Loop() {
		limits = nil
		for _, path := range paths {
			limits = append(limits, limitsOf(b, scheme, path)...)
		}
	}
	if len(limits) == 0 {
		b.Fatalf("no program in %s runs", *corpusFolder)
	}
	slices.SortFunc(limits, func(x, y limit) int { return cmp.Compare(x.ratio(), y.ratio()) })
	logarithms := 0.0
	for _, l := range limits {
		logarithms += math.Log(l.ratio())
	}
	b.ReportMetric(float64(len(limits)), "picks")
	b.ReportMetric(math.Exp(logarithms/float64(len(limits))), "geomean")
	b.ReportMetric(limits[len(limits)/2].ratio(), "median")
	b.ReportMetric(limits[len(limits)*9/10].ratio(), "p90")
	for _, l := range slices.Backward(limits[max(len(limits)-25, 0):]) {
		b.Logf("%.2f %s keeps %d for %d: %s", l.ratio(), l.place, l.kept, l.least, strings.Join(l.needless, " · "))
	}
}

func limitsOf(b *testing.B, scheme *oracle.Scheme, path string) (limits []limit) {
	text, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	s := newSubject(b, filepath.Base(path), string(text))
	calls := slices.DeleteFunc(slices.Clone(s.targets), func(w watchedTarget) bool {
		return w.watched.Kind != oracle.Expression || s.text[w.offset] != '('
	})
	rand.New(rand.NewPCG(*firstSeed, uint64(len(text)))).Shuffle(len(calls), func(i, j int) { calls[i], calls[j] = calls[j], calls[i] })
	if last, ok := s.lastForm(); ok {
		calls = slices.Insert(slices.DeleteFunc(calls, func(w watchedTarget) bool { return w.offset == last.offset }), 0, last)
	}
	for _, w := range calls {
		question, slice := s.slice(b, trial{w, "all"})
		taken, err := scheme.Check(question, dimmedRegions(slice))
		if errors.Is(err, oracle.ErrNoPromise) {
			return limits
		} else if err != nil {
			b.Fatalf("%s at %d: %v", s.name, w.offset, err)
		}
		// A run cannot see into a procedure, so it would find that none of one matters.
		if step, _ := slice.DemandAt(0, w.offset); taken > 0 && !strings.Contains(step.Demand, "the procedure") {
			if limits = append(limits, s.limitOf(scheme, question, slice)); len(limits) == picksPerLimit {
				break
			}
		}
	}
	return limits
}

// limitOf tries a hole for each kept expression and definition, the largest first, and
// goes round again until none works.
func (s *subject) limitOf(scheme *oracle.Scheme, question oracle.Question, slice *analysis.Slice) limit {
	line, column := s.program.Files()[0].Position(question.Target.Start)
	l := limit{place: fmt.Sprintf("%s:%d:%d", s.name, line, column), kept: slice.Kept}
	sliced, deleted := dimmedRegions(slice), []oracle.Region(nil)
	inside := func(span oracle.Span) func(oracle.Region) bool {
		return func(r oracle.Region) bool { return span.Start <= r.Start && r.End <= span.End }
	}
	keptIn := func(span oracle.Span) int {
		_, kept := slice.Count(analysis.Span{Start: span.Start, End: span.End})
		return kept
	}
	var try func(data []*syntax.Datum) (shrunk bool)
	try = func(data []*syntax.Datum) (shrunk bool) {
		for _, d := range slices.Backward(data) {
			region := oracle.Region{Span: spanOfDatum(d), Definition: headOfDatum(d) == "define"}
			if keptIn(region.Span) == 0 || slices.Contains(deleted, region) {
				continue
			}
			w, isTarget := s.targetAt(region.Start)
			if (region.Definition || isTarget && w.watched.Kind != oracle.Result) && !inside(region.Span)(oracle.Region{Span: question.Target.Span}) {
				more := append(slices.DeleteFunc(slices.Clone(deleted), inside(region.Span)), region)
				rest := slices.DeleteFunc(slices.Clone(sliced), inside(region.Span))
				if _, err := scheme.Check(question, slices.Concat(rest, more)); err == nil {
					sliced, deleted, shrunk = rest, more, true
					continue
				}
			}
			shrunk = try(d.Items) || shrunk
		}
		return shrunk
	}
	for try(s.forms) {
	}
	l.least = l.kept
	for _, region := range deleted {
		l.least -= keptIn(region.Span)
		text := strings.Join(strings.Fields(s.text[region.Start:region.End]), " ")
		l.needless = append(l.needless, fmt.Sprintf("%.50s (%d)", text, keptIn(region.Span)))
	}
	return l
}
