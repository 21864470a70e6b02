// Package oracle judges slices by running them under real Scheme systems.
//
// It checks the promise as it is made: with dimmed expressions replaced by
// absorbing holes and dimmed definitions deleted, the target takes the same
// values in the same order, as far as the criterion sees. Guile reads and
// expands the program, so a fault in our own reader or expander cannot hide.
//
// Where the promise leaves room, the oracle takes it that raise and error pass
// a hole on, and that a hole stands for any number of multiple values. An
// accessor in a criterion must be defined at the top level.
package oracle

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"schemeslice/analysis/internal/criterion"
)

// Fuel is counted in procedure calls.
const (
	// programFuel is a few seconds' worth.
	programFuel = 3_000_000
	// A slice makes no more calls than its program, but for those that an error
	// or a jump of no interest to the target cut short.
	spareFuel = 10_000
)

// A Question asks what a criterion sees of a target. The output criterion
// ignores the target.
type Question struct {
	Text      string
	Target    Target
	Criterion *criterion.Criterion
	// Call is nil for the scope of the whole program.
	Call *Call
}

// ErrNoPromise is wrapped by the error for a program that fails, does not end,
// or does not do the same twice: nothing is promised of its slices.
var ErrNoPromise = errors.New("the program itself does not run")

// An UnsoundError says how a slice departs from its program.
type UnsoundError struct{ Reason string }

func (e *UnsoundError) Error() string { return "unsound: " + e.Reason }

// Check runs the program and its slice, and returns how many values the target
// took. The error is an *UnsoundError if they differ. Only Guile has holes.
func (s *Scheme) Check(question Question, dimmed []Region) (taken int, err error) {
	whole, err := s.original(question.request(nil, programFuel))
	if err != nil {
		return 0, err
	}
	sliced, err := s.run(question.request(dimmed, 2*whole.fuel+spareFuel))
	if err != nil {
		return 0, err
	}
	return whole.taken, s.compare(question.request(nil, programFuel), whole, sliced)
}

// CheckPlain runs two programs with no holes. It compares the values of their
// last forms, or what they print, and the exported one must end without error.
// With a nil criterion that is all it must do.
func (s *Scheme) CheckPlain(text, exported string, seen *criterion.Criterion) error {
	first := request{mode: "plain", text: text, criterion: seen, fuel: programFuel}
	whole, err := s.original(first)
	if err != nil {
		return err
	}
	cut, err := s.run(request{mode: "plain", text: exported, criterion: seen, fuel: programFuel})
	switch {
	case err != nil:
		return err
	case cut.failure != "":
		return &UnsoundError{"the exported program fails: " + cut.failure}
	case seen == nil:
		return nil
	}
	return s.compare(first, whole, cut)
}

func (s *Scheme) original(r request) (outcome, error) {
	whole, err := s.run(r)
	if err == nil && whole.failure != "" {
		err = fmt.Errorf("%w: %s", ErrNoPromise, whole.failure)
	}
	return whole, err
}

// compare blames the slice only if the program does the same a second time.
func (s *Scheme) compare(original request, whole, sliced outcome) error {
	reason := difference(whole, sliced)
	if reason == "" {
		return nil
	}
	again, err := s.original(original)
	if err != nil {
		return err
	}
	if difference(whole, again) != "" {
		return fmt.Errorf("%w the same way twice", ErrNoPromise)
	}
	if sliced.failure != "" {
		reason += "; the slice stops because " + sliced.failure
	}
	return &UnsoundError{reason}
}

// printedProcedure matches text that holds an address.
var printedProcedure = regexp.MustCompile(`#<(procedure|continuation)[^>]*>`)

func difference(whole, sliced outcome) string {
	for i, want := range whole.values[:min(len(whole.values), len(sliced.values))] {
		got := sliced.values[i]
		if printedProcedure.ReplaceAllString(want, "") != printedProcedure.ReplaceAllString(got, "") {
			return fmt.Sprintf("value %d is %.300s but should be %.300s", i+1, got, want)
		}
	}
	if whole.taken != sliced.taken {
		return fmt.Sprintf("the target takes %d values but should take %d", sliced.taken, whole.taken)
	}
	return ""
}

func (q Question) request(dimmed []Region, fuel int) request {
	r := request{mode: "holes", criterion: q.Criterion, fuel: fuel}
	edits := holes(dimmed)
	if q.Call != nil {
		edits = q.Call.switches(dimmed)
	}
	if q.Criterion.Output {
		r.text = edit(q.Text, edits)
		return r
	}
	marks, probe := q.Target.marks(dimmed)
	r.text = edit(q.Text, slices.Concat(edits, marks))
	if probe != nil {
		r.probe = edit(q.Text, slices.Concat(edits, probe))
	}
	return r
}
