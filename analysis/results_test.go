package analysis

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/testkit/measure"
)

// resultPicks measures how useful slices are: keeping everything is also sound.
type resultPicks struct {
	// ofFile and ofBody hold the share of expressions dimmed, for each procedure.
	ofFile, ofBody []float64
	forms, opaque  int
	worst          []string
	slowest        time.Duration
}

// BenchmarkResultPicks slices on the result of every procedure in the files named by
// SCHEMESLICE_BENCH_FILES, or else in testdata/programs.
func BenchmarkResultPicks(b *testing.B) {
	var s resultPicks
	for b.Loop() {
		s = resultPicks{}
		for _, path := range measuredPaths() {
			s.addFile(b, path)
		}
	}
	if len(s.ofFile) == 0 {
		b.Fatal("the files define no procedure")
	}
	b.ReportMetric(float64(len(s.ofFile)), "procedures")
	b.ReportMetric(100*measure.Percentile(s.ofFile, 50), "median-%-of-file-dimmed")
	b.ReportMetric(100*measure.Percentile(s.ofBody, 50), "median-%-of-body-dimmed")
	b.ReportMetric(100*measure.Mean(s.ofBody), "mean-%-of-body-dimmed")
	b.ReportMetric(100*float64(s.opaque)/float64(s.forms), "%-forms-opaque")
	b.ReportMetric(s.slowest.Seconds(), "slowest-file-s")
	slices.Sort(s.worst)
	b.Logf("least dimmed:\n%s", strings.Join(s.worst[:min(len(s.worst), 10)], "\n"))
}

func measuredPaths() []string {
	if paths := namedPaths(); len(paths) > 0 {
		return paths
	}
	return tableOnePaths()
}

// minListedProcedures leaves small files out of the list of the worst: where
// a file has one job, all of it is rightly kept.
const minListedProcedures = 10

func (s *resultPicks) addFile(b *testing.B, path string) {
	source, err := readFromDisk(path)
	if err != nil {
		b.Fatal(err)
	}
	start := time.Now()
	p, err := Analyze(b.Context(), source, Options{ReadFile: readFromDisk})
	if err != nil {
		b.Fatal(err)
	}
	s.slowest = max(s.slowest, time.Since(start))
	for _, unit := range p.picker.Units {
		if unit.File == 0 && unit.Kind <= ir.Definition && unit.End > unit.Start && source.Text()[unit.Start] == '(' {
			if s.forms++; unit.Opaque {
				s.opaque++
			}
		}
	}
	procedures, before := p.Procedures(), len(s.ofFile)
	for _, procedure := range procedures {
		slice, err := p.Slice(b.Context(), procedure.Result, Criterion{})
		if err != nil {
			b.Fatal(err)
		}
		own, dimmed := 0, 0
		for id := range p.picker.Units {
			if unit := &p.picker.Units[id]; outline.IsCounted(unit) && int(unit.Start) >= procedure.Definition.Start && int(unit.End) <= procedure.Definition.End {
				if own++; !slice.picked.Kept.Has(int32(id)) {
					dimmed++
				}
			}
		}
		if own > 0 {
			s.ofFile = append(s.ofFile, 1-float64(slice.Kept)/float64(slice.Expressions))
			s.ofBody = append(s.ofBody, float64(dimmed)/float64(own))
		}
	}
	if len(s.ofFile)-before >= minListedProcedures {
		s.worst = append(s.worst, fmt.Sprintf("%04.1f%% %s", 100*measure.Mean(s.ofFile[before:]), path))
	}
}
