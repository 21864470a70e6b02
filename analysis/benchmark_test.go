package analysis

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/indexer"
	"schemeslice/analysis/internal/testkit/generate"
)

// A benchmarkFile that is generated has no path.
type benchmarkFile struct{ name, text, path string }

func readFiles(t testing.TB, paths []string) (files []benchmarkFile) {
	t.Helper()
	for _, path := range paths {
		source, err := readFromDisk(path)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		files = append(files, benchmarkFile{strings.TrimSuffix(filepath.Base(path), ".scm"), source.Text(), path})
	}
	return files
}

// namedPaths lists the files in SCHEMESLICE_BENCH_FILES, a list like PATH.
func namedPaths() []string { return filepath.SplitList(os.Getenv("SCHEMESLICE_BENCH_FILES")) }

func tableOnePaths() []string {
	// The pattern is well formed, which is all that Glob checks.
	paths, _ := filepath.Glob("../testdata/programs/*.scm")
	// That is the README's example, and not one of the paper's.
	return slices.DeleteFunc(paths, func(path string) bool { return filepath.Base(path) == "invoice.scm" })
}

func generatedFiles(sizes ...int) (files []benchmarkFile) {
	for _, shape := range generate.Shapes() {
		for _, lines := range sizes {
			files = append(files, benchmarkFile{fmt.Sprintf("%s_%d", shape, lines), generate.Large(shape, lines), ""})
		}
	}
	return files
}

func mustSlice(t testing.TB, p *Program, target Target, criterion Criterion, direct bool) *Slice {
	t.Helper()
	method := p.Slice
	if direct {
		method = p.SliceDirect
	}
	slice, err := method(t.Context(), target, criterion)
	if err != nil {
		t.Fatal(err)
	}
	return slice
}

func mustParse(t testing.TB, text string) Criterion {
	t.Helper()
	criterion, err := ParseCriterion(text)
	if err != nil {
		t.Fatal(err)
	}
	return criterion
}

func TestFindingsOfTableOne(t *testing.T) {
	kept := map[string]float64{}
	for _, file := range readFiles(t, tableOnePaths()) {
		p, _ := sliceText(t, file.text, Options{})
		slice := mustSlice(t, p, p.DefaultTarget(), mustParse(t, "{ε}"), false)
		kept[file.name] = float64(slice.Kept) / float64(slice.Expressions)
	}
	if len(kept) != 14 || kept["nqueens"] != 1 || kept["lambda"] > 0.1 || kept["fold"] > 0.2 {
		t.Errorf("the shares kept for {ε} are %v", kept)
	}
}

// BenchmarkTableOne is the paper's Table 1.
func BenchmarkTableOne(b *testing.B) {
	for _, file := range readFiles(b, tableOnePaths()) {
		p, whole := sliceText(b, file.text, Options{})
		b.Run("file="+file.name+"/step=precompute", func(b *testing.B) {
			for b.Loop() {
				sliceText(b, file.text, Options{})
			}
			b.ReportMetric(float64(whole.Expressions), "expressions")
		})
		for _, text := range []string{"{ε}", "{ε,0}", "{ε,1}"} {
			for _, method := range []string{"direct", "incremental"} {
				b.Run(fmt.Sprintf("file=%s/step=%s%s", file.name, method, text), func(b *testing.B) {
					criterion, target, kept := mustParse(b, text), p.DefaultTarget(), 0
					for b.Loop() {
						kept = mustSlice(b, p, target, criterion, method == "direct").Kept
					}
					b.ReportMetric(float64(kept), "expressions")
				})
			}
		}
	}
}

// BenchmarkPick times a new target and criterion, by each method. The targets are
// the default one and the results of some procedures.
func BenchmarkPick(b *testing.B) {
	const procedureTargets = 3
	criteria := []Criterion{mustParse(b, "car"), mustParse(b, "all"), mustParse(b, "cdr"), mustParse(b, "root")}
	for _, file := range append(readFiles(b, namedPaths()), generatedFiles(2_000, 20_000)...) {
		p, _ := sliceText(b, file.text, Options{})
		targets, procedures := []Target{p.DefaultTarget()}, p.Procedures()
		for i := range min(procedureTargets, len(procedures)) {
			targets = append(targets, procedures[i*len(procedures)/procedureTargets].Result)
		}
		for _, method := range []string{"direct", "incremental"} {
			b.Run("file="+file.name+"/by="+method, func(b *testing.B) {
				for b.Loop() {
					for i, target := range targets {
						mustSlice(b, p, target, criteria[i], method == "direct")
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(targets)), "ns/op")
			})
		}
	}
}

// benchmarkEdits are edits inside a procedure, from the least change of dependences
// to the most. A single digit may be an index, which is more than a literal.
var benchmarkEdits = []struct {
	name string
	old  *regexp.Regexp
	new  string
}{
	{"literal", regexp.MustCompile(` ([0-9]{2,})[ )]`), "12345"},
	{"arithmetic", regexp.MustCompile(` ([0-9]{2,})[ )]`), "(* 2 3)"},
	{"selector", regexp.MustCompile(`\((car) `), "cdr"},
	{"constructor", regexp.MustCompile(` ([0-9]{2,})[ )]`), "(car (list 2 3))"},
}

// BenchmarkEdit times an edit in the middle of a file to the fresh slice. The edit
// is made and undone in turn, so no analysis has seen its text just before.
func BenchmarkEdit(b *testing.B) {
	for _, file := range append(readFiles(b, namedPaths()), generatedFiles(20_000)...) {
		b.Run("file="+file.name+"/by=open", func(b *testing.B) {
			for b.Loop() {
				sliceText(b, file.text, Options{})
			}
		})
		middle := len(file.text) / 2
		middle += max(strings.Index(file.text[middle:], "\n(define ("), 0)
		for _, edit := range benchmarkEdits {
			place := edit.old.FindStringSubmatchIndex(file.text[middle:])
			if place == nil {
				continue
			}
			texts := [2]string{file.text[:middle+place[2]] + edit.new + file.text[middle+place[3]:], file.text}
			b.Run("file="+file.name+"/by="+edit.name, func(b *testing.B) {
				p, _ := sliceText(b, file.text, Options{})
				for round := 0; b.Loop(); round++ {
					p, _ = sliceText(b, texts[round%2], Options{Previous: p})
				}
			})
		}
	}
}

// BenchmarkIndex times what opening spends on the index, and the mean of picks from all
// over a file without it, as just after an edit, and with it.
func BenchmarkIndex(b *testing.B) {
	var criteria []Criterion
	for _, text := range []string{"all", "root", "car", "cdr", "spine", "each.car", "caddddr"} {
		criteria = append(criteria, mustParse(b, text))
	}
	for _, file := range append(readFiles(b, namedPaths()), generatedFiles(20_000)...) {
		p, _ := sliceText(b, file.text, Options{})
		forget := func() { p.picker.Indexer = indexer.New(p.picker.Automaton, p.picker.Outline, nil) }
		picks := func(b *testing.B, before func()) {
			for random := rand.New(rand.NewPCG(0, 0)); b.Loop(); {
				before()
				target, err := p.TargetAt(random.IntN(len(file.text)))
				if err != nil {
					target = p.DefaultTarget()
				}
				mustSlice(b, p, target, criteria[random.IntN(len(criteria))], false)
			}
		}
		b.Run("file="+file.name+"/step=indexed", func(b *testing.B) { picks(b, func() {}) })
		b.Run("file="+file.name+"/step=plain", func(b *testing.B) { picks(b, forget) })
		b.Run("file="+file.name+"/step=build", func(b *testing.B) {
			for b.Loop() {
				forget()
				if err := p.picker.Indexer.Build(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func readFromDisk(path string) (*Source, error) { return OpenSource(path, "") }
