// Package heap sets up the process's memory for analyses, and gives it back. It is
// for a program's main package or server to call; package analysis never does.
//
// A new process analyses more slowly than one that has run for a while, because
// every page that it touches is new and its collector starts from a tiny heap.
// Reading the library's models, by comparison, costs too little to measure.
package heap

import (
	"runtime"
	"runtime/debug"
	"sync"
)

// ballastSize counts as live, so the collector first runs at twice this and not
// at 4 MB. A file of a thousand lines is then analysed before it does.
const ballastSize = 16 << 20

// ballast is never touched, so it takes addresses but no memory.
var ballast = sync.OnceValue(func() []byte { return make([]byte, ballastSize) })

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
