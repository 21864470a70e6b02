package inclusion

// A Fan adds to a graph the edges from a vertex to the targets of every object
// in a set. Large sets overlap heavily, so equal sets and equal chunks share a
// vertex, and the edges stay far fewer than vertices times objects.
type Fan struct {
	NewVertex func() int32
	Link      func(from, to int32)
	// LinkObject adds the edges for one object.
	LinkObject func(from int32, object Object)

	sets   map[*Set]int32
	chunks map[Chunk]int32
}

// LinkSet adds the edges for a set.
func (f *Fan) LinkSet(from int32, set *Set) {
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

func share[K comparable](f *Fan, vertices *map[K]int32, key K, from int32) (vertex int32, known bool) {
	if vertex, known = (*vertices)[key]; !known {
		if *vertices == nil {
			*vertices = map[K]int32{}
		}
		vertex = f.NewVertex()
		(*vertices)[key] = vertex
	}
	f.Link(from, vertex)
	return vertex, known
}
