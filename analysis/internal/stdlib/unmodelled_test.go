package stdlib_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/testkit/systems"
)

var relist = flag.Bool("relist", false, "write the lists of procedures anew, from the installed systems")

// A macro that was listed as a procedure would have its operands misread.
func TestListedProceduresAreTheSystems(t *testing.T) {
	for _, system := range systems.All {
		t.Run(string(system), func(t *testing.T) {
			t.Parallel()
			script, err := os.ReadFile(filepath.Join("testdata", "procedures", string(system)+".scm"))
			if err != nil {
				t.Fatal(err)
			}
			output, err := system.Run(t.Context(), t.TempDir(), string(script))
			if err != nil {
				t.Fatal(err)
			}
			actual := slices.Compact(slices.Sorted(strings.FieldsSeq(output)))
			path := filepath.Join("procedures", string(system)+".txt")
			if *relist {
				if err := os.WriteFile(path, []byte(filled(actual)), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			listed, err := os.ReadFile(path)
			if err != nil || len(listed) == 0 {
				t.Fatalf("no list: %v", err)
			}
			for name := range strings.FieldsSeq(string(listed)) {
				if _, found := slices.BinarySearch(actual, name); !found {
					t.Errorf("%s is no procedure", name)
				}
			}
		})
	}
}

// filled puts names on lines of a readable length.
func filled(names []string) string {
	const width = 120
	lines := []string{""}
	for _, name := range names {
		if last := len(lines) - 1; len(lines[last])+len(name) < width {
			lines[last] = strings.TrimSpace(lines[last] + " " + name)
		} else {
			lines = append(lines, name)
		}
	}
	return strings.Join(lines, "\n") + "\n"
}
