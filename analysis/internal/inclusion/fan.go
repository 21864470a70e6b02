package inclusion

import "math/bits"

// A Fan adds to a graph the edges from a vertex to the targets of every object
// in a set. Large sets overlap heavily, so equal sets share a vertex, and a chunk
// leads to the vertices of its subsets. The edges stay far fewer than vertices
// times objects.
type Fan[V any] struct {
	NewVertex func() V
	Link      func(from, to V)
	// LinkObject adds the edges for one object.
	LinkObject func(from V, object Object)

	sets   map[*Set]V
	chunks map[Chunk]V
	// made lists, for each chunk index, the chunks that have vertices.
	made map[int32][]uint64
}

const (
	// sharedChunkSize is the fewest objects that are worth a vertex.
	sharedChunkSize = 4
	// maxSubsets is how many of the latest chunks are searched for a subset.
	maxSubsets = 64
)

// LinkSet adds the edges for a set.
func (f *Fan[V]) LinkSet(from V, set *Set) {
	if set.Len() >= sharedLoadSize && len(set.Chunks()) > 1 {
		var known bool
		if from, known = share(f, &f.sets, set, from); known {
			return
		}
	}
	for _, chunk := range set.Chunks() {
		if chunk.Len() < sharedChunkSize {
			f.linkObjects(from, chunk)
		} else if vertex, known := share(f, &f.chunks, chunk, from); !known {
			f.linkChunk(vertex, chunk)
		}
	}
}

// linkChunk covers a chunk greedily with earlier ones.
func (f *Fan[V]) linkChunk(from V, chunk Chunk) {
	if f.made == nil {
		f.made = map[int32][]uint64{}
	}
	made, rest := f.made[chunk.Index], chunk
	for {
		var best uint64
		for _, earlier := range made[max(len(made)-maxSubsets, 0):] {
			if earlier&^chunk.Bits == 0 && bits.OnesCount64(earlier&rest.Bits) > bits.OnesCount64(best&rest.Bits) {
				best = earlier
			}
		}
		if bits.OnesCount64(best&rest.Bits) < 2 {
			break
		}
		f.Link(from, f.chunks[Chunk{chunk.Index, best}])
		rest.Bits &^= best
	}
	f.linkObjects(from, rest)
	f.made[chunk.Index] = append(made, chunk.Bits)
}

func (f *Fan[V]) linkObjects(from V, chunk Chunk) {
	for object := range chunk.All() {
		f.LinkObject(from, object)
	}
}

func share[K comparable, V any](f *Fan[V], vertices *map[K]V, key K, from V) (vertex V, known bool) {
	if vertex, known = (*vertices)[key]; !known {
		if *vertices == nil {
			*vertices = map[K]V{}
		}
		vertex = f.NewVertex()
		(*vertices)[key] = vertex
	}
	f.Link(from, vertex)
	return vertex, known
}
