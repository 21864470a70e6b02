// Package digraph holds the graph routines that every phase needs: grouping by a
// dense key, reachability, and strongly connected components.
package digraph

import "slices"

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
func (e Entries[T]) Index(n int) Index[T] { return e.IndexWithRoom(n, 0, 0) }

// IndexWithRoom is Index, with room to add that many more keys and items.
func (e Entries[T]) IndexWithRoom(n, moreKeys, moreItems int) Index[T] {
	start := make([]int32, n+2, n+2+moreKeys)
	for i := range e {
		start[e[i].Key+2]++
	}
	accumulate(start)
	items := make([]T, len(e), len(e)+moreItems)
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

// Reset leaves the index with no keys, and keeps its room.
func (x *Index[T]) Reset() { x.start, x.items = append(x.start[:0], 0), x.items[:0] }

// Add files items under the key that is being filled.
func (x *Index[T]) Add(items ...T) {
	for _, item := range items {
		x.items = Append(x.items, item)
	}
}

// NextKey ends the key that is being filled.
func (x *Index[T]) NextKey() { x.start = Append(x.start, int32(len(x.items))) }

// AddKey adds a key that has these items.
func (x *Index[T]) AddKey(items []T) {
	if len(x.items)+len(items) > cap(x.items) {
		x.items = slices.Grow(x.items, len(x.items)+len(items))
	}
	x.items = append(x.items, items...)
	x.NextKey()
}

// AddIndex adds the keys of another index, and gives the copies of its items.
func (x *Index[T]) AddIndex(other *Index[T]) []T {
	first := int32(len(x.items))
	for _, end := range other.start[1:] {
		x.start = append(x.start, first+end)
	}
	x.items = append(x.items, other.items...)
	return x.items[first:]
}

// Equal reports whether two indexes have the same items under the same keys.
func Equal[T comparable](x, y *Index[T]) bool {
	return slices.Equal(x.start, y.start) && slices.Equal(x.items, y.items)
}

// All lists the items of all keys.
func (x *Index[T]) All() []T { return x.items }

// Of lists the items filed under a key.
func (x *Index[T]) Of(key int32) []T { return x.items[x.start[key]:x.start[key+1]] }

// Start is the position, among all the items, of the first of a key's.
func (x *Index[T]) Start(key int32) int32 { return x.start[key] }

// Keys is the number of keys.
func (x *Index[T]) Keys() int { return len(x.start) - 1 }

// Items is the number of items.
func (x *Index[T]) Items() int { return len(x.items) }
