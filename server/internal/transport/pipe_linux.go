package transport

import (
	"io"
	"syscall"
)

// widePipe is the most that Linux gives any user. At the usual 64 KiB the two
// processes wake each other 40 times for a slice of 20,000 lines.
const widePipe = 1 << 20

// widen does nothing to what is not a pipe.
func widen(out io.Writer) {
	file, ok := out.(syscall.Conn)
	if !ok {
		return
	}
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			_, _, _ = syscall.Syscall(syscall.SYS_FCNTL, fd, syscall.F_SETPIPE_SZ, widePipe)
		})
	}
}
