package analysis

import (
	"errors"
	"fmt"

	"schemeslice/analysis/internal/criterion"
)

// A Criterion is the part of a value that a slice is taken on. Make one with
// ParseCriterion.
type Criterion struct{ automaton *criterion.Criterion }

// ParseCriterion reads a criterion such as "all", "cadr", "each.point-x",
// "output" or "(11)*0.*". The error is a *CriterionError.
func ParseCriterion(text string) (Criterion, error) {
	automaton, err := criterion.Parse(text)
	if err != nil {
		return Criterion{}, asCriterionError(err)
	}
	return Criterion{automaton}, nil
}

// String is the criterion as it was written.
func (c Criterion) String() string { return c.automaton.String() }

// IsOutput reports whether c asks for all that the program prints.
func (c Criterion) IsOutput() bool { return c.automaton.IsOutput() }

// asCriterionError leaves other errors as they are.
func asCriterionError(err error) error {
	if fault, ok := errors.AsType[*criterion.Error](err); ok {
		return &CriterionError{Column: fault.Column, Cause: fault.Cause}
	}
	return err
}

// A CriterionError says what is wrong with a criterion.
type CriterionError struct {
	// Column counts characters from 1.
	Column int
	Cause  string
}

func (e *CriterionError) Error() string {
	return fmt.Sprintf("bad criterion at column %d: %s (for example: all, cadr, each.car, {ε,0} or 1*0)",
		e.Column, e.Cause)
}
