package analysis_test

// These tests slice a program while the analysis is kept from seeing part of it,
// and run the slice with that part in place. For the figures in the manual:
//
//	go test ./analysis -run 'SoundWith' -v -effort 10

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/stdlib"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/oracle"
)

const (
	// Each of the three disguises is tried on this many slices.
	worstCaseSlices  = 700
	defaultSlices    = 200
	picksPerDisguise = 6
	oneCallPrograms  = 20
	mostHidden       = 4
	// mostUnsound is the share of slices that may be unsound by default. It is well
	// above what is measured, and well below what losing a main rule gives.
	mostUnsound = 0.01
)

// A disguise keeps part of a program from the analysis.
type disguise struct {
	// seen is what is analysed and real what is run. Their offsets agree.
	seen, real   string
	declarations *analysis.Declarations
	// causes are the words, one of which a note must have.
	causes []string
}

func TestSoundWithNamesHidden(t *testing.T)    { checkDisguised(t, hideNames) }
func TestSoundWithNamesScrambled(t *testing.T) { checkDisguised(t, scrambleNames) }
func TestSoundWithHelpersMoved(t *testing.T)   { checkDisguised(t, moveHelpers) }

func TestSoundInOneCallWithNamesHidden(t *testing.T) {
	t.Parallel()
	j := newJudge(t, oracle.Guile)
	for seed := *firstSeed; seed < *firstSeed+uint64(oneCallPrograms**effort); seed++ {
		whole := generatedSubject(t, seed)
		d := hideNames(t, whole, rand.New(rand.NewPCG(seed, 0)))
		j.checkCalls(newSubjectWith(t, fmt.Sprint(whole.name, d.causes), d.seen, analysis.Options{WorstCase: seed%2 == 0, Declarations: d.declarations}), seed, picksPerDisguise)
	}
	j.requireMostlyRun()
}

// A false declaration must be caught, or the tests above could not fail.
func TestDisguisedCheckCatchesAFalseDeclaration(t *testing.T) {
	t.Parallel()
	const text = "(define p (list 1)) (set-car! p 2) (car p)"
	s := newSubjectWith(t, "lie", text, analysis.Options{Declarations: declared(t, "(pure set-car!)")})
	last, _ := s.lastForm()
	question, slice := s.slice(t, trial{last, "all"})
	if _, err := newJudge(t, oracle.Guile).scheme.Check(question, dimmedRegions(slice)); !isUnsound(err) {
		t.Errorf("got %v", err)
	}
}

// essential are the forms without which there is no program left to slice.
var essential = []string{"define", "define-syntax", "lambda", "quote", "quasiquote", "set!", "if", "begin", "let"}

func visitData(data []*syntax.Datum, visit func(*syntax.Datum)) {
	for _, d := range data {
		visit(d)
		visitData(d.Items, visit)
	}
}

// someLibraryNames chooses a few of the library procedures and forms that are used.
func someLibraryNames(s *subject, random *rand.Rand, shortest int) []string {
	var used []string
	visitData(s.forms, func(d *syntax.Datum) {
		head := headOfDatum(d)
		if (stdlib.Known(head) || expand.IsSyntax(head)) && len(head) >= shortest && !slices.Contains(essential, head) && !slices.Contains(used, head) {
			used = append(used, head)
		}
	})
	return someOf(random, used)
}

func unknownNotes(names []string) (causes []string) {
	for _, name := range names {
		causes = append(causes, name+" is not known")
	}
	return causes
}

// hideNames makes some library names unknown.
func hideNames(t *testing.T, s *subject, random *rand.Rand) disguise {
	hidden := someLibraryNames(s, random, 1)
	return disguise{s.text, s.text, declared(t, "(unknown "+strings.Join(hidden, " ")+")"), unknownNotes(hidden)}
}

// scrambleNames also spells them so that no convention can help.
func scrambleNames(_ *testing.T, s *subject, random *rand.Rand) disguise {
	names, seen := someLibraryNames(s, random, 3), []byte(s.text)
	for i, name := range names {
		names[i] = strings.Repeat("z", len(name)-1) + string(rune('a'+i))
		visitData(s.forms, func(d *syntax.Datum) {
			if d.Kind == syntax.Symbol && s.text[d.Start:d.End] == name {
				copy(seen[d.Start:], names[i])
			}
		})
	}
	return disguise{seen: string(seen), real: s.text, causes: unknownNotes(names)}
}

// moveHelpers puts a few procedures, macros and record types in a file that is not found.
func moveHelpers(_ *testing.T, s *subject, random *rand.Rand) disguise {
	const load = "(load \"helpers.scm\")\n"
	helpers := slices.DeleteFunc(slices.Clone(s.forms), func(d *syntax.Datum) bool {
		head := headOfDatum(d)
		return head != "define-syntax" && head != "define-record-type" && (head != "define" || headOfDatum(d.Items[1]) == "")
	})
	seen := []byte(s.text)
	for _, d := range someOf(random, helpers) {
		copy(seen[d.Start:], strings.Repeat(" ", int(d.End-d.Start)))
	}
	return disguise{seen: load + string(seen), real: strings.Repeat(" ", len(load)) + s.text, causes: []string{`"helpers.scm" was not read`}}
}

func someOf[T any](random *rand.Rand, items []T) []T {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items[:min(len(items), 1+random.IntN(mostHidden))]
}

// A tally counts how disguised slices end.
type tally struct {
	// run leaves out those that were run in vain, and dimming those that dim no code.
	run, dimming, unsound int
	kept, expressions     int
}

func checkDisguised(t *testing.T, conceal func(*testing.T, *subject, *rand.Rand) disguise) {
	t.Parallel()
	for _, worst := range []bool{true, false} {
		t.Run(fmt.Sprint("worst=", worst), func(t *testing.T) {
			scheme, corpus := newJudge(t, oracle.Guile).scheme, corpusSubjects(t)
			wanted := defaultSlices
			if worst {
				wanted = worstCaseSlices
			}
			var count tally
			for seed := *firstSeed; count.run < wanted**effort; seed++ {
				// One program in four is a real one.
				whole := corpus[seed/4%uint64(len(corpus))]
				if seed%4 != 0 {
					whole = generatedSubject(t, seed)
				}
				d := conceal(t, whole, rand.New(rand.NewPCG(seed, 0)))
				s := newSubjectWith(t, whole.name, d.seen, analysis.Options{WorstCase: worst, Declarations: d.declarations})
				for _, tr := range append(s.finalTrials(seed), s.randomTrials(seed, picksPerDisguise)...) {
					count.try(t, scheme, s, tr, d, worst)
				}
			}
			t.Logf("%d slices, %d that dim code, %d unsound; %.0f%% of expressions dimmed",
				count.run, count.dimming, count.unsound, 100-100*float64(count.kept)/float64(count.expressions))
			if float64(count.unsound) > mostUnsound*float64(count.run) || count.dimming < count.run/4 {
				t.Error("too many slices are unsound, or too few dim anything")
			}
		})
	}
}

func (c *tally) try(t *testing.T, scheme *oracle.Scheme, s *subject, tr trial, d disguise, worst bool) {
	question, slice := s.slice(t, tr)
	question.Text = d.real
	dimmed := dimmedRegions(slice)
	// A slice that dims nothing is the program itself.
	taken, err := 1, error(nil)
	if len(dimmed) > 0 {
		taken, err = scheme.Check(question, dimmed)
	}
	switch {
	case errors.Is(err, oracle.ErrNoPromise) || err == nil && taken == 0:
		return
	case isUnsound(err):
		c.unsound++
		report := fmt.Sprintf("%v\nwith %v\n-- %s %s --\n%s", err, d.causes, s.name, tr.criterion, withMarks(d.real, tr, slice))
		if worst || !slices.ContainsFunc(slice.Notes, d.isNamedBy) {
			t.Errorf("%s\nwith the notes %v", report, slice.Notes)
		} else if testing.Verbose() {
			t.Log(report)
		}
	case err != nil:
		t.Fatalf("%s at %d: %v", s.name, tr.offset, err)
	}
	c.run, c.kept, c.expressions = c.run+1, c.kept+slice.Kept, c.expressions+slice.Expressions
	if len(dimmed) > 0 {
		c.dimming++
	}
}

func (d disguise) isNamedBy(note analysis.Note) bool {
	return slices.ContainsFunc(d.causes, func(cause string) bool { return strings.Contains(note.Message, cause) })
}
