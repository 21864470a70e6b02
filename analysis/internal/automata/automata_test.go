package automata

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

var testSelectors = []Selector{NewSelector(0, false), NewSelector(1, false)}

func randomEdges(random *rand.Rand, states, count int) digraph.Entries[Edge] {
	labels := []Label{Epsilon, Epsilon, Clear, All}
	for _, s := range testSelectors {
		labels = append(labels, Push(s), Push(s), Pop(s), Pop(s), Pop(s), Pop(s))
	}
	var edges digraph.Entries[Edge]
	for range count {
		edges.Add(random.Int32N(int32(states)), Edge{labels[random.IntN(len(labels))], random.Int32N(int32(states))})
	}
	return edges
}

func graphOf(states int, edges digraph.Entries[Edge]) *Graph {
	return &Graph{int32(states), slices.Clone(edges)}
}

// simulate is the meaning of a graph: it runs it on explicit stacks, written top
// first with * for every path, and gives the stacks that reach each state.
func simulate(g *Graph, start State, path string) map[State]map[string]bool {
	const maxStack = 9
	type configuration struct {
		state State
		stack string
	}
	edges, stacks := g.index(), map[State]map[string]bool{}
	for work := []configuration{{start, path}}; len(work) > 0; work = work[1:] {
		at := work[0]
		if stacks[at.state] == nil {
			stacks[at.state] = map[string]bool{}
		}
		if stacks[at.state][at.stack] || len(at.stack) > maxStack {
			continue
		}
		stacks[at.state][at.stack] = true
		for _, edge := range edges.Of(at.state) {
			stack, symbol := at.stack, fmt.Sprint(edge.Label.selector().Number())
			switch kind := edge.Label.kind(); {
			case kind == Clear:
				stack = ""
			case kind == All:
				stack = "*"
			case kind == push:
				stack = symbol + stack
			case kind == pop && stack != "" && stack[:1] == symbol:
				stack = stack[1:]
			case kind == pop && stack != "*":
				continue
			}
			work = append(work, configuration{edge.To, stack})
		}
	}
	return stacks
}

func randomPath(random *rand.Rand) (path string, criterion Criterion) {
	for i := range int32(random.IntN(4)) {
		choice := random.IntN(2)
		path += fmt.Sprint(choice)
		criterion = append(criterion, []Step{{testSelectors[choice], i + 1}})
	}
	if random.IntN(3) == 0 {
		return path + "*", append(criterion, []Step{{AnySelector, int32(len(criterion))}})
	}
	return path, append(criterion, nil)
}

func TestPicksAgreeWithStacks(t *testing.T) {
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 1))
		states := 3 + random.IntN(10)
		edges := randomEdges(random, states, states+random.IntN(states))
		path, criterion := randomPath(random)
		want, start := simulate(graphOf(states, edges), 0, path), Start{Values: []State{0}}
		completing, err := Complete(t.Context(), Assemble(graphOf(states, edges)), nil)
		if err != nil {
			t.Fatal(err)
		}
		direct, err := Simplify(t.Context(), Assemble(graphOf(states, edges)), start, criterion, testSelectors)
		if err != nil {
			t.Fatal(err)
		}
		picked, whole := completing.Pick(start, criterion), completing.Pick(start, Criterion{{{AnySelector, 0}}})
		for state := range State(states) {
			reached := want[state] != nil
			if picked.Has(state) != reached || direct.Has(state) != reached || (picked.Path([]State{state}) != nil) != reached {
				t.Fatalf("seed %d, state %d: pick %v, direct %v, stacks %v", seed, state, picked.Has(state), direct.Has(state), reached)
			}
			if completing.Sources([]State{state}).Reaches(start) != whole.Has(state) {
				t.Fatalf("seed %d, state %d: the converse disagrees with the pick", seed, state)
			}
		}
	}
}

func TestOverflowOnlyAddsStates(t *testing.T) {
	limited := 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 2))
		edges := randomEdges(random, 40, 70)
		_, criterion := randomPath(random)
		var reaches []*Reach
		for _, size := range []int{1000, 1} {
			completing, err := complete(t.Context(), Assemble(graphOf(40, edges)), nil, inclusion.Budget{Size: size, LeastSize: size})
			if err != nil {
				t.Fatal(err)
			}
			if completing.Limited {
				limited++
			}
			reaches = append(reaches, completing.Pick(Start{Values: []State{0}}, criterion))
		}
		for state := range State(40) {
			if reaches[0].Has(state) && !reaches[1].Has(state) {
				t.Fatalf("seed %d: state %d is lost under the budget", seed, state)
			}
		}
	}
	if limited < 100 {
		t.Errorf("only %d graphs overran the budget", limited)
	}
}

// covers reports whether some stack demands all that path does.
func covers(stacks map[string]bool, path string) bool {
	for stack := range stacks {
		if len(stack) >= len(path) && stack[:len(path)] == path {
			return true
		}
		if open := len(stack) - 1; open >= 0 && stack[open] == '*' && len(path) >= open && path[:open] == stack[:open] {
			return true
		}
	}
	return false
}

func TestCanonicalLanguagesKeepTheirMeaning(t *testing.T) {
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 3))
		states := 3 + random.IntN(6)
		g := graphOf(states, randomEdges(random, states, states+random.IntN(states)))
		path, _ := randomPath(random)
		want := simulate(g, 0, path)[1]
		for _, maxStates := range []int{maxSubsets, 3} {
			languages, summary := NewLanguages(maxStates), NewGraph(2, 0)
			languages.Embed(summary, 0, languages.Between(Canonicalise(g), 0, 1), 1)
			got := simulate(summary, 0, path)[1]
			for _, probe := range []string{"", "0", "1", "00", "01", "10", "11", "010", "110"} {
				if has, should := covers(got, probe), covers(want, probe); should && !has || has && !should && languages.Widenings == 0 {
					t.Fatalf("seed %d, at most %d states: path %q is demanded: %v, want %v", seed, maxStates, probe, has, should)
				}
			}
		}
	}
}

func TestEqualLanguagesHaveOneNumber(t *testing.T) {
	l := NewLanguages(10)
	car, cdr := testSelectors[0], testSelectors[1]
	if got := l.Concat(l.Symbol(Push(car)), l.Symbol(Pop(car))); got != Identity {
		t.Errorf("car of cons is language %d", got)
	}
	if got := l.Concat(l.Symbol(Push(car)), l.Symbol(Pop(cdr))); got != Empty {
		t.Errorf("the car's demand reaches the cdr: language %d", got)
	}
	if got := l.Union(l.Symbol(All), l.Symbol(Pop(cdr))); got != l.Symbol(All) {
		t.Errorf("All does not absorb a pop: language %d", got)
	}
}

func TestGateNeedsBothStates(t *testing.T) {
	g := NewGraph(3, 2)
	g.Add(0, Gate(1), 2)
	g.Add(1, Gate(0), 2)
	completing, err := Complete(t.Context(), Assemble(g), nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, roots := range [][]State{{0}, {1}, {0, 1}, {1, 0}} {
		if got := completing.Pick(Start{Roots: roots}, nil).Has(2); got != (len(roots) == 2) {
			t.Errorf("from %v the gate is open: %v", roots, got)
		}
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

func TestAnEarlierAutomatonChangesNoResult(t *testing.T) {
	const states, seeds = 30, 2000
	reused := 0
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 7))
		edges, size := randomEdges(random, states, 60), []int{1000, 2}[seed%2]
		completed := func(earlier *Completing) *Completing {
			c, err := complete(t.Context(), Assemble(graphOf(states, edges)), earlier, inclusion.Budget{Size: size, LeastSize: size})
			if err != nil {
				t.Fatal(err)
			}
			return c
		}
		earlier := completed(nil)
		if edge, other := &edges[random.IntN(len(edges))].Item, randomEdges(random, states, 1)[0].Item; random.IntN(2) == 0 {
			edge.Label = other.Label
		} else {
			edge.To = other.To
		}
		warm, cold := completed(earlier), completed(nil)
		if !digraph.Equal(&warm.edges, &cold.edges) || warm.Limited != cold.Limited {
			t.Fatalf("seed %d: the result differs from a cold one", seed)
		}
		if maps.Equal(warm.solved, earlier.solved) {
			reused++
		}
	}
	if reused < seeds/10 || reused > seeds*9/10 {
		t.Errorf("%d of %d changes reused the solution", reused, seeds)
	}
}
