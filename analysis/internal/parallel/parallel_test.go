package parallel

import (
	"errors"
	"io"
	"strings"
	"testing"
)

func TestTasksRunAtOnceAndTheFirstErrorIsGiven(t *testing.T) {
	meeting := make(chan error)
	err := Do(
		func() error { return nil },
		func() error { return <-meeting },
		func() error { meeting <- io.EOF; return io.ErrClosedPipe },
	)
	if !errors.Is(err, io.EOF) {
		t.Errorf("got %v", err)
	}
}

func TestPanicReachesTheCallerWithItsStack(t *testing.T) {
	report := Catch(func() { _ = Do(func() error { return nil }, broken) })
	if !strings.HasPrefix(report, "out of order") || !strings.Contains(report, "parallel.broken") {
		t.Errorf("got %q", report)
	}
}

func broken() error { panic("out of order") }
