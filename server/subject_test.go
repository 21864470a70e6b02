package server

// The programs that the benchmarks time.

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"schemeslice/analysis"
)

// generated is a program in which every procedure is partly needed, which gives
// a slice as many ranges as it can well have. Unless it is varied, nearly all its
// procedures are alike, and the analysis does their work once.
func generated(lines int, varied bool) string {
	const procedure = `(define (step%d items count total)
  (cond ((null? items)
         %s)
        ((even? (car items))
         (step%[1]d (cdr items) (+ count 1) total))
        (else
         (let ((weight (* (car items) %[1]d%[3]s)))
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
		factors := ""
		if varied {
			factors = strings.NewReplacer("0", " 3", "1", " total", "2", " (abs total)").Replace(strconv.FormatInt(int64(i), 3))
		}
		fmt.Fprintf(&text, procedure, i, rest, factors)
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

// calls gives the offsets of seeded forms that are expressions inside procedures.
func (s subject) calls(b *testing.B, count int) (offsets []int) {
	program, err := analysis.Analyze(b.Context(), analysis.TextSource(s.uri, s.text), analysis.Options{})
	must(b, err)
	for _, offset := range rand.New(rand.NewPCG(1, 2)).Perm(len(s.text)) {
		if s.text[offset] != '(' {
			continue
		}
		if target, err := program.TargetAt(offset); err == nil && target.Start == offset && len(program.Enclosing(target)) > 0 {
			if offsets = append(offsets, offset); len(offsets) == count {
				return offsets
			}
		}
	}
	b.Skipf("only %d forms are inside procedures", len(offsets))
	return nil
}

// eachSubject runs a benchmark on the generated programs and on the files in
// SCHEMESLICE_BENCH_FILES, a list like PATH.
func eachSubject(b *testing.B, run func(*testing.B, subject)) {
	for _, name := range []string{"alike-20000", "varied-20000"} {
		text := generated(20_000, name == "varied-20000")
		b.Run(name, func(b *testing.B) {
			run(b, subject{"untitled:generated", text, strings.LastIndex(text, "(step0")})
		})
	}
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
