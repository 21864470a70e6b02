package spans

import (
	"math/rand/v2"
	"testing"

	"schemeslice/analysis"
)

func TestSpansAreSets(t *testing.T) {
	const size = 30
	random := rand.New(rand.NewPCG(1, 2))
	some := func() (set Set) {
		for at := random.IntN(3); at < size; at = set[len(set)-1].End + random.IntN(3) {
			set = append(set, analysis.Span{Start: at, End: at + 1 + random.IntN(5)})
		}
		return set
	}
	for range 200 {
		x, y := some(), some()
		for at := range size {
			if x.Minus(y).Contains(at) != (x.Contains(at) && !y.Contains(at)) ||
				x.Intersect(y).Contains(at) != (x.Contains(at) && y.Contains(at)) {
				t.Fatalf("%v and %v at %d", x, y, at)
			}
		}
	}
}
