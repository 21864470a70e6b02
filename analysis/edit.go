package analysis

import (
	"context"
	"maps"
	"slices"

	"schemeslice/analysis/internal/declare"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
)

// maxRevisable is the most data for which a Program keeps its core language, at
// some 70 bytes a datum, for the next edit. That is about 100,000 lines. It is
// well below maxData, so no program that is kept can be near that limit.
const maxRevisable = 1_200_000

// A reading is what is kept so that an edit inside one definition is read alone:
// the expander's basis, and all that went into it beside the text.
type reading struct {
	basis *expand.Basis
	// numbers is that of the project.
	numbers            map[string]int32
	worstCase, imports bool
	loadPath           []string
	dialect            string
	declared           declare.Table
}

func newReading(basis *expand.Basis, numbers map[string]int32, options Options) *reading {
	// An edit may make room for a file that had none.
	if basis == nil || slices.Contains(slices.Collect(maps.Values(numbers)), oversizeFile) {
		return nil
	}
	return &reading{basis, numbers, options.WorstCase, options.ReadFile != nil, slices.Clone(options.LoadPath), options.Dialect, options.Declarations.declared()}
}

// readEdit is readProgram for a text that differs from the previous one inside
// one definition. It gives nil if the whole program must be read.
func readEdit(ctx context.Context, source *Source, options Options) (*ir.Program, *project) {
	if options.Previous == nil || options.Previous.reading == nil {
		return nil, nil
	}
	// The header and the imports are outside every definition.
	choice := options.Previous.dialect
	old, r := options.Previous.files, *options.Previous.reading
	if source.Name() != old[0].Name() || r.worstCase != options.WorstCase || r.imports != (options.ReadFile != nil) ||
		r.dialect != options.Dialect || !maps.Equal(r.declared, options.Declarations.declared()) || !slices.Equal(r.loadPath, options.LoadPath) {
		return nil, nil
	}
	if r.basis = r.basis.Revise(ctx, old[0].Text(), source.Text()); r.basis == nil {
		return nil, nil
	}
	sources := make([]*Source, len(old))
	sources[0] = source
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
	return r.basis.Program(), &project{sources: sources, dialect: choice, reading: &r}
}
