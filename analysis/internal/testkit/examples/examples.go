// Package examples gives a phase's tests every program in testdata.
package examples

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"schemeslice/analysis/internal/testkit/markers"
)

// An Example is a program, or a case without its marks.
type Example struct{ Name, Text string }

// Programs lists testdata/programs.
func Programs(t testing.TB) []Example {
	t.Helper()
	return read(t, "programs/*.scm")
}

// All lists the Programs and then the cases of testdata/cases.
func All(t testing.TB) (all []Example) {
	t.Helper()
	all = Programs(t)
	for _, file := range read(t, "cases/*.txt") {
		for _, c := range markers.Parse(file.Text) {
			all = append(all, Example{file.Name + ": " + c.Name, c.Text})
		}
	}
	return all
}

func read(t testing.TB, pattern string) (files []Example) {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	paths, err := filepath.Glob(filepath.Join(filepath.Dir(here), "../../../../testdata", pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing in testdata is %s: %v", pattern, err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, Example{filepath.Base(path), string(text)})
	}
	return files
}
