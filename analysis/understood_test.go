package analysis

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/project"
	"schemeslice/analysis/internal/source"
)

// An understanding measures how much of some files is read and expanded.
type understanding struct {
	files, forms, opaque int
	// faulty lists the first error of each file that has one, and whole the files
	// that are one opaque form.
	faulty, whole []string
	// heads counts the files in which each name starts an opaque form.
	heads map[string]int
}

// BenchmarkUnderstanding reads the files and folders named by
// SCHEMESLICE_BENCH_FILES, or else testdata/programs. With -v it lists the errors,
// and the unknown names from the commonest down.
func BenchmarkUnderstanding(b *testing.B) {
	var u understanding
	for b.Loop() {
		u = understanding{heads: map[string]int{}}
		for _, root := range measuredPaths() {
			err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
				if err == nil && !entry.IsDir() && slices.Contains(strings.Fields(".scm .ss .sls .sld .sps .rkt"), filepath.Ext(path)) {
					u.addFile(b, path)
				}
				return err
			})
			if err != nil {
				b.Fatal(err)
			}
		}
	}
	b.ReportMetric(float64(u.files), "files")
	b.ReportMetric(float64(len(u.faulty)), "files-with-errors")
	b.ReportMetric(float64(len(u.whole)), "files-of-one-opaque-form")
	b.ReportMetric(100*float64(u.opaque)/float64(u.forms), "%-forms-opaque")
	heads := slices.SortedFunc(maps.Keys(u.heads), func(x, y string) int { return cmp.Or(u.heads[y]-u.heads[x], strings.Compare(x, y)) })
	for i, head := range heads {
		heads[i] = fmt.Sprint(head, ":", u.heads[head])
	}
	const listed = 300
	b.Logf("opaque: %s\none opaque form: %s\n%s", heads[:min(len(heads), listed)], u.whole, strings.Join(u.faulty, "\n"))
}

func (u *understanding) addFile(b *testing.B, path string) {
	u.files++
	open := func(path string) (*source.File, error) { return source.Open(path, nil) }
	file, err := open(path)
	var core *ir.Program
	if err == nil {
		core, _, err = project.Read(b.Context(), file, project.Options{ReadFile: open}, nil)
	}
	if err != nil {
		u.faulty = append(u.faulty, err.Error())
		return
	}
	if at := slices.IndexFunc(core.Errors, func(e ir.Note) bool { return e.File == 0 }); at >= 0 {
		u.faulty = append(u.faulty, file.ErrorAt(source.SpanOf(core.Errors[at].Span), core.Errors[at].Message).Error())
	}
	// The call of a procedure with no model counts too, though its operands are sliced.
	assumed := map[ir.UnitID]bool{}
	for _, note := range core.Notes {
		assumed[note.Unit] = assumed[note.Unit] || note.Remedy != "" && note.Span == core.Units[note.Unit].Span
	}
	heads := map[string]bool{}
	var outermost []ir.Unit
	for i, unit := range core.Units[1:] {
		if unit.File == 0 && unit.Parent == ir.NoUnit {
			outermost = append(outermost, unit)
		}
		if !isForm(&unit, file) {
			continue
		}
		if u.forms++; unit.Opaque || assumed[ir.UnitID(i+1)] {
			u.opaque++
			heads[strings.TrimRight(strings.Fields(file.Text()[unit.Start+1 : unit.End])[0], ")")] = true
		}
	}
	if len(outermost) == 1 && outermost[0].Opaque && isForm(&outermost[0], file) {
		u.whole = append(u.whole, path)
	}
	for head := range heads {
		u.heads[head]++
	}
}

// isForm reports whether a unit is an expression or definition of file 0 in parentheses.
func isForm(unit *ir.Unit, file *source.File) bool {
	return unit.File == 0 && unit.Kind <= ir.Definition && unit.End > unit.Start && file.Text()[unit.Start] == '('
}
