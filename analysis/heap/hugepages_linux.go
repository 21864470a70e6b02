package heap

import (
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"unsafe"
)

// pieceSize bounds what the runtime clears, and so touches, if it places a piece
// partly on memory that has been used.
const pieceSize = 16 << 20

const hugePageSize = 2 << 20

// pieces holds the addresses that the heap grows into next.
var pieces struct {
	sync.Mutex
	addresses []uintptr
}

// findPieces allocates memory, and frees it untouched. The runtime never unmaps it.
func findPieces(size int) {
	pieces.Lock()
	defer pieces.Unlock()
	if pieces.addresses != nil {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	held := make([][]byte, size/pieceSize)
	pieces.addresses = make([]uintptr, len(held))
	for i := range held {
		held[i] = make([]byte, pieceSize)
		pieces.addresses[i] = uintptr(unsafe.Pointer(&held[i][0]))
	}
	runtime.KeepAlive(held)
	debug.FreeOSMemory()
}

// wantHugePages asks for the pages of 2 MB that some distributions give unasked,
// and for which Go has no setting. For 20,000 lines they cut 41,000 page faults to
// 3,000, and a tenth of the processor time. The advice changes no contents, and a
// kernel may refuse it.
func wantHugePages(wanted bool) {
	advice := uintptr(syscall.MADV_NOHUGEPAGE)
	if wanted {
		advice = syscall.MADV_HUGEPAGE
	}
	pieces.Lock()
	defer pieces.Unlock()
	for _, address := range pieces.addresses {
		// Starting in the middle of a huge page would leave that one in small pages.
		lead := address % hugePageSize
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, address-lead, lead+pieceSize, advice)
	}
}
