// Package invariant checks what each phase promises to the next. A check lists the
// promises that are broken, and the tests run all of them over every case.
package invariant

import "fmt"

// A report collects faults.
type report struct{ faults []string }

func (r *report) require(ok bool, format string, args ...any) {
	if !ok {
		r.faults = append(r.faults, fmt.Sprintf(format, args...))
	}
}
