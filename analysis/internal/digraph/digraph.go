// Package digraph holds the two graph routines that every phase needs: grouping
// by a dense key, and strongly connected components.
package digraph

import (
	"math"
	"slices"
)

// An Index maps the keys 0 to n-1 to lists, all held in one array.
type Index[T any] struct {
	start []int32
	items []T
}

// An Entry is an item and the key that it is filed under.
type Entry[T any] struct {
	Key  int32
	Item T
}

// Entries collects the contents of an Index.
type Entries[T any] []Entry[T]

// Add files an item under a key.
func (e *Entries[T]) Add(key int32, item T) { *e = Append(*e, Entry[T]{key, item}) }

// Append is append, but doubles the room when it runs out. Go adds only a quarter
// to a large slice, which copies the edges of a large graph five times over.
func Append[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = slices.Grow(items, max(len(items), 8))
	}
	return append(items, item)
}

// Positions indexes the positions of items by their keys, which are below n.
func Positions[T any](items []T, n int, key func(*T) int32) Index[int32] {
	start := make([]int32, n+2)
	for i := range items {
		start[key(&items[i])+2]++
	}
	accumulate(start)
	positions := make([]int32, len(items))
	for i := range items {
		next := &start[key(&items[i])+1]
		positions[*next] = int32(i)
		*next++
	}
	return Index[int32]{start[:n+1], positions}
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// Index groups the entries, whose keys are below n, and keeps their order.
func (e Entries[T]) Index(n int) Index[T] {
	start := make([]int32, n+2)
	for i := range e {
		start[e[i].Key+2]++
	}
	accumulate(start)
	items := make([]T, len(e))
	for i := range e {
		next := &start[e[i].Key+1]
		items[*next] = e[i].Item
		*next++
	}
	return Index[T]{start[:n+1], items}
}

// NewIndex makes an empty index, to be filled in the order of its keys.
func NewIndex[T any](keys, items int) Index[T] {
	return Index[T]{make([]int32, 1, keys+1), make([]T, 0, items)}
}

// Add files items under the key that is being filled.
func (x *Index[T]) Add(items ...T) {
	for _, item := range items {
		x.items = Append(x.items, item)
	}
}

// NextKey ends the key that is being filled.
func (x *Index[T]) NextKey() { x.start = Append(x.start, int32(len(x.items))) }

// Between lists the items filed under the keys from first up to end.
func (x *Index[T]) Between(first, end int32) []T { return x.items[x.start[first]:x.start[end]] }

// Of lists the items filed under a key.
func (x *Index[T]) Of(key int32) []T { return x.items[x.start[key]:x.start[key+1]] }

// Keys is the number of keys.
func (x *Index[T]) Keys() int { return len(x.start) - 1 }

// Items is the number of items.
func (x *Index[T]) Items() int { return len(x.items) }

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
	members := make(Entries[int32], len(component))
	for node, c := range component {
		members[node] = Entry[int32]{c, int32(node)}
	}
	return members.Index(count)
}
