package analysis

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/measure"
)

const (
	// minAtoms leaves out the procedures that are small enough to read at a glance.
	minAtoms          = 40
	picksPerProcedure = 3
	// shortChain is as many steps as a person follows.
	shortChain = 8
)

// cursorPicks measures picks as a new user makes them: at calls, anywhere.
type cursorPicks struct {
	// dimmed holds, for each scope, the share of its own procedure that each pick dims.
	dimmed map[Scope][]float64
	// chains holds, likewise, the length of a chain to something that each pick keeps.
	chains  map[Scope][]float64
	longest []string
}

// BenchmarkCursorPicks picks seeded calls inside the top-level procedures of the
// Files named by SCHEMESLICE_BENCH_FILES, or else of testdata/programs.
func BenchmarkCursorPicks(b *testing.B) {
	var s cursorPicks
	for b.Loop() {
		s = cursorPicks{dimmed: map[Scope][]float64{}, chains: map[Scope][]float64{}}
		for _, path := range measuredPaths() {
			s.addFile(b, path)
		}
	}
	if len(s.dimmed[ProcedureScope]) == 0 {
		b.Fatal("the files have no large procedure")
	}
	b.ReportMetric(float64(len(s.dimmed[ProcedureScope])), "picks")
	for _, scope := range []Scope{ProcedureScope, ProgramScope} {
		short := slices.DeleteFunc(slices.Clone(s.chains[scope]), func(steps float64) bool { return steps > shortChain })
		b.ReportMetric(100*measure.Percentile(s.dimmed[scope], 50), "median-%-dimmed-in-"+string(scope))
		b.ReportMetric(100*float64(len(short))/float64(len(s.chains[scope])), "%-chains-short-in-"+string(scope))
		b.ReportMetric(measure.Percentile(s.chains[scope], 90), "p90-steps-in-"+string(scope))
	}
	slices.Sort(s.longest)
	b.Logf("longest chains:\n%s", strings.Join(s.longest[max(len(s.longest)-8, 0):], "\n"))
}

func (s *cursorPicks) addFile(b *testing.B, path string) {
	source, err := readFromDisk(path)
	if err != nil {
		b.Fatal(err)
	}
	p, err := Analyze(b.Context(), source, Options{ReadFile: readFromDisk})
	if err != nil {
		b.Log(err)
		return
	}
	name := fnv.New64a()
	_, _ = name.Write([]byte(filepath.Base(path)))
	picks, asks := rand.New(rand.NewPCG(name.Sum64(), 1)), rand.New(rand.NewPCG(name.Sum64(), 2))
	for _, procedure := range p.Procedures() {
		calls := p.unitsIn(procedure.Definition, p.isWrittenCall)
		if len(calls) == 0 || atomsOf(syntax.Read(p.picker.Text(procedure.Definition), syntax.Options{Dialect: p.picker.Project.Dialect.Dialect}).Forms) < minAtoms {
			continue
		}
		for range picksPerProcedure {
			target, _ := p.picker.TargetOf(calls[picks.IntN(len(calls))])
			for _, scope := range []Scope{ProcedureScope, ProgramScope} {
				slice, err := p.Pick(b.Context(), Query{Target: targetOf(target), Scope: scope})
				if err != nil {
					b.Fatal(err)
				}
				expressions, kept := slice.Count(procedure.Definition)
				s.dimmed[scope] = append(s.dimmed[scope], 1-float64(kept)/float64(expressions))
				s.addChain(b, p, slice, scope, asks)
			}
		}
	}
}

// addChain asks why some expression of the file is kept.
func (s *cursorPicks) addChain(b *testing.B, p *Program, slice *Slice, scope Scope, random *rand.Rand) {
	kept := p.unitsIn(Span{End: len(p.picker.Files[0].Text())}, func(unit ir.UnitID) bool {
		return outline.IsCounted(&p.picker.Units[unit]) && slice.picked.Kept.Has(int32(unit))
	})
	asked := p.picker.Span(kept[random.IntN(len(kept))])
	steps, err := slice.Why(0, asked.Start)
	if err != nil {
		b.Fatal(err)
	}
	s.chains[scope] = append(s.chains[scope], float64(len(steps)))
	line, column := p.picker.Files[0].Position(asked.Start)
	s.longest = append(s.longest, fmt.Sprintf("%02d steps: --scope %s --at %s --why %d:%d",
		len(steps), scope, p.picker.Files[0].ErrorAt(slice.Target.Span, "").Place, line, column))
}

func (p *Program) unitsIn(span Span, wanted func(ir.UnitID) bool) (units []ir.UnitID) {
	for _, entry := range p.picker.Preorder {
		if inner := p.picker.Span(entry.Unit); inner.File == span.File && span.Start <= inner.Start && inner.End <= span.End && wanted(entry.Unit) {
			units = append(units, entry.Unit)
		}
	}
	return units
}

// isWrittenCall reports whether a unit is (f x …) for a procedure or an unknown name f.
func (p *Program) isWrittenCall(unit ir.UnitID) bool {
	copies, children := p.picker.Copies.Exprs.Of(int32(unit)), p.picker.Children.Of(int32(unit))
	if len(copies) == 0 || p.picker.Units[unit].Kind != ir.Expression || p.picker.Text(p.picker.Span(unit))[0] != '(' {
		return false
	}
	return p.picker.Facts.Program.Exprs[copies[0]].Op == flat.Opaque || len(children) > 0 && p.picker.IsOperator(children[0])
}

func atomsOf(data []*syntax.Datum) (atoms int) {
	for _, d := range data {
		if d.Kind != syntax.List {
			atoms++
		}
		atoms += atomsOf(d.Items)
	}
	return atoms
}
