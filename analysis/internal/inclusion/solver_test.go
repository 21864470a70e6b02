package inclusion

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

const testNodes, testObjects = 60, 150

// fields gives each object one field, and counts what arrives at the watched nodes.
type fields struct {
	nodes   []Node
	arrived map[Object]int
}

func (f *fields) Field(object Object, _ int32) Node { return f.nodes[object] }
func (f *fields) Arrive(_ int32, object Object)     { f.arrived[object]++ }
func (f *fields) Overflow(Object)                   {}

func TestSolutionIsTheLeastOne(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		client := &fields{arrived: map[Object]int{}}
		solver := NewSolver(client, Budget{Size: testObjects, LeastSize: testObjects}, testNodes)
		want := make([]map[Object]bool, testNodes)
		for n := range want {
			want[n] = map[Object]bool{}
			solver.NewNode()
		}
		node := func() Node { return random.Int32N(testNodes) }
		for object := range Object(testObjects) {
			holder := node()
			client.nodes = append(client.nodes, node())
			solver.Add(holder, object)
			want[holder][object] = true
		}
		var rules []func()
		for range random.IntN(testNodes) {
			from, to := node(), node()
			if random.IntN(4) > 0 {
				solver.Flow(from, to)
				rules = append(rules, func() { maps.Copy(want[to], want[from]) })
				continue
			}
			solver.Load(from, 0, to)
			rules = append(rules, func() {
				for object := range maps.Clone(want[from]) {
					maps.Copy(want[to], want[client.nodes[object]])
				}
			})
		}
		watched := []Node{0}
		if seed%2 == 0 {
			solver.Watch(0, 0)
		} else {
			watched = append(watched, node(), node())
			for _, n := range watched {
				solver.Watch(n, -1)
			}
		}
		if err := solver.Solve(t.Context()); err != nil {
			t.Fatal(err)
		}
		for size, before := 0, -1; size != before; {
			for _, rule := range rules {
				rule()
			}
			size, before = 0, size
			for _, set := range want {
				size += len(set)
			}
		}
		for n, set := range want {
			if got := slices.Collect(solver.Set(Node(n)).All()); !slices.Equal(got, slices.Sorted(maps.Keys(set))) {
				t.Fatalf("seed %d: node %d holds %v, want %v", seed, n, got, set)
			}
		}
		for object := range Object(testObjects) {
			reaches := slices.ContainsFunc(watched, func(n Node) bool { return want[n][object] })
			if times := client.arrived[object]; times > 1 || (times == 1) != reaches {
				t.Fatalf("seed %d: object %d arrived %d times", seed, object, times)
			}
		}
	}
}
