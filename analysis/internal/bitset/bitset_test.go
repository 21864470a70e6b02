package bitset

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGapsAreTheRunsThatASetLacks(t *testing.T) {
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		limit := random.Int32N(200)
		// The spare place after the limit may be in the set or not.
		set, present := make(Set, limit/64+1), random.IntN(2) == 0
		var got, want [][2]int32
		for n := range limit + 1 {
			if present = present != (random.Uint64N(1+seed%80) == 0); present {
				set.Add(n)
			} else if last := len(want) - 1; n < limit && last >= 0 && want[last][1] == n {
				want[last][1]++
			} else if n < limit {
				want = append(want, [2]int32{n, n + 1})
			}
		}
		for from, end := range set.Gaps(limit) {
			got = append(got, [2]int32{from, end})
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: the gaps of %x below %d are %v, not %v", seed, set, limit, want, got)
		}
	}
}
