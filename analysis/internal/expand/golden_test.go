package expand_test

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
)

var update = flag.Bool("update", false, "rewrite the expected text in testdata")

// A golden case is "== name [option …]", a program, "--" and what it expands to.
// "@ path" starts another file. The option units adds the source with its units
// marked, and worst sets WorstCase.
type golden struct{ header, source, want string }

func readGoldens(tb testing.TB, path string) (cases []golden) {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	for _, block := range strings.Split("\n"+string(text), "\n== ")[1:] {
		header, rest, _ := strings.Cut(block, "\n")
		source, want, _ := strings.Cut(rest, "\n--")
		cases = append(cases, golden{header, strings.TrimSpace(source), strings.TrimSpace(want)})
	}
	return cases
}

func goldenFiles(tb testing.TB) []string {
	tb.Helper()
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		tb.Fatal("no cases in testdata", err)
	}
	return paths
}

func TestGolden(t *testing.T) {
	for _, path := range goldenFiles(t) {
		var updated strings.Builder
		for _, c := range readGoldens(t, path) {
			t.Run(filepath.Base(path)+"/"+strings.Fields(c.header)[0], func(t *testing.T) {
				got := c.run(t)
				fmt.Fprintf(&updated, "== %s\n%s\n--\n%s\n\n", c.header, c.source, got)
				if got != c.want && !*update {
					t.Errorf("%s\ngot:\n%s\nwant:\n%s", c.source, got, c.want)
				}
			})
		}
		if *update && !t.Failed() {
			if err := os.WriteFile(path, []byte(strings.TrimSuffix(updated.String(), "\n")), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func (c golden) files() []file {
	source := c.source
	if !strings.HasPrefix(source, "@ ") {
		source = "@ /project/main.scm\n" + source
	}
	var files []file
	for _, block := range strings.Split("\n"+source, "\n@ ")[1:] {
		path, text, _ := strings.Cut(block, "\n")
		files = append(files, file{path, text})
	}
	return files
}

func (c golden) run(t *testing.T) string {
	options, files := strings.Fields(c.header)[1:], c.files()
	p := expandFiles(t, expand.Config{
		WorstCase: slices.Contains(options, "worst"),
		LoadPath:  []string{"/lib"}, Search: dialect.Search{Installed: []string{"/installed"}},
	}, files...)
	quote := func(span ir.Span) string {
		text, _, _ := strings.Cut(files[span.File].text[span.Start:span.End], "\n")
		return fmt.Sprintf("‹%.30s›", text)
	}
	var (
		printer ir.Printer
		lines   []string
	)
	for _, n := range p.Forms {
		lines = append(lines, printer.Print(n))
	}
	if slices.Contains(options, "units") {
		lines = append(lines, markUnits(files[0].text, p))
	}
	for _, need := range p.Needs {
		lines = append(lines, "need "+quote(p.Units[need.From].Span)+" "+quote(p.Units[need.To].Span))
	}
	for _, v := range p.Exports {
		lines = append(lines, "export "+printer.Name(v))
	}
	for _, unit := range p.ExportUnits {
		if p.HasModule {
			lines = append(lines, "export "+quote(p.Units[unit].Span))
		}
	}
	for _, note := range p.Notes {
		cause, _, _ := strings.Cut(note.Message, ";")
		lines = append(lines, "note "+quote(note.Span)+" "+cause)
	}
	for _, fault := range p.Errors {
		lines = append(lines, "error "+quote(fault.Span)+" "+fault.Message)
	}
	return strings.Join(lines, "\n")
}

// markUnits brackets the units of file 0. After the bracket come a letter for any
// kind but Expression, ! if the unit is pinned and ? if it is opaque.
func markUnits(text string, p *ir.Program) string {
	letters := [...]string{ir.Definition: "D:", ir.Datum: "Q:", ir.Name: "N:", ir.Group: "G:", ir.Declaration: "K:"}
	units := slices.Clone(p.Units[1:])
	slices.SortFunc(units, func(a, b ir.Unit) int { return cmp.Compare(b.End-b.Start, a.End-a.Start) })
	opens, closes := map[int]string{}, map[int]string{}
	for _, unit := range units {
		if unit.File != 0 {
			continue
		}
		mark := "⟦" + letters[unit.Kind]
		if unit.Pinned {
			mark += "!"
		}
		if unit.Opaque {
			mark += "?"
		}
		opens[int(unit.Start)] += mark
		closes[int(unit.End)] += "⟧"
	}
	var marked strings.Builder
	for i := range len(text) {
		marked.WriteString(closes[i] + opens[i] + text[i:i+1])
	}
	return marked.String() + closes[len(text)]
}
