package server

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
	"weak"

	"schemeslice/analysis"
)

func liveHeap() int64 {
	// The second collection empties the pools.
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestMemoryIsFlatOverEditsAndFreedOnClose(t *testing.T) {
	var mu sync.Mutex
	var programs []weak.Pointer[analysis.Program]
	alive := func() (count int) {
		runtime.GC()
		mu.Lock()
		defer mu.Unlock()
		for _, program := range programs {
			if program.Value() != nil {
				count++
			}
		}
		return count
	}
	b := startInProcess(t, func(s *server) {
		s.analyze = func(ctx context.Context, source *analysis.Source, options analysis.Options) (*analysis.Program, error) {
			program, err := analysis.Analyze(ctx, source, options)
			mu.Lock()
			defer mu.Unlock()
			programs = append(programs, weak.Make(program))
			return program, err
		}
	}).initialize(tokenClient).open("untitled:memory", "(define name0 (cons 1 2))\n(car name0)\n")

	var warm int64
	lastValue := "(cons 1 2)"
	for i := range 1000 {
		old, renamed := fmt.Sprint("name", i), fmt.Sprint("name", i+1)
		b.replace(old, renamed)
		b.replace(old+")", renamed+")")
		// This changes the structure, and cycles through more shapes than are cached.
		value := "(cons 1 " + strings.Repeat("(list ", i%7) + "2" + strings.Repeat(")", i%7+1)
		b.replace(lastValue, value)
		lastValue = value
		b.slice("all")
		b.tokens("full", nil)
		b.diagnostics(withHints)
		b.drain()
		if i == 100 {
			warm = liveHeap()
		}
	}
	// The weak pointers take some of this.
	const slack = 256 << 10
	if grown := liveHeap() - warm; grown > slack {
		t.Errorf("the heap grew by %d bytes over 900 edits", grown)
	}
	if count := alive(); count > 2 {
		t.Errorf("%d analyses are alive", count)
	}

	b.close()
	b.barrier()
	for deadline := time.Now().Add(hangTimeout); alive() > 0; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("an analysis outlived its document")
		}
	}
}

func TestClosingAProgramThatIsLargeOrTheLastReleasesMemory(t *testing.T) {
	p := newProject(t)
	p.save("stats.sld", library+strings.Repeat(" ", largeProgram))
	released := make(chan struct{}, 16)
	e := startInProcess(t, func(s *server) { s.releaseMemory = func() { runtime.GC(); released <- struct{}{} } }).initialize(plainClient)
	last, importer := e.open("untitled:small", counter), e.open(p.uri("main.scm"), program)
	for _, b := range []*buffer{importer, last} {
		b.slice("car")
		b.close()
		select {
		case <-released:
		case <-time.After(hangTimeout):
			t.Fatalf("closing %s released nothing", b.uri)
		}
	}
}

func TestMemoryIsReleasedAgainIfAnAnalysisOutlastsItsDocument(t *testing.T) {
	var held atomic.Pointer[analysis.Program]
	releasedUnheld := make(chan struct{}, 16)
	b := startInProcess(t, func(s *server) {
		s.analyze = func(ctx context.Context, source *analysis.Source, options analysis.Options) (*analysis.Program, error) {
			program, err := analysis.Analyze(ctx, source, options)
			held.Store(program)
			return program, err
		}
		s.releaseMemory = func() {
			if runtime.GC(); held.Swap(nil) == nil {
				releasedUnheld <- struct{}{}
			}
		}
	}).initialize(plainClient).open("untitled:held", counter)
	b.slice("car")
	b.close()
	select {
	case <-releasedUnheld:
	case <-time.After(hangTimeout):
		t.Fatal("memory was released only while the analysis was held")
	}
}

func TestGarbageIsCollectedOnceALargeProgramIsAnalysed(t *testing.T) {
	collected := make(chan struct{}, 1)
	e := startInProcess(t, func(s *server) { s.collectGarbage = func() { collected <- struct{}{} } }).initialize(plainClient)
	e.open("untitled:large", counter+strings.Repeat(" ", largeProgram))
	select {
	case <-collected:
	case <-time.After(hangTimeout):
		t.Fatal("nothing was collected")
	}
}
