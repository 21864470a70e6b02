package analysis_test

import (
	"context"
	"fmt"
	"log"

	"schemeslice/analysis"
)

// One analysis answers any number of picks.
func Example() {
	const text = `(define (divide a b) (cons (quotient a b) (remainder a b)))
(divide 17 5)`
	ctx := context.Background()
	program, err := analysis.Analyze(ctx, analysis.TextSource("divide.scm", text), analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range []string{"car", "cdr"} {
		criterion, err := analysis.ParseCriterion(part)
		if err != nil {
			log.Fatal(err)
		}
		slice, err := program.Slice(ctx, program.DefaultTarget(), criterion)
		if err != nil {
			log.Fatal(err)
		}
		for _, region := range slice.Dimmed {
			fmt.Println(part, "does not need", text[region.Start:region.End])
		}
	}
	// Output:
	// car does not need (remainder a b)
	// cdr does not need (quotient a b)
}
