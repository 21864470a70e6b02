package stdlib_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/systems"
)

// This file checks models against the real procedures. Each line of
// testdata/calls/SYSTEM.txt is a call, with operands named from a stock, and a last "…"
// if it gives several values. It is put in many programs, which each print one thing that it
// may have made or changed. The export of each must print in that system what the program does.

var callFolder = flag.String("calls", "testdata/calls", "the folder of the calls that are checked against each system")

// A stocked operand has ways to show it and to change it, where _ stands for it.
type stocked struct{ value, show, change string }

var stock = map[string]stocked{
	"list":   {"(list 3 1 2 1)", "_", "(set-car! (cdr _) 9)"},
	"lists":  {"(list (list 1 2) (list 3 4))", "_", "(set-car! (car _) 9)"},
	"pairs":  {"(list (cons 1 2) (cons 3 4))", "_", "(set-cdr! (car _) 9)"},
	"vector": {"(vector 3 1 2)", "_", "(vector-set! _ 1 9)"},
	"string": {`(string-copy "ab a1")`, "_", `(string-set! _ 1 #\z)`},
	"word":   {`(string-copy "a")`, "_", `(string-set! _ 0 #\z)`},
	"box":    {"(box 5)", "(unbox _)", "(set-box! _ 9)"},
	"in":     {`(open-input-string "ab 12 c")`, "(read-char _)", "(read-char _)"},
	"out":    {"(open-output-string)", "(get-output-string _)", "(write 9 _)"},
	"first":  {value: "(lambda r (set! seen (cons r seen)) (if (pair? r) (car r) 7))"},
	"last":   {value: "(lambda r (set! seen (cons r seen)) (if (pair? r) (car (reverse r)) 8))"},
	"less":   {value: "(lambda r (set! seen (cons r seen)) (if (pair? (cdr r)) (< (car r) (cadr r)) (odd? (car r))))"},
}

// A harness is how to run programs one after another in a system.
type harness struct {
	// prelude defines (try program), which prints #<error> if that fails.
	prelude string
	stock   map[string]stocked
}

func table(create, set, show string) stocked {
	return stocked{fmt.Sprintf("(let ((t %s)) (%s t 1 2) (%[2]s t 3 4) t)", create, set), show, "(" + set + " _ 1 9)"}
}

var harnesses = map[systems.System]harness{
	systems.Guile: {
		`(use-modules (srfi srfi-1) (ice-9 atomic) (ice-9 format) (ice-9 rdelim) (ice-9 regex) (ice-9 textual-ports) (srfi srfi-111))
		 (define (try p) (catch #t (lambda () (primitive-eval p)) (lambda _ (display "#<error>"))))`,
		map[string]stocked{"table": table("(make-hash-table)", "hash-set!", "(list (hash-ref _ 1) (hash-count (const #t) _))")},
	},
	systems.Chez: {
		`(define (try p) (guard (e (#t (display "#<error>"))) (interpret p)))`,
		map[string]stocked{"table": table("(make-eqv-hashtable)", "hashtable-set!", "(list (hashtable-ref _ 1 0) (hashtable-size _))")},
	},
	systems.Racket: {
		`(require racket racket/hash) (current-compile-target-machine #f)
		 (define (try p) (with-handlers ((void (lambda (e) (display "#<error>")))) (void (eval p))))`,
		map[string]stocked{
			"table":  table("(make-hash)", "hash-set!", "(list (hash-ref _ 1) (hash-count _))"),
			"frozen": {value: "(hash 1 2 3 4)"},
			"set":    {"(mutable-set 1 3)", "(set->list _)", "(set-add! _ 9)"},
			"bag":    {value: "(set 1 3)"},
			"mpair":  {"(mcons 1 2)", "(mcar _)", "(set-mcar! _ 9)"},
		},
	},
	systems.Chicken: {
		prelude: `(import (chicken condition) (chicken string) (chicken format) (chicken io) (chicken port) (chicken sort) (chicken plist) (chicken irregex))
		 (define (try p) (handle-exceptions e (display "#<error>") (eval p)))`,
	},
	systems.Gambit: {
		`(define (try p) (with-exception-catcher (lambda (e) (display "#<error>")) (lambda () (eval p))))`,
		map[string]stocked{"table": table("(make-table)", "table-set!", "(list (table-ref _ 1 0) (table-length _))")},
	},
	systems.MIT: {
		`(define (try p)
		   (call/cc (lambda (k) (with-exception-handler (lambda (e) (k (display "#<error>"))) (lambda () (eval p system-global-environment))))))`,
		map[string]stocked{"table": table("(make-equal-hash-table)", "hash-table-set!", "(hash-table->alist _)")},
	},
}

// programs lists the programs that watch one call.
func (h harness) programs(call string) (programs []string) {
	call, givesValues := strings.CutSuffix(strings.TrimSpace(call), "…")
	words := strings.Fields(call)
	setUp, views := "(define seen '())\n", []string{"0", "result", "(if result 1 2)", "(pair? result)", "(car result)", "(cadr result)", "(vector-ref result 0)"}
	if table, ok := h.stock["table"]; ok {
		views = append(views, strings.ReplaceAll(table.show, "_", "result"))
	}
	for i, word := range words[1:] {
		operand, ok := h.stock[word]
		if !ok {
			if operand, ok = stock[word]; !ok {
				continue
			}
		}
		words[i+1] = fmt.Sprint("a", i)
		setUp += fmt.Sprintf("(define %s %s)\n", words[i+1], operand.value)
		if operand.show == "" {
			views = append(views, "seen", "(length seen)")
			continue
		}
		of := func(template, name string) string { return strings.ReplaceAll(template, "_", name) }
		views = append(views, of(operand.show, words[i+1]),
			"(begin "+of(operand.change, words[i+1])+" result)",
			"(begin "+of(operand.change, "result")+" "+of(operand.show, words[i+1])+")")
	}
	result := "(" + strings.Join(words, " ") + ")"
	if givesValues {
		result = "(call-with-values (lambda () " + result + ") list)"
	}
	slices.Sort(views)
	for _, view := range slices.Compact(views) {
		programs = append(programs, fmt.Sprintf("%s(define result %s)\n(write %s)", setUp, result, view))
	}
	return programs
}

// outputs gives what each program prints.
func (h harness) outputs(t *testing.T, system systems.System, programs []string) []string {
	t.Helper()
	const separator = "<>"
	var text strings.Builder
	text.WriteString(h.prelude)
	for _, program := range programs {
		fmt.Fprintf(&text, "\n(try '(let () %s\n#f)) (display %q)", program, separator)
	}
	output, err := system.Run(t.Context(), t.TempDir(), text.String())
	outputs := strings.Split(output, separator)
	if err != nil || len(outputs) != len(programs)+1 {
		t.Fatalf("stopped in\n%s\n%v", programs[min(len(outputs), len(programs))-1], err)
	}
	return outputs[:len(programs)]
}

func exportOf(t *testing.T, system systems.System, text string) string {
	t.Helper()
	program, err := analysis.Analyze(t.Context(), analysis.TextSource("test.scm", text), analysis.Options{Dialect: string(system), FewPicks: true})
	if err != nil {
		t.Fatal(err)
	}
	criterion, err := analysis.ParseCriterion("output")
	if err != nil {
		t.Fatal(err)
	}
	slice, err := program.Slice(t.Context(), program.DefaultTarget(), criterion)
	if err != nil {
		t.Fatal(err)
	}
	exported, err := slice.Export(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return exported
}

func TestModelsAgreeWithTheSystems(t *testing.T) {
	for system, h := range harnesses {
		t.Run(string(system), func(t *testing.T) {
			t.Parallel()
			calls, err := os.ReadFile(filepath.Join(*callFolder, string(system)+".txt"))
			if err != nil {
				t.Fatal(err)
			}
			var programs, callOf, originals, exports, want []string
			unchecked := map[string]bool{}
			for call := range strings.Lines(string(calls)) {
				watching := h.programs(call)
				programs, callOf = append(programs, watching...), append(callOf, slices.Repeat([]string{call}, len(watching))...)
				unchecked[call] = true
			}
			for i, output := range h.outputs(t, system, programs) {
				// A view that does not fit fails, and an object may print as its address.
				if !strings.Contains(output, "#<") && !strings.Contains(output, "#[") {
					originals, want = append(originals, programs[i]), append(want, output)
					exports = append(exports, exportOf(t, system, programs[i]))
					delete(unchecked, callOf[i])
				}
			}
			for call := range unchecked {
				t.Errorf("this call fails, so nothing checks its model: %s", call)
			}
			for i, got := range h.outputs(t, system, exports) {
				if got != want[i] {
					t.Errorf("%s\nprints %s, but its export prints %s:\n%s", originals[i], want[i], got, exports[i])
				}
			}
		})
	}
}
