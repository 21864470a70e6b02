package analysis

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"schemeslice/analysis/internal/testkit/measure"
)

// BenchmarkFirstSlice times text to first slice, beside Chez Scheme's compile-file:
// by the command, which follows imports, and
// in a loop, which does not. Neither program's start-up is counted.
func BenchmarkFirstSlice(b *testing.B) {
	binary := filepath.Join(b.TempDir(), "schemeslice")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", binary, "..").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	for _, file := range append(readFiles(b, namedPaths()), generatedFiles(2_000, 20_000, 100_000)...) {
		b.Run("file="+file.name+"/by=chez", func(b *testing.B) {
			var total float64
			for b.Loop() {
				total += compileWithChez(b, file.text)
			}
			b.ReportMetric(total/float64(b.N), "ns/op")
		})
		b.Run("file="+file.name+"/by=command", func(b *testing.B) {
			path := file.path
			if path == "" {
				path = saveProgram(b, file.text)
			}
			var total time.Duration
			for b.Loop() {
				total += timeCommand(b, binary, "slice", path) - timeCommand(b, binary, "--version")
			}
			b.ReportMetric(float64(total)/float64(b.N), "ns/op")
		})
		b.Run("file="+file.name+"/by=loop", func(b *testing.B) {
			before := measure.LiveHeap()
			var p *Program
			var slice *Slice
			for b.Loop() {
				p, slice = sliceText(b, file.text, Options{})
			}
			b.ReportMetric(measure.LiveHeap()-before, "live-B")
			b.ReportMetric(float64(slice.Kept), "kept")
			b.ReportMetric(float64(slice.Expressions), "expressions")
			if budgets := p.picker.BudgetsReached(); len(budgets) > 0 {
				b.Logf("budgets reached on %s: %s", file.name, strings.Join(budgets, "; "))
			}
		})
	}
}

func saveProgram(b *testing.B, text string) (path string) {
	path = filepath.Join(b.TempDir(), "program.scm")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
	return path
}

func timeCommand(b *testing.B, name string, arguments ...string) time.Duration {
	start := time.Now()
	if err := exec.CommandContext(b.Context(), name, arguments...).Run(); err != nil {
		b.Fatalf("%s %v: %v", name, arguments, err)
	}
	return time.Since(start)
}

// r7rsImport matches the form that Chez, which has no R7RS libraries, must not see.
var r7rsImport = regexp.MustCompile(`(?m)^\(import(\s*\(scheme [^()]*\))+\s*\)`)

// compileWithChez gives the nanoseconds that compile-file takes, without Chez's start-up.
func compileWithChez(b *testing.B, text string) float64 {
	const script = `(let ((start (current-time)))
  (parameterize ((compile-file-message #f)) (compile-file "program.scm"))
  (let ((taken (time-difference (current-time) start)))
    (printf "~%~a" (+ (* (time-second taken) 1000000000) (time-nanosecond taken)))))`
	chez := exec.CommandContext(b.Context(), "chezscheme", "--quiet")
	chez.Dir, chez.Stdin = filepath.Dir(saveProgram(b, r7rsImport.ReplaceAllString(text, ""))), strings.NewReader(script)
	output, err := chez.CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	printed := strings.TrimSpace(string(output))
	nanoseconds, err := strconv.ParseFloat(printed[strings.LastIndex(printed, "\n")+1:], 64)
	if err != nil {
		b.Skipf("Chez cannot compile it: %.200s", printed)
	}
	return nanoseconds
}
