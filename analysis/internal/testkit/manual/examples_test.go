package manual

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// An example is a command after "$ ", and the lines under it. A line that is only "…"
// stands for any lines.
type example struct{ command, output string }

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	commentBlock = regexp.MustCompile(`(?m)^//\t\$ .*\n(?://\t.*\n)*`)
)

// examplesIn reads a page of the manual, or a package's comment.
func examplesIn(text string) (examples []example) {
	var blocks []string
	for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
		blocks = append(blocks, block[1])
	}
	for _, block := range commentBlock.FindAllString(text, -1) {
		blocks = append(blocks, strings.ReplaceAll(block, "//\t", ""))
	}
	for _, block := range blocks {
		for _, shown := range strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")[1:] {
			command, output, _ := strings.Cut(shown+"\n", "\n")
			examples = append(examples, example{command, output})
		}
	}
	return examples
}

func (e example) matches(printed string) bool {
	pattern := regexp.MustCompile(`(?m)^…\n`).ReplaceAllLiteralString(regexp.QuoteMeta(e.output), `(?:.*\n)*`)
	return regexp.MustCompile(`^` + pattern + `$`).MatchString(printed)
}

// run takes "cat FILE", for a file that is not there, to say what that file holds.
func (e example) run(t *testing.T, folder string) {
	if name, isCat := strings.CutPrefix(e.command, "cat "); isCat {
		if _, err := os.Stat(filepath.Join(folder, name)); err != nil {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(e.output), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	shell := exec.CommandContext(t.Context(), "sh", "-c", e.command)
	shell.Dir = folder
	// Standard error comes last, as it does on a terminal.
	var messages strings.Builder
	shell.Stderr = &messages
	printed, err := shell.Output()
	if got := string(printed) + messages.String(); err != nil || !e.matches(got) {
		t.Errorf("$ %s\nends with %v, and prints\n%s", e.command, err, got)
	}
}

func TestExamplesRunAsShown(t *testing.T) {
	binaries := t.TempDir()
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", filepath.Join(binaries, "schemeslice"), root).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	t.Setenv("PATH", binaries+string(os.PathListSeparator)+os.Getenv("PATH"))
	count := 0
	for _, pattern := range []string{"README.md", "docs/*.md", "analysis/internal/*/doc.go", "analysis/internal/*/*/doc.go"} {
		// The patterns are well formed, which is all that Glob checks.
		paths, _ := filepath.Glob(filepath.Join(root, pattern))
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			examples := examplesIn(string(text))
			if count += len(examples); len(examples) == 0 {
				continue
			}
			t.Run(strings.TrimPrefix(path, root+"/"), func(t *testing.T) {
				folder := t.TempDir()
				if err := os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(root+"/testdata")); err != nil {
					t.Fatal(err)
				}
				for _, e := range examples {
					e.run(t, folder)
				}
			})
		}
	}
	if count < 20 {
		t.Errorf("only %d examples were found", count)
	}
}

func TestAnExampleMatchesOnlyWhatItShows(t *testing.T) {
	e := example{output: "a (b)\n…\nc…\n"}
	for printed, want := range map[string]bool{"a (b)\nc…\n": true, "a (b)\nx\ny\nc…\n": true, "a b\nc…\n": false, "a (b)\ncd\n": false, "a (b)\nc…\nd\n": false} {
		if e.matches(printed) != want {
			t.Errorf("%q matches: %t", printed, !want)
		}
	}
}
