package transport

import (
	"os"
	"testing"
	"time"
)

func TestAWidenedPipeTakesAMegabyteUnread(t *testing.T) {
	in, out, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = in.Close(), out.Close() }()
	widen(out)
	// The deadline only turns a hang into a failure.
	if err := out.SetWriteDeadline(time.Now().Add(time.Minute)); err != nil {
		t.Fatal(err)
	}
	if n, err := out.Write(make([]byte, widePipe)); err != nil {
		t.Errorf("the pipe took %d bytes: %v", n, err)
	}
}
