package invariant_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/project"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/examples"
	"schemeslice/analysis/internal/testkit/generate"
	"schemeslice/analysis/internal/testkit/invariant"
)

// phases holds the result of each.
type phases struct {
	*analysed.Program
	data *syntax.File
	core *ir.Program
}

func run(t *testing.T, text string) phases {
	t.Helper()
	file := source.OfText("test.scm", text)
	core, _, err := project.Read(t.Context(), file, project.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	p, err := analysed.New(t.Context(), file, analysed.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return phases{p, syntax.Read(text, syntax.Options{}), core}
}

func (p phases) faults() []string {
	return slices.Concat(
		invariant.Data(p.data, p.Files[0].Text()), invariant.Core(p.core), invariant.Outline(p.Outline),
		invariant.Flat(p.Facts.Program, len(p.Units)), invariant.Flow(p.Facts), invariant.Effects(p.States.Effects, p.Facts),
		invariant.Automaton(p.Automaton, p.Units))
}

func TestEveryPhaseKeepsItsInvariants(t *testing.T) {
	all := examples.All(t)
	for seed := range uint64(30) {
		all = append(all, examples.Example{Name: fmt.Sprint("seed ", seed), Text: generate.Whole(seed)})
	}
	for _, example := range all {
		if faults := run(t, example.Text).faults(); len(faults) > 0 {
			t.Errorf("%s: %d faults, the first: %s", example.Name, len(faults), faults[0])
		}
	}
}

func TestEachCheckNoticesAFault(t *testing.T) {
	const text = "(define x (cons 1 2)) (define (f) (car x)) (f) (set! x (cons 3 4)) (f) x"
	first := func(p phases, op flat.Op) flat.ExprID {
		return flat.ExprID(slices.IndexFunc(p.Facts.Program.Exprs, func(e flat.Expr) bool { return e.Op == op }))
	}
	for want, spoil := range map[string]func(phases){
		"outside its holder": func(p phases) { p.data.Forms[0].Items[1].End = 50 },
		"shared":             func(p phases) { p.core.Forms[1] = p.core.Forms[0] },
		"overlap":            func(p phases) { p.Units[p.Preorder[0].Unit].End += 5 },
		"not marked so":      func(p phases) { p.Facts.Program.Vars[p.Facts.Program.Exprs[first(p, flat.Set)].Arg].Assigned = false },
		"does not flow": func(p phases) {
			p.Facts.Program.Exprs[first(p, flat.Const)] = p.Facts.Program.Exprs[first(p, flat.Ref)]
		},
		"writes elsewhere": func(p phases) {
			p.States.Effects.Reads[first(p, flat.Get)] = effects.Read{Sources: []effects.Source{{Writes: []flat.ExprID{first(p, flat.Set)}}}}
		},
		"not matched": func(p phases) {
			p.Automaton = p.Automaton.Only(func(l automata.Label) bool { return l.Reason() != automata.Matched })
		},
	} {
		p := run(t, text)
		if spoil(p); !strings.Contains(strings.Join(p.faults(), "\n"), want) {
			t.Errorf("no fault says %q: %q", want, p.faults())
		}
	}
}
