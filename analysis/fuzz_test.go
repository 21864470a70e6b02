package analysis_test

import (
	"testing"

	"schemeslice/analysis"
)

// FuzzSlice takes any text through every question that the API can be asked.
func FuzzSlice(f *testing.F) {
	for i, c := range allCases(f) {
		if i%8 == 0 {
			f.Add(c.Text, len(c.Text)/2)
		}
	}
	f.Fuzz(func(t *testing.T, text string, offset int) {
		program, err := analysis.Analyze(t.Context(), analysis.TextSource("test.scm", text), analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		target, err := program.TargetAt(offset)
		if err != nil {
			target = program.DefaultTarget()
		}
		criteria := program.Criteria(target)
		slice, end := sliced(t, program, target, criteria[len(criteria)/2]), 0
		for _, region := range slice.Dimmed {
			if region.Start < end || region.End > len(text) {
				t.Fatalf("%+v overlaps its neighbour or leaves the text", region)
			}
			end = region.End
		}
		if _, err := program.Forward(t.Context(), target); err != nil {
			t.Fatal(err)
		}
		step, isExpression := slice.DemandAt(0, offset/2)
		if _, err := slice.Why(0, offset/2); (err == nil) != (isExpression && step.Demand != "not needed") {
			t.Fatalf("it is %q, but why gives %v", step.Demand, err)
		}
		exported, err := slice.Export(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if len(program.Errors()) == 0 {
			// The directive stops the reader guessing anew that the text is in upper case.
			analyse(t, exported+"\n#!no-fold-case", analysis.Options{})
		}
	})
}
