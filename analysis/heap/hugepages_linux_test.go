package heap

import (
	"os"
	"regexp"
	"strconv"
	"testing"
)

// advisedMapping matches, in smaps, the size of a mapping that is to have huge pages.
var advisedMapping = regexp.MustCompile(`(?m)^Size: +(\d+) kB\n(?:[^V].*\n)*VmFlags:.* hg`)

func advisedBytes(t *testing.T) (size int) {
	t.Helper()
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range advisedMapping.FindAllSubmatch(mappings, -1) {
		kilobytes, _ := strconv.Atoi(string(match[1]))
		size += kilobytes << 10
	}
	return size
}

func TestHugePagesAreWantedOnlyFromPrepareToRelease(t *testing.T) {
	const size = 8 * pieceSize
	want := size
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		want = 0 // The kernel was built without them.
	}
	for range 2 {
		Prepare(size)
		prepared := advisedBytes(t)
		Release()
		if got := prepared - advisedBytes(t); got < want || got > want+want/pieceSize*hugePageSize {
			t.Errorf("the advice covered %d bytes, want %d and at most a huge page before each piece", got, want)
		}
	}
}
