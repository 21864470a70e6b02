// Package parallel runs parts of one analysis at once. Unlike a bare goroutine, it
// lets the caller recover from their panics, which the server must survive.
package parallel

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"sync"
)

// Do runs tasks until all have ended, and gives the error of the first that has
// one. If a task panicked, so does Do.
func Do(tasks ...func() error) error {
	errs, panics := make([]error, len(tasks)), make([]string, len(tasks))
	var running sync.WaitGroup
	for i, task := range tasks {
		running.Go(func() { panics[i] = Catch(func() { errs[i] = task() }) })
	}
	running.Wait()
	if first := cmp.Or(panics...); first != "" {
		panic(first)
	}
	return cmp.Or(errs...)
}

// Catch runs a task. If that panics, it gives the cause and the task's stack.
func Catch(task func()) (report string) {
	defer func() {
		if cause := recover(); cause != nil {
			report = fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
		}
	}()
	task()
	return ""
}
