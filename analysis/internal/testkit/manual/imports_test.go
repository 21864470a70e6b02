package manual

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

const root = "../../../.."

// rows gives the row of each package in the table of docs/architecture.md. A package has the
// row of the nearest folder that the table names.
func rows(t *testing.T) func(path string) (row int, name string) {
	page, err := os.ReadFile(root + "/docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| Packages |")
	table, _, _ = strings.Cut(table, "\n\n")
	numbers := map[string]int{}
	for row, line := range strings.Split(table, "\n")[2:] {
		for _, name := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(strings.Split(line, "|")[1], -1) {
			numbers[name[1]] = row
		}
	}
	return func(path string) (int, string) {
		name := strings.TrimPrefix(strings.TrimPrefix(path, "schemeslice/"), "analysis/internal/")
		for folder := name; ; folder = folder[:strings.LastIndex(folder, "/")] {
			if row, listed := numbers[folder]; listed {
				return row, folder
			}
			if !strings.Contains(folder, "/") {
				t.Fatalf("the table of docs/architecture.md lacks %s", name)
			}
		}
	}
}

func TestImportsPointUpTheTable(t *testing.T) {
	list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./analysis/...", "./protocol/...", "./server/...", "./editors/cli", "./editors/release")
	list.Dir = root
	listed, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	rowOf, checked := rows(t), 0
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		row, name := rowOf(paths[0])
		for _, path := range paths[1:] {
			if !strings.HasPrefix(path, "schemeslice/") {
				continue
			}
			checked++
			if other, otherName := rowOf(path); other >= row && otherName != name {
				t.Errorf("%s imports %s, which is not above it", paths[0], path)
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d imports were found", checked)
	}
}
