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

// A subject is a program to time, and the offset of its target.
type subject struct {
	uri, text string
	target    int
}

var procedureHeader = regexp.MustCompile(`(?mi)^\(define \(`)

// longestProcedure is the offset of its header. A file's default target is
// often a driver, whose value has no parts.
func longestProcedure(text string) (offset int) {
	longest, headers := 0, procedureHeader.FindAllStringIndex(text, -1)
	for i, header := range headers {
		end := len(text)
		if i+1 < len(headers) {
			end = headers[i+1][0]
		}
		if end-header[0] > longest {
			longest, offset = end-header[0], header[1]
		}
	}
	return offset
}

// eachSubject runs a benchmark on the generated program and on the files in
// SCHEMESLICE_BENCH_FILES, a list like PATH.
func eachSubject(b *testing.B, run func(*testing.B, subject)) {
	text := generated(20_000)
	b.Run("generated-20000", func(b *testing.B) {
		run(b, subject{"untitled:generated", text, strings.LastIndex(text, "(step0")})
	})
	for _, path := range filepath.SplitList(os.Getenv("SCHEMESLICE_BENCH_FILES")) {
		path, err := filepath.Abs(path)
		must(b, err)
		saved, err := os.ReadFile(path)
		must(b, err)
		source, err := analysis.NewSource(path, saved)
		must(b, err)
		b.Run(filepath.Base(path), func(b *testing.B) {
			run(b, subject{string(uri.File(path)), source.Text(), longestProcedure(source.Text())})
		})
	}
}

// open returns the buffer and a function that picks the target. That does not
// decode the reply, which is the editor's cost and not the server's.
func (s subject) open(e *editor) (_ *buffer, pick func(criterion string, brief bool) message) {
	doc := e.open(s.uri, s.text)
	position := doc.position(s.target)
	return doc, func(criterion string, brief bool) message {
		reply := doc.command("slice", obj{"criterion": criterion, "position": position, "brief": brief})
		if reply.err != nil {
			e.t.Fatal(reply.err)
		}
		if brief {
			doc.next(protocol.MethodDidSlice)
		}
		doc.drain()
		return reply
	}
}

func reportKept(b *testing.B, reply message) {
	result := decode[protocol.SliceResult](b, reply)
	b.ReportMetric(float64(result.Kept), "kept")
	b.ReportMetric(float64(result.Expressions), "expressions")
}

// BenchmarkOpen times didOpen to the reply to the first pick, in a new process.
func BenchmarkOpen(b *testing.B) {
	eachSubject(b, func(b *testing.B, s subject) {
		var reply message
		for b.Loop() {
			b.StopTimer()
			e := startBinary(b).initialize(tokenClient)
			b.StartTimer()
			_, pick := s.open(e)
			reply = pick("car", false)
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
			eachSubject(b, func(b *testing.B, s subject) {
				_, pick := s.open(startBinary(b).initialize(mode.client))
				first := pick("car", mode.brief)
				for i := 0; b.Loop(); i++ {
					pick([]string{"cdr", "car"}[i%2], mode.brief)
				}
				reportKept(b, first)
			})
		})
	}
}

var digitOperand = regexp.MustCompile(` (\d)[ )]`)

// BenchmarkEdit times a change to one number in the middle of the file, to the
// reply to the next pick. Without that pick the debounce would be added.
func BenchmarkEdit(b *testing.B) {
	eachSubject(b, func(b *testing.B, s subject) {
		matches := digitOperand.FindAllStringSubmatchIndex(s.text, -1)
		if matches == nil {
			b.Fatal("the file has no number to change")
		}
		digit := matches[len(matches)/2][2]
		doc, pick := s.open(startBinary(b).initialize(tokenClient))
		reply := pick("car", false)
		for i := 0; b.Loop(); i++ {
			doc.edit(digit, digit+1, fmt.Sprint(2+i%8))
			reply = pick("car", false)
		}
		reportKept(b, reply)
	})
}
