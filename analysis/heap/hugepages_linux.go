package heap

import (
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"unsafe"
)

// hugeHeapSize is more than the heap of the largest real program, of 11,000 lines.
const hugeHeapSize = 256 << 20

// pieceSize bounds what the runtime clears, and so touches, if it places a piece
// partly on memory that has been used.
const pieceSize = 16 << 20

// pieces gives the addresses that the heap grows into next. It finds them by
// allocating memory, and freeing it untouched. The runtime never unmaps them.
var pieces = sync.OnceValue(func() (addresses []uintptr) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	held := make([][]byte, hugeHeapSize/pieceSize)
	for i := range held {
		held[i] = make([]byte, pieceSize)
		addresses = append(addresses, uintptr(unsafe.Pointer(&held[i][0])))
	}
	runtime.KeepAlive(held)
	debug.FreeOSMemory()
	return addresses
})

// wantHugePages asks for the pages of 2 MB that some distributions give unasked,
// and for which Go has no setting. They take a quarter off the time of a large
// analysis. The advice changes no contents, and a kernel may refuse it.
func wantHugePages(wanted bool) {
	advice := uintptr(syscall.MADV_NOHUGEPAGE)
	if wanted {
		advice = syscall.MADV_HUGEPAGE
	}
	for _, address := range pieces() {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, address, pieceSize, advice)
	}
}
