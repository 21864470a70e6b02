package analysis_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/generate"
)

const propertySeeds = 150

func generatedProgram(seed uint64) string {
	if seed%2 == 0 {
		return generate.FirstOrder(seed)
	}
	return generate.Whole(seed)
}

// someTargets gives the default target and some at random places.
func someTargets(program *analysis.Program, seed uint64, count int) []analysis.Target {
	random, targets := rand.New(rand.NewPCG(seed, 0)), []analysis.Target{program.DefaultTarget()}
	for len(targets) < count {
		if target, err := program.TargetAt(random.IntN(len(program.Files()[0].Text()))); err == nil {
			targets = append(targets, target)
		}
	}
	return targets
}

// The paper's theorem, and that the refinement only ever dims more.
func TestIncrementalAndDirectMethodsAgree(t *testing.T) {
	refinedFurther := 0
	for seed := range uint64(propertySeeds) {
		text := generatedProgram(seed)
		plain, refined := analyse(t, text, analysis.Options{Approximate: true}), analyse(t, text, analysis.Options{})
		for i, target := range someTargets(plain, seed, 4) {
			criterion := generate.Criterion(seed*4 + uint64(i))
			var slices []*analysis.Slice
			for _, program := range []*analysis.Program{plain, refined} {
				slice := sliced(t, program, target, criterion)
				direct, err := program.SliceDirect(t.Context(), target, slice.Criterion)
				if err != nil || !reflect.DeepEqual(slice.Dimmed, direct.Dimmed) {
					t.Fatalf("seed %d, %s of %s (%v):\n%s\nbut the direct method gives\n%s",
						seed, criterion, target.Description, err, withHoles(text, slice), withHoles(text, direct))
				}
				slices = append(slices, slice)
			}
			for _, region := range slices[0].Dimmed {
				if !isDimmed(slices[1], region.Start, region.End) {
					t.Errorf("seed %d, %s of %s: refinement keeps %s", seed, criterion, target.Description, text[region.Start:region.End])
				}
			}
			if slices[1].Kept < slices[0].Kept {
				refinedFurther++
			}
		}
	}
	if refinedFurther == 0 {
		t.Error("the refinement never made a difference")
	}
}

func TestRegionsAreSortedAndApart(t *testing.T) {
	for seed := range uint64(propertySeeds) {
		program := analyse(t, generatedProgram(seed), analysis.Options{})
		for _, target := range someTargets(program, seed, 5) {
			if again, err := program.TargetAt(target.Anchor()); err != nil || again != target {
				t.Fatalf("seed %d: the anchor of %+v gives %+v, %v", seed, target, again, err)
			}
			slice, end := sliced(t, program, target, generate.Criterion(seed)), 0
			for _, region := range slice.Dimmed {
				if region.Start < end || region.Start <= target.Start && target.End <= region.End && !slice.Criterion.IsOutput() {
					t.Fatalf("seed %d: %+v overlaps its neighbour or covers the target", seed, region)
				}
				end = region.End
			}
		}
	}
}

func TestForwardIsTheConverseOfBackward(t *testing.T) {
	affected, unaffected := 0, 0
	for seed := range uint64(propertySeeds / 5) {
		text := generate.FirstOrder(seed)
		program := analyse(t, text, analysis.Options{})
		// Numbers have no parts that could keep them, and calls are no operators.
		var causes, effects []analysis.Target
		for _, target := range someTargets(program, seed, 120) {
			if first := text[target.Start]; first >= '0' && first <= '9' {
				causes = append(causes, target)
			} else if first == '(' && !strings.HasPrefix(target.Description, "the result") {
				effects = append(effects, target)
			}
		}
		for _, cause := range causes {
			forward, err := program.Forward(t.Context(), cause)
			if err != nil {
				t.Fatal(err)
			}
			for _, effect := range effects {
				needs := !isDimmed(sliced(t, program, effect, "all"), cause.Start, cause.End)
				step, _ := forward.DemandAt(0, effect.Start)
				if needs != (step.Demand == "may be affected") || needs && isDimmed(forward, effect.Start, effect.End) {
					t.Fatalf("seed %d: %s needs the %s at %d: %v, but forward it is %q", seed, effect.Description, cause.Description, cause.Start, needs, step.Demand)
				}
				if needs {
					affected++
				} else {
					unaffected++
				}
			}
		}
	}
	if affected < 100 || unaffected < 100 {
		t.Errorf("only %d pairs were affected and %d were not", affected, unaffected)
	}
}

func TestEverythingKeptHasAChainFromTheTarget(t *testing.T) {
	for seed := range uint64(propertySeeds / 5) {
		program := analyse(t, generatedProgram(seed), analysis.Options{})
		target := program.DefaultTarget()
		slice := sliced(t, program, target, "all")
		for _, place := range someTargets(program, seed, 20) {
			here, _ := slice.DemandAt(0, place.Start)
			steps, err := slice.Why(0, place.Start)
			if (err != nil) != strings.HasPrefix(here.Demand, "not needed") {
				t.Fatalf("seed %d: %s is %q, but why gives %v", seed, place.Description, here.Demand, err)
			}
			if err == nil && (steps[0].Span != target.Span || steps[len(steps)-1] != here) {
				t.Fatalf("seed %d: the chain to %s is %v", seed, place.Description, steps)
			}
		}
	}
}
