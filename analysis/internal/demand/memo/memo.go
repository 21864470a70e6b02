// Package memo remembers results under the whole of what they were worked out
// from, so that none can be out of date.
package memo

import (
	"encoding/binary"
	"maps"
)

// A Key spells out the input of some work.
type Key []byte

// Add spells numbers.
func (k *Key) Add(numbers ...int32) {
	for _, n := range numbers {
		*k = binary.LittleEndian.AppendUint32(*k, uint32(n))
	}
}

// Flag is a truth value as a number.
func Flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// A Table remembers results for as long as they are asked for between sweeps.
type Table[V any] struct {
	entries map[string]*entry[V]
	misses  int
}

type entry[V any] struct {
	value *V
	used  bool
}

// Get is the result filed under a key, or nil.
func (t *Table[V]) Get(k Key) *V {
	found := t.entries[string(k)]
	if found == nil {
		return nil
	}
	found.used = true
	return found.value
}

// Put files a result, and gives it back.
func (t *Table[V]) Put(k Key, value *V) *V {
	if t.entries == nil {
		t.entries = map[string]*entry[V]{}
	}
	t.entries[string(k)] = &entry[V]{value, true}
	t.misses++
	return value
}

// Sweep forgets what has not been asked for since the last sweep.
func (t *Table[V]) Sweep() {
	maps.DeleteFunc(t.entries, func(_ string, e *entry[V]) bool {
		used := e.used
		e.used = false
		return !used
	})
}

// Len counts the results that are remembered.
func (t *Table[V]) Len() int { return len(t.entries) }

// Misses counts all the results that were ever filed.
func (t *Table[V]) Misses() int { return t.misses }
