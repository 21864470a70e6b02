// Package heap sets up the process's memory for analyses, and gives it back. It is
// for a program's main package or server to call; package analysis never does.
//
// A new process analyses more slowly than one that has run for a while, because
// every page that it touches is new and its collector starts from a tiny heap.
// Reading the library's models, by comparison, costs too little to measure.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// The collector runs when the heap has grown by growthPercent. Go's own 100 would double
// the peak of a large file, whose data has few pointers and is cheap to mark. The ballast
// counts as live, so a small file still has 32 MB, and is analysed before it runs.
const (
	growthPercent = 20
	ballastSize   = 160 << 20
)

// ballast is never touched, so it takes addresses but no memory.
var ballast = sync.OnceValue(func() []byte {
	if os.Getenv("GOGC") != "" {
		return nil
	}
	debug.SetGCPercent(growthPercent)
	return make([]byte, ballastSize)
})

// Prepare comes before each analysis, and makes about size bytes of heap quick to
// use. The first call takes a few milliseconds, and does most good before much has
// been allocated. Later calls cannot change the size.
func Prepare(size int) {
	ballast()
	findPieces(size)
	wantHugePages(true)
}

// Release returns to the system all the memory that is not in use.
func Release() {
	// The kernel would otherwise fill the gaps again, to make huge pages.
	wantHugePages(false)
	// The first collection only ages the pools of buffers.
	runtime.GC()
	debug.FreeOSMemory()
}
