package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDialect(t *testing.T) {
	for _, c := range []struct {
		input, flag string
		want        jsonDialect
	}{
		{"#lang racket/base\n(cons 1 2)", "auto", jsonDialect{"racket", "#lang racket/base"}},
		{"(cons 1 2)", "chez", jsonDialect{"chez", "asked for"}},
	} {
		slice, report := decode[jsonSlice](t, c.input, "slice", "--dialect", c.flag, "-"), decode[jsonReport](t, c.input, "report", "--dialect", c.flag, "-")
		terminal := app{terminal: true}.try(t, c.input, "slice", "--dialect", c.flag, "-")
		if slice.Dialect != c.want || report.Dialect != c.want || !strings.Contains(terminal.messages, c.want.Reason) {
			t.Errorf("got %v, %v and %q, want %v", slice.Dialect, report.Dialect, terminal.messages, c.want)
		}
	}
}

func TestEncodingServesImportsAndTheExport(t *testing.T) {
	const word = "\xec\xe8\xf0"
	folder := t.TempDir()
	save(t, folder, "part.scm", "(define part \""+word+"\")")
	path := save(t, folder, "main.scm", "(include \"part.scm\")\n(list part \""+word+"\")\n")
	if out := succeed(t, "", "slice", "--encoding", "windows-1251", "--all-files", path).out; strings.Count(out, "мир") != 2 {
		t.Errorf("the text is %q", out)
	}
	if out := succeed(t, "", "slice", "--encoding", "windows-1251", "--format", "scheme", path).out; !strings.Contains(out, word) {
		t.Errorf("the export is %q", out)
	}
}

func TestEverySuggestedNameIsAccepted(t *testing.T) {
	for _, flag := range []string{"--dialect", "--encoding"} {
		offered, _, _ := strings.Cut(succeed(t, "", "__complete", "slice", flag, "").out, ":")
		if len(strings.Fields(offered)) < 2 {
			t.Errorf("%s offers %q", flag, offered)
		}
		for value := range strings.FieldsSeq(offered) {
			succeed(t, "1", "slice", flag, value, "-")
		}
	}
}

func TestDeclarations(t *testing.T) {
	const input = "(define p (list 1))\n(mystery p)\n(car p)\n"
	project := t.TempDir()
	if err := os.MkdirAll(filepath.Join(project, "src", ".schemeslice"), 0o700); err != nil {
		t.Fatal(err)
	}
	path := save(t, filepath.Join(project, "src"), "main.scm", input)
	if o := succeed(t, "", "slice", path); o.out != input || !strings.Contains(o.messages, "\n    ") || !strings.Contains(o.messages, ".schemeslice") {
		t.Errorf("with none, got %+v", o)
	}
	save(t, project, ".schemeslice", "(pure mystery)")
	t.Chdir(project)
	for _, file := range []string{path, "-"} {
		if out := succeed(t, input, "slice", file).out; strings.Contains(out, "mystery") {
			t.Errorf("%s: got %s", file, out)
		}
	}
	save(t, project, ".schemeslice", "(pure mystery)\n(purr other)")
	if o := (app{}).try(t, "", "slice", path); o.status != exitFailure || !strings.Contains(o.messages, ".schemeslice:2:") {
		t.Errorf("with a bad one, got %+v", o)
	}
}

func TestNotesThatAreLeftOutAreCounted(t *testing.T) {
	input := "(list"
	for i := range 130 {
		input += fmt.Sprintf(" (mystery%d) (mystery%[1]d)", i)
	}
	input += ")"
	s := decode[jsonSlice](t, input, "slice", "-")
	if len(s.Notes) != 100 || s.MoreNotes != 30 || s.Notes[0].Places != 2 || s.Notes[0].Remedy == "" {
		t.Errorf("%d notes and %d more; the first is %+v", len(s.Notes), s.MoreNotes, s.Notes[0])
	}
	if messages := succeed(t, input, "slice", "-").messages; !strings.HasSuffix(messages, "<stdin>: note: and 30 more\n") {
		t.Errorf("got %s", messages)
	}
}
