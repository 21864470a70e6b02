package analysis_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/markers"
	"schemeslice/analysis/internal/testkit/systems"
)

// analyse gives the analysis of a text that must have no syntax errors.
func analyse(t testing.TB, text string, options analysis.Options) *analysis.Program {
	t.Helper()
	program, err := analysis.Analyze(t.Context(), analysis.TextSource("test.scm", text), options)
	if err != nil {
		t.Fatal(err)
	}
	if faults := program.Errors(); len(faults) > 0 {
		t.Fatalf("syntax errors: %v", faults)
	}
	return program
}

func parsed(t testing.TB, text string) analysis.Criterion {
	t.Helper()
	criterion, err := analysis.ParseCriterion(text)
	if err != nil {
		t.Fatal(err)
	}
	return criterion
}

func sliced(t testing.TB, program *analysis.Program, target analysis.Target, criterion string) *analysis.Slice {
	t.Helper()
	slice, err := program.Slice(t.Context(), target, parsed(t, criterion))
	if err != nil {
		t.Fatal(err)
	}
	return slice
}

// sliceCase slices a marked case on its own target and criterion.
func sliceCase(t testing.TB, c markers.Case) (*analysis.Program, *analysis.Slice) {
	t.Helper()
	program := analyse(t, c.Text, analysis.Options{})
	target := program.DefaultTarget()
	if c.Target != (markers.Span{}) {
		var err error
		if target, err = program.TargetAt(c.Target.Start); err != nil {
			t.Fatal(err)
		}
	}
	return program, sliced(t, program, target, c.Criterion)
}

// withHoles is the text with □ for each dimmed region.
func withHoles(text string, slice *analysis.Slice) string {
	for _, region := range slices.Backward(slice.Dimmed) {
		if region.File == 0 {
			text = text[:region.Start] + "□" + text[region.End:]
		}
	}
	return text
}

func isDimmed(slice *analysis.Slice, start, end int) bool {
	return slices.ContainsFunc(slice.Dimmed, func(r analysis.Region) bool { return r.File == 0 && r.Start <= start && end <= r.End })
}

var caseFiles = flag.String("cases", "../testdata/cases/*.txt", "a pattern for the files of marked cases")

// markedCases lists the cases for the scope of the whole program.
func markedCases(t testing.TB) []markers.Case {
	t.Helper()
	paths, err := filepath.Glob(*caseFiles)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	var cases []markers.Case
	for _, path := range paths {
		file := strings.TrimSuffix(filepath.Base(path), ".txt")
		if strings.HasPrefix(file, "one-call") {
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range markers.Parse(string(text)) {
			c.Name = file + "/" + c.Name
			cases = append(cases, c)
		}
	}
	return cases
}

func systemOf(c markers.Case) (systems.System, bool) { return systems.OfCase(filepath.Base(c.Name)) }

// allCases lists the cases that any system can run.
func allCases(t testing.TB) []markers.Case {
	t.Helper()
	return slices.DeleteFunc(markedCases(t), func(c markers.Case) bool {
		_, named := systemOf(c)
		return named
	})
}

func TestMarkedTextIsDimmed(t *testing.T) {
	for _, c := range markedCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			_, slice := sliceCase(t, c)
			for _, span := range c.Dimmed {
				if !isDimmed(slice, span.Start, span.End) {
					t.Errorf("%s is kept in\n%s", c.Text[span.Start:span.End], withHoles(c.Text, slice))
				}
			}
			for _, span := range c.Kept {
				if isDimmed(slice, span.Start, span.End) {
					t.Errorf("%s is dimmed in\n%s", c.Text[span.Start:span.End], withHoles(c.Text, slice))
				}
			}
		})
	}
}
