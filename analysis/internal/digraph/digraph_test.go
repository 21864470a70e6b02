package digraph

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestComponentsAreMutualReachability(t *testing.T) {
	const n = 12
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		var edges Entries[int32]
		var reaches [n][n]bool
		for range random.IntN(2 * n) {
			from, to := random.Int32N(n), random.Int32N(n)
			edges.Add(from, to)
			reaches[from][to] = true
		}
		for via := range n {
			for from := range n {
				for to := range n {
					reaches[from][to] = reaches[from][to] || from == to || reaches[from][via] && reaches[via][to]
				}
			}
		}
		graph := edges.Index(n)
		component, _ := Components(&graph)
		for a := range n {
			if got := Reachable(&graph, int32(a)); !slices.Equal(got, reaches[a][:]) {
				t.Fatalf("seed %d: node %d reaches %v", seed, a, got)
			}
			for b := range n {
				if (component[a] == component[b]) != (reaches[a][b] && reaches[b][a]) || reaches[a][b] && component[a] < component[b] {
					t.Fatalf("seed %d: nodes %d and %d are in components %d and %d", seed, a, b, component[a], component[b])
				}
			}
		}
	}
}

func randomEntries(random *rand.Rand, keys int32) (entries Entries[int32]) {
	for range random.IntN(3 * int(keys)) {
		entries.Add(random.Int32N(keys), random.Int32N(keys))
	}
	return entries
}

func byKey(a, b Entry[int32]) int { return cmp.Compare(a.Key, b.Key) }

func TestAppendingKeepsEveryItemUnderItsKey(t *testing.T) {
	const n = 8
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		first, appended := randomEntries(random, n), randomEntries(random, n)
		index, other := first.IndexWithRoom(n, 0, random.IntN(2*n)), appended.Index(n)
		index.AddIndex(&other)

		want := slices.Clone(first)
		for _, entry := range appended {
			want.Add(entry.Key+n, entry.Item)
		}
		slices.SortStableFunc(want, byKey)
		var got Entries[int32]
		for key := range int32(index.Keys()) {
			for _, item := range index.Of(key) {
				got.Add(key, item)
			}
		}
		if !slices.Equal(got, want) || index.Keys() != 2*n {
			t.Fatalf("seed %d: the index has %v, want %v", seed, got, want)
		}
	}
}
