package automata

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

var hiddenSelector = NewSelector(2, true)

// randomAutomaton has gates and a hidden selector.
func randomAutomaton(t *testing.T, random *rand.Rand, states int32) *Completing {
	labels := []Label{Epsilon, Epsilon, Epsilon, Epsilon, Clear, All, Push(hiddenSelector), Pop(hiddenSelector)}
	for _, s := range testSelectors {
		labels = append(append(labels, Push(s)), slices.Repeat([]Label{Pop(s)}, 1+random.IntN(8))...)
	}
	g := NewGraph(int(states), 0)
	for range states + random.Int32N(2*states) {
		g.Add(random.Int32N(states), labels[random.IntN(len(labels))], random.Int32N(states))
	}
	for range random.Int32N(states/3 + 1) {
		a, b, to := random.Int32N(states), random.Int32N(states), random.Int32N(states)
		g.Add(a, Gate(b), to)
		g.Add(b, Gate(a), to)
	}
	c, err := Complete(t.Context(), Assemble(g))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// randomCriterion has cycles and choices, and sometimes a state for the whole value.
func randomCriterion(random *rand.Rand) Criterion {
	criterion := make(Criterion, 1+random.IntN(5))
	selectors := append(slices.Repeat(testSelectors, 4), AnySelector)
	for q := range criterion {
		for range random.IntN(3) {
			criterion[q] = append(criterion[q], Step{selectors[random.IntN(len(selectors))], random.Int32N(int32(len(criterion)))})
		}
	}
	return criterion
}

func randomStart(random *rand.Rand, states int32) (start Start) {
	for range random.IntN(3) {
		start.Values = append(start.Values, random.Int32N(states))
	}
	for range random.IntN(2) {
		start.Roots = append(start.Roots, random.Int32N(states))
	}
	return start
}

func TestIndexedAndPlainPicksAgree(t *testing.T) {
	var bundled, reached, missed int
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 4))
		states := 2 + random.Int32N(10<<(seed%6))
		c := randomAutomaton(t, random, states)
		var places []int32
		for _, place := range random.Perm(1 + random.IntN(int(states))) {
			places = append(places, int32(place))
		}
		// Small limits give a small graph all that a large one has.
		limits := indexLimits{
			region: 1 + random.IntN(30), copied: random.IntN(20), watchedRegion: 1 + random.IntN(10),
			closure: 1 + random.IntN(12), targets: 1 + random.IntN(3), landmark: 1 + random.IntN(4),
		}
		index, err := c.newIndex(t.Context(), places, limits)
		if err != nil {
			t.Fatal(err)
		}
		bundled += min(index.bundles.edges.Items(), 1)
		for range 10 {
			start, criterion := randomStart(random, states), randomCriterion(random)
			plain, indexed := c.Pick(start, criterion), stateSet(index.Pick(start, criterion))
			for state, place := range places {
				if want := plain.Has(State(state)); indexed.has(place) != want {
					t.Fatalf("seed %d: state %d is reached: %v, but the index says otherwise", seed, state, want)
				} else if want {
					reached++
				} else {
					missed++
				}
			}
		}
	}
	if bundled < 500 || reached < 50_000 || missed < 50_000 {
		t.Errorf("only %d indexes had bundles, with %d states reached and %d not", bundled, reached, missed)
	}
}

// The direct method has no product, so this checks what the product leaves out.
func TestPicksAgreeWithSimplifyingAtGates(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 5))
		states := 2 + random.Int32N(40)
		c, start, criterion := randomAutomaton(t, random, states), randomStart(random, states), randomCriterion(random)
		picked := c.Pick(start, criterion)
		direct, err := Simplify(t.Context(), &Assembly{c.edges}, start, criterion, testSelectors)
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
	if _, err := randomAutomaton(t, rand.New(rand.NewPCG(0, 6)), 50).NewIndex(ctx, []int32{0}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFloodFollowsAPathThroughManyPages(t *testing.T) {
	const states, length = 70 << pageBits, 2000
	order, g := rand.New(rand.NewPCG(0, 7)).Perm(states), NewGraph(states, length)
	for i := range length {
		g.Add(State(order[i]), Clear, State(order[i+1]))
	}
	reach := (&Completing{edges: Assemble(g).edges}).Pick(Start{Roots: []State{State(order[0])}}, nil)
	for i, state := range order {
		if reach.Has(State(state)) != (i <= length) {
			t.Fatalf("state %d of the order is reached: %v", i, i > length)
		}
	}
}
