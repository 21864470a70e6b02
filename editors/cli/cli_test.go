package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
)

const counter = `(define (count-text text lines chars)
  (cond ((null? text) (cons lines chars))
        ((char=? (car text) #\newline) (count-text (cdr text) (+ lines 1) (+ chars 1)))
        (else (count-text (cdr text) lines (+ chars 1)))))
(count-text (string->list "é") 0 0)
`

type outcome struct {
	status        int
	out, messages string
}

func (a app) try(t *testing.T, input string, args ...string) outcome {
	t.Helper()
	var out, messages strings.Builder
	a.in, a.out, a.messages, a.version = strings.NewReader(input), &out, &messages, "v1.2.3"
	status := a.run(t.Context(), append([]string{}, args...))
	return outcome{status, out.String(), messages.String()}
}

// succeed runs a command line, with its output piped, that must exit with 0.
func succeed(t *testing.T, input string, args ...string) outcome {
	t.Helper()
	o := app{}.try(t, input, args...)
	if o.status != 0 {
		t.Fatalf("%v exited with %d: %s", args, o.status, o.messages)
	}
	return o
}

func decode[T any](t *testing.T, input string, args ...string) (value T) {
	t.Helper()
	out := succeed(t, input, append(args, "--format", "json")...).out
	if err := json.Unmarshal([]byte(out), &value); err != nil || strings.Contains(out, ":null") {
		t.Fatalf("%v in %s", err, out)
	}
	return value
}

func save(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func dimmedIn(text string, regions []jsonRegion) []string {
	return each(regions, func(r jsonRegion) string { return text[r.Start:r.End] })
}

func TestOutputs(t *testing.T) {
	for _, c := range []struct{ input, args, want string }{
		{"", "--version", "schemeslice v1.2.3\n"},
		{"", "slice -", ""},
		{"(cons 1 (+ 2 3))", "slice - --criterion car", "(cons 1 □)\n"},
		{"(cons 1 (+ 2 3))", "slice --criterion cdr --method direct -", "(cons □ (+ 2 3))\n"},
		{"(define (f) (cons 1 2))\n(+ 3 4)", "slice -c car --function f -", "(define (f) (cons 1 □))\n□\n"},
		{"#|λλ|#(cons 1 2) 3", "slice -c cdr --at 1:7 -", "#|λλ|#(cons □ 2) □\n"},
		{"(display 1)\n(+ 2 3)", "slice -c output -", "(display 1)\n□\n"},
		{"(define a 1)\n(define b 2)\n(+ a 1)", "slice --forward --at 1:11 -", "(define a 1)\n□\n"},
	} {
		if got := succeed(t, c.input, strings.Fields(c.args)...).out; !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s on %s\n got %q\nwant %q", c.args, c.input, got, c.want)
		}
	}
}

func TestFailures(t *testing.T) {
	for _, c := range []struct {
		args    string
		status  int
		message string
	}{
		{"", exitUsage, "Available Commands"},
		{"slcie", exitUsage, "Did you mean"},
		{"slice", exitUsage, "expected one FILE"},
		{"slice --bogus -", exitUsage, "unknown flag"},
		{"slice --format xml -", exitUsage, "expected one of text, json, scheme, html"},
		{"slice --dialect cobol -", exitUsage, "guile"},
		{"report --encoding morse -", exitUsage, "morse"},
		{"slice --at 3 -", exitUsage, "expected LINE:COL"},
		{"slice --at 1:1 --function f -", exitUsage, "[at function]"},
		{"slice -c {0,2} -", exitUsage, "column 4"},
		{"slice -c car.point-x -", exitUsage, "column 5"},
		{"slice -c output --at 1:1 -", exitUsage, "takes no target"},
		{"slice --forward -", exitUsage, "needs a target"},
		{"slice --forward --at 1:1 -c car -", exitUsage, "cannot be used with"},
		{"slice --why 1:1 --format html -", exitUsage, "--why needs"},
		{"slice missing.scm", exitFailure, "missing.scm:1:1: cannot read the file"},
		{"report .", exitFailure, ".:1:1: cannot read the file"},
		{"slice --at 99:1 -", exitFailure, "<stdin>:99:1: the file ends at line 5"},
		{"slice --function missing -", exitFailure, "missing"},
		{"slice -c car --why 5:34 -", exitFailure, "<stdin>:5:34: "},
		{"automaton --at 1:99 -", exitFailure, "<stdin>:1:99: line 1 ends"},
		{"serve --log-file missing/log", exitFailure, "cannot write the log"},
	} {
		o := app{}.try(t, counter, strings.Fields(c.args)...)
		if o.status != c.status || !strings.Contains(o.messages, c.message) || o.out != "" {
			t.Errorf("%s: got %+v, want status %d and %q", c.args, o, c.status, c.message)
		}
	}
}

func TestJSON(t *testing.T) {
	s := decode[jsonSlice](t, counter, "slice", "-c", "car", "-")
	if want := (jsonSpan{227, 263, 5, 1, 5, 36}); s.Target.jsonSpan != want || s.Criterion != "car" {
		t.Errorf("%s of %+v, want car of %+v", s.Criterion, s.Target, want)
	}
	got := each(s.Dimmed, func(r jsonRegion) string { return string(r.Kind) + " " + counter[r.Start:r.End] })
	want := []string{"name chars", "expression chars", "expression (+ chars 1)", "expression (+ chars 1)", "expression 0"}
	if !slices.Equal(got, want) || s.Kept <= 0 || s.Kept >= s.Expressions {
		t.Errorf("kept %d of %d and dimmed %q, want %q", s.Kept, s.Expressions, got, want)
	}
}

func TestSyntaxErrorLeavesTheRest(t *testing.T) {
	const input = "(define (f x) (g x\n(cons 1 2)\n"
	o := succeed(t, input, "slice", "-c", "car", "-")
	if !strings.HasSuffix(o.out, "(cons 1 □)\n") || !strings.HasPrefix(o.messages, "<stdin>:1:15: error: this ( has no closing )\n") {
		t.Errorf("got %+v", o)
	}
	if notes := decode[jsonSlice](t, input, "slice", "-").Notes; len(notes) == 0 || notes[0].Start != 14 || notes[0].Severity != "error" {
		t.Errorf("notes %+v", notes)
	}
}

func TestTerminalStyles(t *testing.T) {
	o := app{terminal: true, styled: true}.try(t, "(define a 1)\n(cons a\n      2)\n", "slice", "-c", "car", "-")
	want := "(define a 1)\n" + styleTarget + "(cons a" + styleReset + "\n      " +
		styleDimmed + "2" + styleReset + styleTarget + ")" + styleReset + "\n"
	if o.out != want || !strings.Contains(o.messages, "kept ") {
		t.Errorf("got %q and %q, want %q", o.out, o.messages, want)
	}
}

func TestControlCharactersStayOffTheTerminal(t *testing.T) {
	const nasty = "\x1b]0;x\a\u009b\u202e\x7f"
	const input = "(define (|f" + nasty + "|) (cons \"" + nasty + "\" (|g" + nasty + "|)))\n#" + nasty + "\n(|f" + nasty + "|)"
	for _, args := range []string{
		"slice -", "slice --format json -", "slice --format scheme -", "slice --format html -", "slice --why 3:1 -",
		"report -", "report --format json -", "report --format html -", "automaton -", "slice " + nasty,
	} {
		o := app{terminal: true}.try(t, input, strings.Fields(args)...)
		if all := o.out + o.messages; all == "" || strings.ContainsAny(all, "\x1b\a\u009b\u202e\x7f") {
			t.Errorf("%q wrote %q", args, all)
		}
	}
	if out := succeed(t, `"`+nasty+`"`, "slice", "--format", "scheme", "-").out; !strings.Contains(out, nasty) {
		t.Errorf("a piped export must be exact, but is %q", out)
	}
}

func TestWhy(t *testing.T) {
	const input = "(define a (+ 1 2))\n(cons a 3)\n"
	lines := strings.Split(strings.TrimSpace(succeed(t, input, "slice", "-c", "car", "--why", "1:11", "-").out), "\n")
	if !strings.HasPrefix(lines[0], "<stdin>:2:1: (cons a 3): needed") || !strings.HasPrefix(lines[len(lines)-1], "<stdin>:1:11: (+ 1 2): needed") {
		t.Errorf("got %q", lines)
	}
	if steps := decode[jsonSlice](t, input, "slice", "-c", "car", "--why", "1:11", "-").Why; len(steps) != len(lines) {
		t.Errorf("JSON has the steps %+v", steps)
	}
}

func TestExport(t *testing.T) {
	out := succeed(t, "(define a 1)\n(define dead 2)\n(cons a dead)\n", "slice", "-c", "car", "--format", "scheme", "-").out
	if !strings.Contains(out, "(define a 1)") || strings.Contains(out, "dead") {
		t.Errorf("got %s", out)
	}
}

func TestAutomaton(t *testing.T) {
	car := succeed(t, "(cons 1 2)", "automaton", "--at", "1:7", "-").out
	cdr := succeed(t, "(cons 1 2)", "automaton", "--target", "1:1", "--at", "1:9", "-").out
	if !strings.HasPrefix(car, "digraph") || car == cdr {
		t.Errorf("got\n%s\nand\n%s", car, cdr)
	}
}

func TestImports(t *testing.T) {
	const library = "(define-library (pairs) (export make) (import (scheme base))\n  (begin (define (make a b) (cons (+ a 1) (* b 2)))))\n"
	const program = "(import (scheme base) (pairs))\n(car (make 3 4))\n"
	folder := t.TempDir()
	path := save(t, folder, "pairs.sld", library)

	s := decode[jsonSlice](t, program, "slice", "--load-path", folder, "-")
	if len(s.OtherFiles) != 1 || s.OtherFiles[0].File != path || !slices.Contains(dimmedIn(library, s.OtherFiles[0].Dimmed), "(* b 2)") {
		t.Errorf("other files: %+v", s.OtherFiles)
	}
	if got := dimmedIn(program, s.Dimmed); !slices.Equal(got, []string{"4"}) {
		t.Errorf("dimmed %q", got)
	}
	if out := succeed(t, program, "slice", "-L", folder, "--all-files", "-").out; !strings.Contains(out, "(cons (+ a 1) □)") {
		t.Errorf("got %s", out)
	}
	if s := decode[jsonSlice](t, program, "slice", "-L", folder, "--no-imports", "-"); len(s.OtherFiles)+len(s.Dimmed) > 0 {
		t.Errorf("without imports: %+v", s)
	}
	if _, err := analysis.OpenSource(folder, ""); err == nil || !strings.Contains(err.Error(), "not a regular file") {
		t.Errorf("importing a folder: %v", err)
	}
}

func TestAnalysisFlagsChangeTheSlice(t *testing.T) {
	for flag, input := range map[string]string{
		"--unknown=worst": "(define p (list 1 2))\n(define q (mystery p))\n(cadr p)",
		"--approximate":   "(define (f l) (if (null? l) '() (cons (- (car l)) (f (cdr l)))))\n(cadr (f (list 1 2 3)))",
	} {
		if plain, with := decode[jsonSlice](t, input, "slice", "-"), decode[jsonSlice](t, input, "slice", flag, "-"); with.Kept <= plain.Kept {
			t.Errorf("%s keeps %d, and the default %d", flag, with.Kept, plain.Kept)
		}
	}
}

func TestServe(t *testing.T) {
	var session string
	for _, message := range []string{
		`"id":1,"method":"initialize","params":{"processId":null,"rootUri":null,"capabilities":{}}`,
		`"id":2,"method":"shutdown"`, `"method":"exit"`,
	} {
		body := `{"jsonrpc":"2.0",` + message + "}"
		session += fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	for _, args := range []string{"serve", "serve --stdio", "--stdio --clientProcessId=1", "serve --clientProcessId 1"} {
		if out := succeed(t, session, strings.Fields(args)...).out; !strings.HasPrefix(out, "Content-Length") || !strings.Contains(out, "v1.2.3") {
			t.Errorf("%s wrote %q", args, out)
		}
	}
	log := filepath.Join(t.TempDir(), "log")
	o := app{}.try(t, "Content-Length: 1\r\n\r\n{", "serve", "--verbose", "--log-file", log)
	if logged, _ := os.ReadFile(log); len(logged) == 0 || o.messages != "" || o.status != 1 {
		t.Errorf("logged %q, with %+v", logged, o)
	}
}

func TestCompletions(t *testing.T) {
	if out := succeed(t, "", "__complete", "slice", "--format", "").out; !strings.HasPrefix(out, "text\njson\nscheme\nhtml\n") {
		t.Errorf("offered %q", out)
	}
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		if out := succeed(t, "", "completion", shell).out; !strings.Contains(out, "schemeslice") {
			t.Errorf("%s: %q", shell, out)
		}
	}
}

func TestManualPageHasEveryCommandAndFlag(t *testing.T) {
	page := succeed(t, "", "manual").out
	for _, command := range []string{"slice", "report", "automaton", "serve"} {
		_, section, _ := strings.Cut(page, ".SS "+command+"\n")
		section, _, _ = strings.Cut(section, "\n.S")
		for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(succeed(t, "", command, "--help").out, -1) {
			if flag != "--help" && !strings.Contains(section, strings.ReplaceAll(flag, "-", `\-`)) {
				t.Errorf("%s lacks %s:\n%s", command, flag, section)
			}
		}
	}
	if got, want := roff(".a\\\n.b 'c'"), `\&.a\e`+"\n"+`\&.b \(aqc\(aq`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
