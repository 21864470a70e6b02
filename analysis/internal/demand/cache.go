package demand

import (
	"encoding/binary"
	"maps"
	"sync"

	"schemeslice/analysis/internal/automata"
)

// A Cache carries work from one Build to the next. All of it is filed under the
// whole of what it was worked out from, so none can be out of date. The zero value
// is empty, and builds that share one take turns.
type Cache struct {
	mutex sync.Mutex
	work  *work
}

// work is the contents of a Cache.
type work struct {
	rounds    int
	languages *automata.Languages
	// systems has the solutions of small recursive systems. Like languages it only
	// grows, until the two pass limit and all the work is dropped.
	systems map[string]solution
	limit   int

	// interning guards templates, which the batches share.
	interning sync.Mutex
	templates memo[template]
	groups    memo[groupSummaries]
	pieces    memo[piece]
}

// spareEntries is how far the tables of a small program may grow beyond double:
// a few megabytes, which lasts for hundreds of edits.
const spareEntries = 10_000

func (c *Cache) open(approximate bool) *work {
	rounds := exactPositions
	if approximate {
		rounds = 0
	}
	if w := c.work; w == nil || w.rounds != rounds || w.limit > 0 && w.entries() > w.limit {
		c.work = &work{rounds: rounds, languages: automata.NewLanguages(maxSummaryStates), systems: map[string]solution{}}
	}
	return c.work
}

func (w *work) entries() int { return w.languages.Entries() + len(w.systems) }

// sweep forgets what the build that has just ended did not use.
func (w *work) sweep() {
	w.templates.sweep()
	w.groups.sweep()
	w.pieces.sweep()
	if w.limit == 0 {
		w.limit = 2*w.entries() + spareEntries
	}
}

// A key spells out the input of some work.
type key []byte

func (k *key) add(numbers ...int32) {
	for _, n := range numbers {
		*k = binary.LittleEndian.AppendUint32(*k, uint32(n))
	}
}

func flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// A memo remembers results for as long as each build asks for them.
type memo[V any] struct {
	entries map[string]*memoEntry[V]
	// misses counts the results that were worked out.
	misses int
}

type memoEntry[V any] struct {
	value *V
	used  bool
}

// get is the result filed under a key, or nil.
func (m *memo[V]) get(k key) *V {
	entry := m.entries[string(k)]
	if entry == nil {
		return nil
	}
	entry.used = true
	return entry.value
}

func (m *memo[V]) put(k key, value *V) *V {
	if m.entries == nil {
		m.entries = map[string]*memoEntry[V]{}
	}
	m.entries[string(k)] = &memoEntry[V]{value, true}
	m.misses++
	return value
}

func (m *memo[V]) sweep() {
	maps.DeleteFunc(m.entries, func(_ string, entry *memoEntry[V]) bool {
		used := entry.used
		entry.used = false
		return !used
	})
}
