package analysis_test

// These tests run slices under Guile. To search for longer, or elsewhere:
//
//	go test ./analysis -run Sound -timeout 0 -effort 20 -seed 1000
//	go test ./analysis -run SoundOnCorpus -timeout 0 -v -corpus FOLDER
//
// The programs of a corpus are really run, so give only those that you trust.

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"schemeslice/analysis/internal/testkit/generate"
	"schemeslice/analysis/internal/testkit/markers"
	"schemeslice/analysis/internal/testkit/oracle"
)

var (
	effort       = flag.Int("effort", 1, "multiplies the number of slices that are run")
	firstSeed    = flag.Uint64("seed", 0, "the first seed of the slices that are run")
	corpusFolder = flag.String("corpus", "../testdata/programs", "a folder of .scm programs whose slices are run")
)

// These counts make the tests take about half a minute together.
const (
	generatedPrograms = 80
	picksPerGenerated = 8
	picksPerCase      = 4
	picksPerProgram   = 12
)

func TestSoundOnCases(t *testing.T) {
	t.Parallel()
	j := newJudge(t, oracle.Guile)
	j.checkCases(picksPerCase * *effort)
	j.requireMostlyRun()
}

// checkCases tries each marked case as it is marked, and at some other targets.
func (j *judge) checkCases(picks int) {
	for _, c := range allCases(j.t) {
		s := newSubject(j.t, c.Name, c.Text)
		if target, ok := s.markedTarget(c); ok || c.Criterion == "output" {
			j.check(s, trial{target, c.Criterion})
		}
		j.checkAll(s, s.randomTrials(*firstSeed, picks))
	}
}

func TestSoundOnGeneratedPrograms(t *testing.T) {
	t.Parallel()
	j := newJudge(t, oracle.Guile)
	for seed := range uint64(generatedPrograms * *effort) {
		seed += *firstSeed
		s := generatedSubject(t, seed)
		j.checkAll(s, append(s.finalTrials(seed), s.randomTrials(seed, picksPerGenerated)...))
	}
	j.requireMostlyRun()
}

func TestSoundOnCorpus(t *testing.T) {
	t.Parallel()
	j := newJudge(t, oracle.Guile)
	for _, s := range corpusSubjects(t) {
		j.checkAll(s, append(s.finalTrials(*firstSeed), s.randomTrials(*firstSeed, picksPerProgram**effort)...))
	}
	j.requireMostlyRun()
}

// The line counter keeps only what it needs, so one more hole must be caught.
func TestSoundnessCheckCatchesANeededExpression(t *testing.T) {
	t.Parallel()
	c := markers.Parse(`-- lines car --
(define (count-text text lines chars)
  (cond («(null? text)» (cons «lines» chars))
        ((char=? (car text) «#\newline») (count-text «(cdr text)» (+ lines «1») (+ chars 1)))
        (else («count-text» (cdr text) lines (+ chars 1)))))
(count-text (string->list «"ab\ncd\n"») «0» 0)`)[0]
	guile := newJudge(t, oracle.Guile).scheme
	s := newSubject(t, c.Name, c.Text)
	target, _ := s.markedTarget(c)
	question, slice := s.slice(t, trial{target, c.Criterion})
	if _, err := guile.Check(question, dimmedRegions(slice)); err != nil {
		t.Fatal(err)
	}
	for _, needed := range c.Dimmed {
		spoilt := append(dimmedRegions(slice), oracle.Region{Span: oracle.Span(needed)})
		if _, err := guile.Check(question, spoilt); !isUnsound(err) {
			t.Errorf("dimming %s gives %v", c.Text[needed.Start:needed.End], err)
		}
	}
}

// generatedSubject is first-order for one seed in four.
func generatedSubject(t *testing.T, seed uint64) *subject {
	t.Helper()
	if seed%4 == 0 {
		return newSubject(t, fmt.Sprint("first-order-", seed), generate.FirstOrder(seed))
	}
	return newSubject(t, fmt.Sprint("whole-", seed), generate.Whole(seed))
}

func corpusSubjects(t *testing.T) []*subject {
	t.Helper()
	var subjects []*subject
	forEachFile(t, filepath.Join(*corpusFolder, "*.scm"), func(name, text string) {
		subjects = append(subjects, newSubject(t, name, text))
	})
	return subjects
}

func forEachFile(t *testing.T, pattern string, visit func(name, text string)) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s (%v)", pattern, err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		visit(filepath.Base(path), string(text))
	}
}
