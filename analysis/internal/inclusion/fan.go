package inclusion

// A Fan adds to a graph the edges from a vertex to the targets of every object
// in a set. Large sets overlap heavily, so equal sets and equal chunks share a
// vertex, and the edges stay far fewer than vertices times objects.
type Fan[V any] struct {
	NewVertex func() V
	Link      func(from, to V)
	// LinkObject adds the edges for one object.
	LinkObject func(from V, object Object)

	sets   map[*Set]V
	chunks map[Chunk]V
}

// LinkSet adds the edges for a set.
func (f *Fan[V]) LinkSet(from V, set *Set) {
	if set.Len() >= sharedLoadSize {
		var known bool
		if from, known = share(f, &f.sets, set, from); known {
			return
		}
	}
	for _, chunk := range set.Chunks() {
		source, known := from, false
		if chunk.Len() >= sharedLoadSize {
			source, known = share(f, &f.chunks, chunk, from)
		}
		if !known {
			for object := range chunk.All() {
				f.LinkObject(source, object)
			}
		}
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
