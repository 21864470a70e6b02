package inclusion

import "schemeslice/analysis/internal/digraph"

// A use is a load into dest or, if dest is NoNode, a watcher.
type use struct {
	seen *Set
	key  int32
	dest Node
	next int32
}

// Load makes dest hold the selected field of every object in base.
func (s *Solver) Load(base Node, selector int32, dest Node) {
	source := &s.nodes[s.find(base)]
	s.uses = digraph.Append(s.uses, use{key: selector, dest: dest, next: source.firstUse})
	source.firstUse = int32(len(s.uses) - 1)
	if source.set != nil {
		s.queue.add(source.rank)
	}
}

// Watch tells the client of every object in a node. A negative watcher may be put
// on many nodes, and hears of each object only once.
func (s *Solver) Watch(n Node, watcher int32) {
	for int(^watcher) >= len(s.told) {
		s.told = append(s.told, nil)
	}
	s.Load(n, watcher, NoNode)
}

// sharedLoadSize is the number of new objects from which a load goes through a
// node that other loads of the same objects share. Fewer measured slower.
const sharedLoadSize = 8

// A loadKey names a shared load: of one chunk, or of what one set adds to another.
type loadKey struct {
	bits     uint64
	index    int32
	selector int32
}

// serve gives a use the objects that it has not seen.
func (s *Solver) serve(u use, set *Set) {
	if u.dest == NoNode || set.Len()-u.seen.Len() < sharedLoadSize {
		s.serveDifference(u, set)
		return
	}
	key := loadKey{uint64(set.serial) << 32, -1, u.key}
	if u.seen != nil {
		key.bits |= uint64(u.seen.serial)
	}
	dest := u.dest
	var known bool
	if u.dest, known = s.sharedLoad(key); !known {
		s.serveDifference(u, set)
	}
	s.flowNow(u.dest, dest)
}

func (s *Solver) serveDifference(u use, set *Set) {
	s.delta = appendDifference(s.delta[:0], set, u.seen)
	s.sets.work += len(set.Chunks())
	for _, chunk := range s.delta {
		switch {
		case u.dest == NoNode:
			s.tell(u.key, chunk)
		case chunk.Len() < sharedLoadSize || len(s.delta) == 1:
			s.loadChunk(chunk, u.key, u.dest)
		default:
			shared, known := s.sharedLoad(loadKey{chunk.Bits, chunk.Index, u.key})
			if !known {
				s.loadChunk(chunk, u.key, shared)
			}
			s.flowNow(shared, u.dest)
		}
	}
}

func (s *Solver) tell(watcher int32, chunk Chunk) {
	if watcher < 0 {
		chunk = s.told[^watcher].claim(chunk)
	}
	for object := range chunk.All() {
		s.sets.work++
		s.client.Arrive(watcher, object)
	}
}

func (s *Solver) loadChunk(chunk Chunk, selector int32, dest Node) {
	for object := range chunk.All() {
		if field := s.client.Field(object, selector); field != NoNode {
			s.Flow(field, dest)
		}
	}
}

func (s *Solver) sharedLoad(key loadKey) (shared Node, known bool) {
	if shared, known = s.loads[key]; !known {
		shared = s.NewNode()
		s.loads[key] = shared
	}
	return shared, known
}

// flowNow is Flow from a shared node. That is last in the order, so its turn would
// come a whole sweep too late.
func (s *Solver) flowNow(shared, to Node) {
	s.Flow(shared, to)
	s.include(s.find(to), s.Set(shared))
}
