package project

import (
	"context"
	"maps"
	"slices"

	"schemeslice/analysis/internal/declare"
	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/source"
)

// maxRevisable is the most data for which a Project keeps its core language, at
// some 70 bytes a datum, for the next edit. That is about 100,000 lines. It is
// well below maxData, so no program that is kept can be near that limit.
const maxRevisable = 1_200_000

// A reading is what is kept so that an edit inside one definition is read alone:
// the expander's basis, and all that went into it beside the text.
type reading struct {
	basis *expand.Basis
	// numbers is that of the loader.
	numbers            map[string]int32
	worstCase, imports bool
	loadPath           []string
	dialect            *dialect.Dialect
	declared           declare.Table
}

func newReading(basis *expand.Basis, numbers map[string]int32, options Options) *reading {
	// An edit may make room for a file that had none.
	if basis == nil || slices.Contains(slices.Collect(maps.Values(numbers)), oversizeFile) {
		return nil
	}
	return &reading{basis, numbers, options.WorstCase, options.ReadFile != nil, slices.Clone(options.LoadPath), options.Dialect, options.Declared}
}

// readEdit is Read for a text that differs from the previous one inside
// one definition. It gives nil if the whole program must be read.
func readEdit(ctx context.Context, file *source.File, options Options, previous *Project) (*ir.Program, *Project) {
	if previous == nil || previous.reading == nil {
		return nil, nil
	}
	old, r := previous.Files, *previous.reading
	if file.Name() != old[0].Name() || r.worstCase != options.WorstCase || r.imports != (options.ReadFile != nil) ||
		r.dialect != options.Dialect || !maps.Equal(r.declared, options.Declared) || !slices.Equal(r.loadPath, options.LoadPath) {
		return nil, nil
	}
	if r.basis = r.basis.Revise(ctx, old[0].Text(), file.Text()); r.basis == nil {
		return nil, nil
	}
	sources := make([]*source.File, len(old))
	sources[0] = file
	for path, number := range r.numbers {
		if number == 0 {
			continue
		}
		// A file that was missing must still be, and the others must be as they were.
		imported, err := options.ReadFile(path)
		if (err != nil) != (number == unreadableFile) || err == nil && imported.Text() != old[number].Text() {
			return nil, nil
		}
		if err == nil {
			sources[number] = imported
		}
	}
	// The header and the imports, which choose the dialect, are outside every definition.
	return r.basis.Program(), &Project{sources, previous.Dialect, &r}
}
