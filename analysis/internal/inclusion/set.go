package inclusion

import (
	"iter"
	"math/bits"
)

// A Chunk is the members of a set that lie in one run of 64 objects.
type Chunk struct {
	Index int32
	Bits  uint64
}

func chunkOf(object Object) Chunk { return Chunk{object >> 6, 1 << (object & 63)} }

// All lists the chunk's objects.
func (c Chunk) All() iter.Seq[Object] {
	return func(yield func(Object) bool) {
		for rest := c.Bits; rest != 0; rest &= rest - 1 {
			if !yield(c.Index<<6 | Object(bits.TrailingZeros64(rest))) {
				return
			}
		}
	}
}

// Len is the number of objects in the chunk.
func (c Chunk) Len() int { return bits.OnesCount64(c.Bits) }

// A bitmap is a dense set of objects.
type bitmap []uint64

// claim adds a chunk, and gives the part of it that is new.
func (b *bitmap) claim(chunk Chunk) Chunk {
	for int(chunk.Index) >= len(*b) {
		*b = append(*b, 0)
	}
	chunk.Bits &^= (*b)[chunk.Index]
	(*b)[chunk.Index] |= chunk.Bits
	return chunk
}

// A Set is an immutable sparse bitset of objects; nil is the empty set. Most
// nodes share their set with a neighbour, so pointers are compared first.
type Set struct {
	chunks []Chunk
	size   int32
	serial uint32
}

// Chunks lists the set's chunks in order.
func (s *Set) Chunks() []Chunk {
	if s == nil {
		return nil
	}
	return s.chunks
}

// Len is the number of objects in the set.
func (s *Set) Len() int {
	if s == nil {
		return 0
	}
	return int(s.size)
}

// All lists the set's objects in order.
func (s *Set) All() iter.Seq[Object] {
	return func(yield func(Object) bool) {
		for _, chunk := range s.Chunks() {
			for object := range chunk.All() {
				if !yield(object) {
					return
				}
			}
		}
	}
}

// Members lists the objects that are in any of one solver's sets, in order.
func Members(sets iter.Seq[*Set]) iter.Seq[Object] {
	var words, serials bitmap
	for set := range sets {
		// Most sets come many times over.
		if set == nil || serials.claim(chunkOf(Object(set.serial))).Bits == 0 {
			continue
		}
		for _, chunk := range set.Chunks() {
			words.claim(chunk)
		}
	}
	union := new(Set)
	for index, bits := range words {
		union.chunks = append(union.chunks, Chunk{int32(index), bits})
	}
	return union.All()
}

// Has reports whether an object is in the set.
func (s *Set) Has(object Object) bool {
	for _, chunk := range s.Chunks() {
		if chunk.Index >= object>>6 {
			return chunk.Index == object>>6 && chunk.Bits&(1<<(object&63)) != 0
		}
	}
	return false
}

// appendDifference appends the chunks of a that are not in b.
func appendDifference(out []Chunk, a, b *Set) []Chunk {
	others := b.Chunks()
	for _, chunk := range a.Chunks() {
		for len(others) > 0 && others[0].Index < chunk.Index {
			others = others[1:]
		}
		if len(others) > 0 && others[0].Index == chunk.Index {
			chunk.Bits &^= others[0].Bits
		}
		if chunk.Bits != 0 {
			out = append(out, chunk)
		}
	}
	return out
}

const (
	// unionCacheSize is a power of two; larger caches measured no faster.
	unionCacheSize = 1 << 9
	slabSize       = 128
)

// A setMaker allocates sets, and remembers recent unions so that the same union
// at many nodes gives one shared set.
type setMaker struct {
	sets    []Set
	chunks  []Chunk
	scratch []Chunk
	serial  uint32
	recent  [unionCacheSize]struct{ a, b, union *Set }
	// work counts the chunks visited.
	work int
}

func (m *setMaker) make(chunks []Chunk, size int) *Set {
	m.serial++
	if len(chunks) > 2 {
		return &Set{append([]Chunk(nil), chunks...), int32(size), m.serial}
	}
	if len(m.sets) == 0 {
		m.sets, m.chunks = make([]Set, slabSize), make([]Chunk, 2*slabSize)
	}
	set := &m.sets[0]
	*set = Set{m.chunks[:copy(m.chunks, chunks)], int32(size), m.serial}
	m.sets, m.chunks = m.sets[1:], m.chunks[len(chunks):]
	return set
}

func (m *setMaker) single(object Object) *Set {
	return m.make([]Chunk{chunkOf(object)}, 1)
}

// union returns a itself when b adds nothing to it.
func (m *setMaker) union(a, b *Set) *Set {
	if a == b || b == nil {
		return a
	}
	if a == nil {
		return b
	}
	cached := &m.recent[(a.serial*31+b.serial*0x9E3779B1>>16)%unionCacheSize]
	if cached.a != a || cached.b != b {
		cached.a, cached.b, cached.union = a, b, m.merge(a, b)
	}
	return cached.union
}

func (m *setMaker) merge(a, b *Set) *Set {
	m.work += len(a.chunks) + len(b.chunks)
	merged, size := m.scratch[:0], int(a.size)
	left := a.chunks
	for _, chunk := range b.chunks {
		for len(left) > 0 && left[0].Index < chunk.Index {
			merged, left = append(merged, left[0]), left[1:]
		}
		if len(left) > 0 && left[0].Index == chunk.Index {
			size += bits.OnesCount64(chunk.Bits &^ left[0].Bits)
			chunk.Bits |= left[0].Bits
			left = left[1:]
		} else {
			size += chunk.Len()
		}
		merged = append(merged, chunk)
	}
	switch size {
	case int(a.size):
		m.scratch = merged
		return a
	case int(b.size):
		m.scratch = merged
		return b
	}
	merged = append(merged, left...)
	m.scratch = merged
	return m.make(merged, size)
}
