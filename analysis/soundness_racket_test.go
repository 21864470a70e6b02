package analysis_test

// This file runs slices of generated modules in Racket, with holes and exported.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/generate"
	"schemeslice/analysis/internal/testkit/oracle/racket"
)

// About twenty seconds.
const (
	racketPrograms  = 10
	picksPerModule  = 3
	racketFirstLine = "#lang racket\n"
)

// A racketPick is a slice to run. The output has no name.
type racketPick struct{ name, criterion string }

// Comments mark a target, since an export keeps them.
func (p racketPick) marks() (before, after string) {
	return " #|" + p.name + "|# ", " #|/" + p.name + "|# "
}

// watching is the forms of a marked module, with the picks' targets watched.
func watching(text string, picks ...racketPick) string {
	for _, p := range picks {
		before, after := p.marks()
		opens, closes := racket.Watch(p.name, p.criterion)
		text = strings.NewReplacer(strings.TrimSpace(before), opens, strings.TrimSpace(after), closes).Replace(text)
	}
	return strings.TrimPrefix(text, racketFirstLine)
}

// markTargets chooses the last form and some calls and special forms.
func markTargets(t *testing.T, text string, seed uint64) (marked string, picks []racketPick) {
	t.Helper()
	program, forms := analyse(t, text, analysis.Options{}), syntax.Read(text, syntax.Options{}).Forms
	var candidates []*syntax.Datum
	var visit func(data []*syntax.Datum)
	visit = func(data []*syntax.Datum) {
		for i, d := range data {
			head := headOfDatum(d)
			if head == "quote" || head == "quasiquote" || head == "define-syntax" || head == "->" {
				continue
			}
			target, err := program.TargetAt(int(d.Start))
			isHeader := i == 1 && data[0].Text == "define"
			if err == nil && head != "" && !isHeader && text[d.Start] == '(' && target.Start == int(d.Start) && target.End == int(d.End) &&
				!strings.Contains(head, "define") && head != "struct" && head != "begin" {
				candidates = append(candidates, d)
			}
			visit(d.Items)
		}
	}
	visit(forms[:len(forms)-1])
	random := rand.New(rand.NewPCG(seed, 1))
	random.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
	insertions := map[int32]string{}
	for i, d := range append(candidates[:min(len(candidates), picksPerModule-1)], forms[len(forms)-1]) {
		p := racketPick{fmt.Sprint("target", i), []string{"all", "all", "car", "cdr"}[random.IntN(4)]}
		before, after := p.marks()
		picks, insertions[d.Start], insertions[d.End] = append(picks, p), before, after
	}
	var out strings.Builder
	for i := range len(text) {
		out.WriteString(insertions[int32(i)] + text[i:i+1])
	}
	return out.String(), picks
}

func withRacketHoles(text string, dimmed []analysis.Region) string {
	for _, r := range slices.Backward(dimmed) {
		if r.Kind == analysis.Definition {
			text = text[:r.Start] + " " + text[r.End:]
		} else if r.Kind != analysis.Name {
			text = text[:r.Start] + racket.Hole + text[r.End:]
		}
	}
	return text
}

// A racketTrial compares one run with that of its whole program.
type racketTrial struct {
	racketPick
	seed       uint64
	whole, cut int
}

// difference says how a run departs from its program, as far as the pick sees.
func (p racketPick) difference(whole, cut racket.Outcome, holes bool) string {
	switch {
	case p.name == "" && whole.Output != cut.Output:
		return fmt.Sprintf("it prints %q for %q %s", cut.Output, whole.Output, cut.Failure)
	case !slices.Equal(whole.Watched[p.name], cut.Watched[p.name]):
		return fmt.Sprintf("the target takes %q for %q %s", cut.Watched[p.name], whole.Watched[p.name], cut.Failure)
	case !holes:
		return cut.Failure
	}
	return ""
}

func TestSoundInRacket(t *testing.T) {
	t.Parallel()
	var runs []racket.Run
	var trials []racketTrial
	for seed := *firstSeed; seed < *firstSeed+uint64(racketPrograms**effort); seed++ {
		text, picks := markTargets(t, racketFirstLine+generate.Racket(seed), seed)
		program, whole := analyse(t, text, analysis.Options{}), len(runs)
		runs = append(runs, racket.Run{Text: watching(text, picks...)})
		for _, p := range append(picks, racketPick{criterion: "output"}) {
			target := program.DefaultTarget()
			if before, _ := p.marks(); p.name != "" {
				var err error
				if target, err = program.TargetAt(strings.Index(text, before) + len(before)); err != nil {
					t.Fatal(err)
				}
			}
			slice := sliced(t, program, target, p.criterion)
			exported, err := slice.Export(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			for _, run := range []racket.Run{{Text: withRacketHoles(text, slice.Dimmed), Holes: true}, {Text: exported}} {
				run.Text = watching(run.Text, p)
				runs, trials = append(runs, run), append(trials, racketTrial{p, seed, whole, len(runs)})
			}
		}
	}
	outcomes, err := racket.RunAll(t.Context(), t.TempDir(), runs)
	if err != nil {
		t.Fatal(err)
	}
	reached := 0
	for _, tr := range trials {
		whole, cut := outcomes[tr.whole], runs[tr.cut]
		if whole.Failure != "" {
			t.Logf("seed %d: nothing is promised, since the program itself fails: %s", tr.seed, whole.Failure)
		} else if reason := tr.difference(whole, outcomes[tr.cut], cut.Holes); reason != "" {
			t.Errorf("seed %d, %s: %s\n%s\nis cut to\n%s", tr.seed, tr.criterion, reason, runs[tr.whole].Text, cut.Text)
		} else if tr.name == "" || len(whole.Watched[tr.name]) > 0 {
			reached++
		}
	}
	if t.Logf("%d runs, %d of them with a target that takes a value", len(trials), reached); reached < len(trials)/2 {
		t.Error("too few slices were really tried")
	}
}

// The loop's second accumulator is not needed, and all that is marked is.
func TestRacketCheckCatchesANeededExpression(t *testing.T) {
	t.Parallel()
	const text = `(struct p (x y)) (define n 1) (set! n 2)
(for/fold ([a 3] [b 4] #:result a) ([i '(5 6)]) (values (+ a i n (p-x (p 7 8))) b))`
	runs := []racket.Run{{Text: text}}
	spare, needed := []string{"4", "8"}, []string{"(set! n 2)", "3", "6", "'(5 6)", "7", "p-x"}
	for _, part := range slices.Concat(spare, needed) {
		runs = append(runs, racket.Run{Text: strings.Replace(text, part, racket.Hole, 1), Holes: true})
	}
	outcomes, err := racket.RunAll(t.Context(), t.TempDir(), runs)
	if err != nil {
		t.Fatal(err)
	}
	for i, part := range slices.Concat(spare, needed) {
		if cut := outcomes[i+1]; cut.Failure != "" || (cut.Output == outcomes[0].Output) != (i < len(spare)) {
			t.Errorf("with a hole for %s it gives %+v for %+v", part, cut, outcomes[0])
		}
	}
}
