package server

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"go.lsp.dev/uri"
)

// reportPeak gives the most memory that the server has held, which only Linux tells.
func (w *stopwatch) reportPeak() {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", w.server.Process.Pid))
	if err != nil {
		w.Skip(err)
	}
	kilobytes, err := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)
	must(w, err)
	w.ReportMetric(kilobytes/1024, "peak-MB")
}

// BenchmarkMemory opens a file in a new process, and swaps car and cdr five times. It
// waits for the slice each time.
func BenchmarkMemory(b *testing.B) {
	const edits = 5
	eachSubject(b, func(b *testing.B, s subject) {
		offset := s.middlemost(b, carCall)
		loop(b, func(int) {
			w := startStopwatch(b, renderingClient)
			defer w.stop()
			w.time(s.didOpen()+s.pick("car", true), sliceStart)
			for i := range edits {
				time.Sleep(debounce)
				w.time(s.overwrite(offset, swaps[i%2], i+2), sliceStart)
			}
			w.reportPeak()
		})
	})
}

// BenchmarkMemoryOfAProject opens one file, or fifty, that each load the same library
// of 2,000 lines.
func BenchmarkMemoryOfAProject(b *testing.B) {
	folder := b.TempDir()
	must(b, os.WriteFile(filepath.Join(folder, "library.scm"), []byte(generated(2_000, true)), 0o600))
	for _, files := range []int{1, 50} {
		b.Run(fmt.Sprint(files), func(b *testing.B) {
			loop(b, func(int) {
				w := startStopwatch(b, renderingClient)
				defer w.stop()
				for i := range files {
					const load = `(load "library.scm") `
					s := subject{string(uri.File(filepath.Join(folder, fmt.Sprint(i, ".scm")))), fmt.Sprintf("%s(step%d '(1) 0 0)", load, i), len(load)}
					w.time(s.didOpen()+s.pick("car", true), sliceStart)
				}
				w.reportPeak()
			})
		})
	}
}
