package index

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"schemeslice/analysis/internal/automata"
)

var (
	testSelectors  = []automata.Selector{automata.NewSelector(0, false), automata.NewSelector(1, false)}
	hiddenSelector = automata.NewSelector(2, true)
)

// randomGraph has gates and a hidden selector.
func randomGraph(random *rand.Rand, states int32) *automata.Graph {
	labels := []automata.Label{automata.Epsilon, automata.Epsilon, automata.Epsilon, automata.Epsilon, automata.Clear, automata.All, automata.Push(hiddenSelector), automata.Pop(hiddenSelector)}
	for _, s := range testSelectors {
		labels = append(append(labels, automata.Push(s)), slices.Repeat([]automata.Label{automata.Pop(s)}, 1+random.IntN(8))...)
	}
	g := automata.NewGraph(int(states), 0)
	for range states + random.Int32N(2*states) {
		g.Add(random.Int32N(states), labels[random.IntN(len(labels))], random.Int32N(states))
	}
	for range random.Int32N(states/3 + 1) {
		a, b, to := random.Int32N(states), random.Int32N(states), random.Int32N(states)
		g.Add(a, automata.Gate(b), to)
		g.Add(b, automata.Gate(a), to)
	}
	return g
}

func complete(t *testing.T, g *automata.Graph) *automata.Completing {
	t.Helper()
	c, err := automata.Complete(t.Context(), automata.Assemble(g), nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// randomCriterion has cycles and choices, and sometimes a state for the whole value.
func randomCriterion(random *rand.Rand) automata.Criterion {
	criterion := make(automata.Criterion, 1+random.IntN(5))
	selectors := append(slices.Repeat(testSelectors, 4), automata.AnySelector)
	for q := range criterion {
		for range random.IntN(3) {
			criterion[q] = append(criterion[q], automata.Step{Selector: selectors[random.IntN(len(selectors))], To: random.Int32N(int32(len(criterion)))})
		}
	}
	return criterion
}

func randomStart(random *rand.Rand, states int32) (start automata.Start) {
	for range random.IntN(3) {
		start.Values = append(start.Values, random.Int32N(states))
	}
	for range random.IntN(2) {
		start.Roots = append(start.Roots, random.Int32N(states))
	}
	return start
}

func TestIndexedAndPlainPicksAgree(t *testing.T) {
	var withSubsets, reached, missed int
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 4))
		states := 2 + random.Int32N(10<<(seed%6))
		c := complete(t, randomGraph(random, states))
		var places []int32
		for _, place := range random.Perm(1 + random.IntN(int(states))) {
			places = append(places, int32(place))
		}
		// Small limits give a small graph all that a large one has.
		limits := tuning{
			region: 1 + random.IntN(30), copied: random.IntN(20), watchedRegion: 1 + random.IntN(10),
			closure: 1 + random.IntN(12), targets: 1 + random.IntN(3),
		}
		index, err := build(t.Context(), c, places, limits)
		if err != nil {
			t.Fatal(err)
		}
		withSubsets += min(index.subsets.edges.Items(), 1)
		for range 10 {
			start, criterion := randomStart(random, states), randomCriterion(random)
			plain, indexed := c.Pick(start, criterion), index.Pick(start, criterion)
			for state, place := range places {
				if want := plain.Has(automata.State(state)); indexed.Has(place) != want {
					t.Fatalf("seed %d: state %d is reached: %v, but the index says otherwise", seed, state, want)
				} else if want {
					reached++
				} else {
					missed++
				}
			}
		}
	}
	if withSubsets < 500 || reached < 50_000 || missed < 50_000 {
		t.Errorf("only %d indexes had subsets, with %d states reached and %d not", withSubsets, reached, missed)
	}
}

// The direct method has no product, so this checks what the product leaves out.
func TestPicksAgreeWithSimplifyingAtGates(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 5))
		states := 2 + random.Int32N(40)
		g, start, criterion := randomGraph(random, states), randomStart(random, states), randomCriterion(random)
		picked := complete(t, g).Pick(start, criterion)
		direct, err := automata.Simplify(t.Context(), automata.Assemble(g), start, criterion, testSelectors)
		if err != nil {
			t.Fatal(err)
		}
		for state := range states {
			if picked.Has(state) != direct.Has(state) {
				t.Fatalf("seed %d, state %d: pick %v, direct %v", seed, state, picked.Has(state), direct.Has(state))
			}
		}
	}
}

func TestBuildingAnIndexCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, complete(t, randomGraph(rand.New(rand.NewPCG(0, 6)), 50)), []int32{0}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
