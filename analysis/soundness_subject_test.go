package analysis_test

// This file chooses what to slice, and says it in the oracle's terms.

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/generate"
	"schemeslice/analysis/internal/testkit/markers"
	"schemeslice/analysis/internal/testkit/oracle"
)

// A subject is an analysed program with every target that the oracle can watch.
type subject struct {
	name, text string
	forms      []*syntax.Datum
	program    *analysis.Program
	targets    []watchedTarget
}

type watchedTarget struct {
	// offset is where a user would click.
	offset  int
	target  analysis.Target
	watched oracle.Target
}

// A trial is one slice to run.
type trial struct {
	watchedTarget
	criterion string
}

func newSubject(t testing.TB, name, text string) *subject {
	t.Helper()
	return newSubjectWith(t, name, text, analysis.Options{})
}

func newSubjectWith(t testing.TB, name, text string, options analysis.Options) *subject {
	t.Helper()
	program, err := analysis.Analyze(t.Context(), analysis.TextSource(name, text), options)
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, text)
	}
	s := &subject{name: name, text: text, program: program, forms: syntax.Read(text, syntax.Options{}).Forms}
	s.findTargets(s.forms)
	return s
}

func spanOfDatum(d *syntax.Datum) oracle.Span {
	return oracle.Span{Start: int(d.Start), End: int(d.End)}
}

func headOfDatum(d *syntax.Datum) string {
	if d.Kind != syntax.List || len(d.Items) == 0 {
		return ""
	}
	return d.Items[0].Text
}

func (s *subject) findTargets(data []*syntax.Datum) {
	for _, d := range data {
		head, inside := headOfDatum(d), d.Items
		switch {
		case head == "define" && len(d.Items) > 2 && headOfDatum(d.Items[1]) != "":
			header := d.Items[1]
			s.addTarget(header, oracle.Target{Span: spanOfDatum(header.Items[0]), Kind: oracle.Result})
			inside = slices.Concat(header.Items[1:], d.Items[2:])
		case head == "define" || head == "define-library" || head == "define-values":
		case strings.HasPrefix(head, "define"):
			inside = nil
		case d.Kind == syntax.Symbol:
			s.addTarget(d, oracle.Target{Span: spanOfDatum(d), Kind: oracle.Name})
		default:
			s.addTarget(d, oracle.Target{Span: spanOfDatum(d)})
			if head == "quote" || head == "quasiquote" || d.Kind != syntax.List {
				inside = nil
			}
		}
		s.findTargets(inside)
	}
}

// addTarget leaves out a datum that is only a part of the target found there.
func (s *subject) addTarget(d *syntax.Datum, watched oracle.Target) {
	target, err := s.program.TargetAt(int(d.Start))
	isResult := strings.HasPrefix(target.Description, "the result of")
	if err == nil && isResult == (watched.Kind == oracle.Result) &&
		(isResult || target.Start == int(d.Start) && target.End == int(d.End)) {
		s.targets = append(s.targets, watchedTarget{int(d.Start), target, watched})
	}
}

func (s *subject) targetAt(offset int) (watchedTarget, bool) {
	i := slices.IndexFunc(s.targets, func(w watchedTarget) bool { return w.offset == offset })
	if i < 0 {
		return watchedTarget{}, false
	}
	return s.targets[i], true
}

func (s *subject) lastForm() (watchedTarget, bool) {
	if len(s.forms) == 0 {
		return watchedTarget{}, false
	}
	return s.targetAt(int(s.forms[len(s.forms)-1].Start))
}

func (s *subject) markedTarget(c markers.Case) (watchedTarget, bool) {
	if c.Target.End == 0 {
		return s.lastForm()
	}
	return s.targetAt(c.Target.Start)
}

// finalTrials ask for the output and for parts of the last form.
func (s *subject) finalTrials(seed uint64) []trial {
	trials := []trial{{criterion: "output"}}
	if last, ok := s.lastForm(); ok {
		trials = append(trials, trial{last, "all"}, trial{last, generate.Criterion(seed)}, s.offeredTrial(last, seed))
	}
	return trials
}

// offeredTrial takes a criterion that an editor would offer, so one that fits.
func (s *subject) offeredTrial(w watchedTarget, seed uint64) trial {
	offered := s.program.Criteria(w.target)
	return trial{w, offered[seed%uint64(len(offered))]}
}

// randomTrials pass over literals, which most slices could not get wrong, half
// of the time.
func (s *subject) randomTrials(seed uint64, count int) []trial {
	random := rand.New(rand.NewPCG(seed, uint64(len(s.text))))
	var trials []trial
	for len(trials) < count && len(s.targets) > 0 {
		w := s.targets[random.IntN(len(s.targets))]
		switch isLiteral := w.watched.Kind == oracle.Expression && s.text[w.offset] != '('; {
		case isLiteral && random.IntN(2) == 0:
		case random.IntN(3) == 0:
			trials = append(trials, trial{w, generate.Criterion(random.Uint64())})
		default:
			trials = append(trials, s.offeredTrial(w, random.Uint64()))
		}
	}
	return trials
}

func (s *subject) slice(t testing.TB, tr trial) (oracle.Question, *analysis.Slice) {
	t.Helper()
	question, slice, err := s.trySlice(t, tr)
	if err != nil {
		t.Fatalf("%s, %s at %d: %v\n%s", s.name, tr.criterion, tr.offset, err, s.text)
	}
	return question, slice
}

func (s *subject) trySlice(t testing.TB, tr trial) (oracle.Question, *analysis.Slice, error) {
	t.Helper()
	automaton, err := criterion.Parse(tr.criterion)
	if err != nil {
		return oracle.Question{}, nil, err
	}
	wanted, err := analysis.ParseCriterion(tr.criterion)
	if err != nil {
		return oracle.Question{}, nil, err
	}
	slice, err := s.program.Slice(t.Context(), tr.target, wanted)
	return oracle.Question{Text: s.text, Target: tr.watched, Criterion: automaton}, slice, err
}

func dimmedRegions(slice *analysis.Slice) []oracle.Region {
	var regions []oracle.Region
	for _, r := range slice.Dimmed {
		if r.Kind != analysis.Name {
			regions = append(regions, oracle.Region{
				Span: oracle.Span{Start: r.Start, End: r.End}, Definition: r.Kind == analysis.Definition,
			})
		}
	}
	return regions
}
