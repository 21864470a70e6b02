package oracle

import (
	"fmt"
	"slices"
	"strconv"

	"schemeslice/analysis/internal/criterion"
)

// A Call narrows a question to one call of a procedure: holes are on in that call
// alone, and the run ends with it. Each dimmed Region must then be an expression, a
// body or a Datum, since it is still run outside the call.
type Call struct {
	// Bodies has the body of each of the procedure's clauses.
	Bodies []Span
	// Number counts the procedure's calls from 1.
	Number int
}

// Calls lists the numbers of some of the calls in which the target takes a value.
func (s *Scheme) Calls(question Question) (numbers []int, err error) {
	question.Call = &Call{Bodies: question.Call.Bodies}
	if question.Criterion, err = criterion.Parse("root"); err != nil {
		return nil, err
	}
	whole, err := s.original(question.request(nil, programFuel))
	if err != nil {
		return nil, err
	}
	for _, line := range whole.values {
		number, err := strconv.Atoi(line)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers), nil
}

// switches keeps the spelling that scheme/one-call.scm expects.
func (c *Call) switches(dimmed []Region) (replacements []replacement) {
	for _, body := range c.Bodies {
		replacements = append(replacements, around(body, outermost, fmt.Sprintf("(%%call %d (lambda (%%on?)", c.Number), "))")...)
	}
	for _, region := range dimmed {
		test := "(%during?)"
		if slices.ContainsFunc(c.Bodies, func(body Span) bool { return body.Start <= region.Start && region.End <= body.End }) {
			test = "%on?"
		}
		if region.Datum {
			replacements = append(replacements, around(region.Span, innermost, "#(#:%dimmed", ")")...)
		} else {
			replacements = append(replacements, around(region.Span, innermost, "(%dimmed "+test+" (let ()", "))")...)
		}
	}
	return replacements
}
