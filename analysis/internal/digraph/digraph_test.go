package digraph

import (
	"math/rand/v2"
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
			for b := range n {
				if (component[a] == component[b]) != (reaches[a][b] && reaches[b][a]) || reaches[a][b] && component[a] < component[b] {
					t.Fatalf("seed %d: nodes %d and %d are in components %d and %d", seed, a, b, component[a], component[b])
				}
			}
		}
	}
}
