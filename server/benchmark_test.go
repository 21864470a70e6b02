package server

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// generated is a program in which every procedure is partly needed, which gives
// a slice as many ranges as it can well have.
func generated(lines int) string {
	const procedure = `(define (step%d items count total)
  (cond ((null? items)
         %s)
        ((even? (car items))
         (step%[1]d (cdr items) (+ count 1) total))
        (else
         (let ((weight (* (car items) %[1]d)))
           (step%[1]d (cdr items) count (+ total weight))))))

; The next step.
`
	const group = 10
	var text strings.Builder
	procedures := lines / strings.Count(procedure, "\n")
	for i := range procedures {
		rest := "(cons count total)"
		if child := group*i + 1; child < procedures {
			rest = "(let* ((sums (cons count total))"
			for ; child <= group*i+group && child < procedures; child++ {
				rest += fmt.Sprintf(" (sums (step%d '(1 2) (car sums) (cdr sums)))", child)
			}
			rest += ") sums)"
		}
		fmt.Fprintf(&text, procedure, i, rest)
	}
	return text.String() + "(step0 '(1 2 3) 0 0)\n"
}

// eachProgram runs a benchmark on the generated program and on the files in
// SCHEMESLICE_BENCH_FILES, a list like PATH. Each has a server of its own.
func eachProgram(b *testing.B, run func(b *testing.B, start func(client obj) *editor, uri, text string)) {
	on := func(name, uri, text string) {
		b.Run(name, func(b *testing.B) {
			run(b, func(client obj) *editor { return startBinary(b).initialize(client) }, uri, text)
		})
	}
	on("generated-20000", "untitled:generated", generated(20_000))
	for _, path := range filepath.SplitList(os.Getenv("SCHEMESLICE_BENCH_FILES")) {
		path, err := filepath.Abs(path)
		must(b, err)
		saved, err := os.ReadFile(path)
		must(b, err)
		source, err := analysis.NewSource(path, saved)
		must(b, err)
		on(filepath.Base(path), string(uri.File(path)), source.Text())
	}
}

// succeeded spares the timed loops the decoding of a result, which is the
// editor's cost and not the server's.
func succeeded(b *testing.B, m message) message {
	if m.err != nil {
		b.Fatal(m.err)
	}
	return m
}

func reportKept(b *testing.B, reply message) {
	result := decode[protocol.SliceResult](b, reply)
	b.ReportMetric(float64(result.Kept), "kept")
	b.ReportMetric(float64(result.Expressions), "expressions")
}

// BenchmarkOpen times didOpen to the reply to the first pick, in a new process.
func BenchmarkOpen(b *testing.B) {
	eachProgram(b, func(b *testing.B, start func(obj) *editor, uri, text string) {
		var reply message
		for b.Loop() {
			b.StopTimer()
			e := start(tokenClient)
			b.StartTimer()
			reply = succeeded(b, e.open(uri, text).command("slice", obj{"criterion": "car"}))
			b.StopTimer()
			must(b, e.in.Close())
			e.exitCode()
			b.StartTimer()
		}
		reportKept(b, reply)
	})
}

// BenchmarkPick times a new criterion from the request until the editor has all
// the dimmed ranges: in the reply, or in didSlice after a brief one.
func BenchmarkPick(b *testing.B) {
	for _, mode := range []struct {
		name   string
		client obj
		brief  bool
	}{{"reply", tokenClient, false}, {"didSlice", renderingClient, true}} {
		b.Run(mode.name, func(b *testing.B) {
			eachProgram(b, func(b *testing.B, start func(obj) *editor, uri, text string) {
				doc := start(mode.client).open(uri, text)
				pick := func(criterion string) message {
					reply := succeeded(b, doc.command("slice", obj{"criterion": criterion, "brief": mode.brief}))
					if mode.brief {
						doc.next(protocol.MethodDidSlice)
					}
					doc.drain()
					return reply
				}
				first := pick("car")
				for i := 0; b.Loop(); i++ {
					pick([]string{"cdr", "car"}[i%2])
				}
				reportKept(b, first)
			})
		})
	}
}

var numberOperand = regexp.MustCompile(`\([-+*=<] [a-z][^ ()]* (\d)\)`)

// BenchmarkEdit times a change to one number in the middle of the file, to the
// reply to the next pick. Without that pick the debounce would be added.
func BenchmarkEdit(b *testing.B) {
	eachProgram(b, func(b *testing.B, start func(obj) *editor, uri, text string) {
		digit := len(text)
		if matches := numberOperand.FindAllStringSubmatchIndex(text, -1); matches != nil {
			digit = matches[len(matches)/2][2]
		} else {
			text += "0"
		}
		doc := start(tokenClient).open(uri, text)
		doc.slice("car")
		var reply message
		for i := 0; b.Loop(); i++ {
			doc.edit(digit, digit+1, fmt.Sprint(2+i%8))
			reply = succeeded(b, doc.command("slice", obj{"criterion": "car"}))
			doc.drain()
		}
		reportKept(b, reply)
	})
}
