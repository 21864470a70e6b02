package analysis

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"schemeslice/analysis/internal/ir"
)

func readFromDisk(path string) (*Source, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, os.ErrNotExist
	}
	saved, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return NewSource(path, saved)
}

// A survey measures how useful slices are: keeping everything is also sound.
type survey struct {
	// ofFile and ofBody hold the share of expressions dimmed, for each procedure.
	ofFile, ofBody []float64
	forms, opaque  int
	worst          []string
	slowest        time.Duration
}

// BenchmarkSurvey slices on the result of every procedure in the files named by
// SCHEMESLICE_BENCH_FILES, or else in testdata/programs.
func BenchmarkSurvey(b *testing.B) {
	var s survey
	for b.Loop() {
		s = survey{}
		for _, path := range surveyedPaths() {
			s.addFile(b, path)
		}
	}
	if len(s.ofFile) == 0 {
		b.Fatal("the files define no procedure")
	}
	b.ReportMetric(float64(len(s.ofFile)), "procedures")
	b.ReportMetric(100*percentile(s.ofFile, 50), "median-%-of-file-dimmed")
	b.ReportMetric(100*percentile(s.ofBody, 50), "median-%-of-body-dimmed")
	b.ReportMetric(100*mean(s.ofBody), "mean-%-of-body-dimmed")
	b.ReportMetric(100*float64(s.opaque)/float64(s.forms), "%-forms-opaque")
	b.ReportMetric(s.slowest.Seconds(), "slowest-file-s")
	slices.Sort(s.worst)
	b.Logf("least dimmed:\n%s", strings.Join(s.worst[:min(len(s.worst), 10)], "\n"))
}

func surveyedPaths() []string {
	if paths := namedPaths(); len(paths) > 0 {
		return paths
	}
	return tableOnePaths()
}

func percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[len(values)*percent/100]
}

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// minSurveyedProcedures leaves small files out of the list of the worst: where
// a file has one job, all of it is rightly kept.
const minSurveyedProcedures = 10

func (s *survey) addFile(b *testing.B, path string) {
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
	for _, unit := range p.units {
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
		for id := range p.units {
			if unit := &p.units[id]; isCounted(unit) && int(unit.Start) >= procedure.Definition.Start && int(unit.End) <= procedure.Definition.End {
				if own++; !slice.kept.Has(int32(id)) {
					dimmed++
				}
			}
		}
		if own > 0 {
			s.ofFile = append(s.ofFile, 1-float64(slice.Kept)/float64(slice.Expressions))
			s.ofBody = append(s.ofBody, float64(dimmed)/float64(own))
		}
	}
	if len(s.ofFile)-before >= minSurveyedProcedures {
		s.worst = append(s.worst, fmt.Sprintf("%04.1f%% %s", 100*mean(s.ofFile[before:]), path))
	}
}
