package expand_test

import (
	"context"
	"strings"
	"testing"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/invariant"
)

type file struct{ path, text string }

// expandFiles expands the first file, which may import the others, and checks
// the invariants of the result.
func expandFiles(tb testing.TB, config expand.Config, files ...file) *ir.Program {
	tb.Helper()
	config.Known, config.Constant, config.Path = stdlib.Known, stdlib.ConstantNamed, files[0].path
	if len(files) > 1 {
		config.Load = func(path string) (int32, *syntax.File, bool) {
			for i, f := range files {
				if f.path == strings.ReplaceAll(path, `\`, "/") {
					return int32(i), syntax.Read(f.text, syntax.Options{}), true
				}
			}
			return 0, nil, false
		}
	}
	program, _, err := expand.Expand(context.Background(), syntax.Read(files[0].text, syntax.Options{}), config)
	if err != nil {
		tb.Fatal(err)
	}
	if faults := invariant.Core(program); len(faults) > 0 {
		tb.Fatalf("%d broken invariants, first: %s", len(faults), faults[0])
	}
	return program
}

func expandText(tb testing.TB, text string) *ir.Program {
	tb.Helper()
	return expandFiles(tb, expand.Config{}, file{text: text})
}
