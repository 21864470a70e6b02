package digraph

import "math"

// Components numbers the strongly connected components of a graph so that no
// edge leads to a higher number. It is Tarjan's algorithm with its own stack,
// since a path may be as long as the program.
func Components(successors *Index[int32]) (component []int32, count int) {
	const finished = math.MaxInt32
	type frame struct{ node, edge, order int32 }
	n := successors.Keys()
	component = make([]int32, n)
	low := make([]int32, n)
	var path []frame
	var open []int32
	var clock int32
	enter := func(node int32) {
		clock++
		low[node] = clock
		open = append(open, node)
		path = append(path, frame{node, successors.start[node], clock})
	}
	for root := range int32(n) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.edge < successors.start[top.node+1] {
				if next := successors.items[top.edge]; low[next] == 0 {
					enter(next)
				} else {
					low[top.node] = min(low[top.node], low[next])
					top.edge++
				}
				continue
			}
			path = path[:len(path)-1]
			if low[top.node] != top.order {
				continue
			}
			for member := int32(-1); member != top.node; open = open[:len(open)-1] {
				member = open[len(open)-1]
				component[member], low[member] = int32(count), finished
			}
			count++
		}
	}
	return component, count
}

// Members lists the nodes of each component.
func Members(component []int32, count int) Index[int32] {
	return Positions(component, count, func(c *int32) int32 { return *c })
}

// Reachable marks the nodes that a path leads to from root.
func Reachable(successors *Index[int32], root int32) []bool {
	reached := make([]bool, successors.Keys())
	reached[root] = true
	for work := []int32{root}; len(work) > 0; {
		node := work[len(work)-1]
		work = work[:len(work)-1]
		for _, next := range successors.Of(node) {
			if !reached[next] {
				reached[next] = true
				work = append(work, next)
			}
		}
	}
	return reached
}
