// Package inclusion solves subset constraints between sets of objects that have
// fields. It is the cubic step of both flow analysis and canonicalisation.
//
// The solver propagates whole sets in topological order, and collapses cycles
// whenever it has done about as much work as a collapse costs. If it overruns
// its budget, it replaces each large set by one object that stands for the
// members of all of them, which only adds solutions.
package inclusion

import (
	"context"

	"schemeslice/analysis/internal/digraph"
)

type (
	// A Node holds a set.
	Node = int32
	// An Object is a member of a set.
	Object = int32
)

// NoNode is the field that an object lacks.
const NoNode Node = -1

// A Client gives the objects their meaning.
type Client interface {
	// Field is the node that holds a field of an object, or NoNode.
	Field(object Object, selector int32) Node
	// Arrive is called once for each object that reaches a watched node.
	Arrive(watcher int32, object Object)
	// Overflow is called once for each object that top comes to stand for.
	Overflow(object Object)
}

type node struct {
	set       *Set
	leader    Node
	rank      int32
	firstEdge int32
	firstUse  int32
	// overflowed nodes hold only Solver.top, which stands for all that they get.
	overflowed bool
}

type edge struct {
	to   Node
	next int32
}

// A use is a load into dest or, if dest is NoNode, a watcher.
type use struct {
	seen *Set
	key  int32
	dest Node
	next int32
}

// A Solver holds constraints and their least solution.
type Solver struct {
	client Client
	nodes  []node
	// Element 0 of edges and of uses ends a list.
	edges []edge
	uses  []use
	sets  setMaker
	queue queue
	loads map[loadKey]Node
	delta []Chunk

	budget    Budget
	sizeLimit int
	top       *Set
	topObject Object
	// spilled has a bit for each object that top stands for, and overflowing
	// lists those that the client has not heard of.
	spilled     []uint64
	overflowing []Chunk
}

// A Budget bounds the size of a set, and so makes solving linear.
type Budget struct {
	// Size is the bound until that much Work is done, and LaterSize after.
	Size, Work, LaterSize int
}

// NewSolver makes a solver in which top replaces the sets that pass the budget.
func NewSolver(client Client, top Object, budget Budget, expectedNodes int) *Solver {
	s := &Solver{
		client: client, loads: map[loadKey]Node{}, budget: budget, sizeLimit: budget.Size, topObject: top,
		nodes: make([]node, 0, expectedNodes), edges: make([]edge, 1, expectedNodes+1), uses: make([]use, 1),
	}
	s.top = s.sets.single(top)
	return s
}

// NewNode adds a node whose set is empty.
func (s *Solver) NewNode() Node {
	id := Node(len(s.nodes))
	s.nodes = digraph.Append(s.nodes, node{leader: id, rank: s.queue.extend(id)})
	return id
}

// Add puts an object in a node's set.
func (s *Solver) Add(n Node, object Object) { s.include(s.find(n), s.sets.single(object)) }

// Flow makes one node's set a subset of another's.
func (s *Solver) Flow(from, to Node) {
	from, to = s.find(from), s.find(to)
	source := &s.nodes[from]
	if from == to || source.firstEdge != 0 && s.edges[source.firstEdge].to == to {
		return
	}
	s.edges = digraph.Append(s.edges, edge{to, source.firstEdge})
	source.firstEdge = int32(len(s.edges) - 1)
	s.sets.work++
	if !s.queue.has(source.rank) {
		s.include(to, source.set)
	}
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

// Watch tells the client of every object in a node.
func (s *Solver) Watch(n Node, watcher int32) { s.Load(n, watcher, NoNode) }

// Set is a node's set.
func (s *Solver) Set(n Node) *Set {
	for s.nodes[n].leader != n {
		n = s.nodes[n].leader
	}
	return s.nodes[n].set
}

// Finish frees all but the solution, which may then be read concurrently.
func (s *Solver) Finish() { *s = Solver{nodes: s.nodes, spilled: s.spilled} }

// Limited reports whether some set was replaced to stay within the budget.
func (s *Solver) Limited() bool { return s.spilled != nil }

const (
	// workPerCheck spaces the checks for cancellation about a millisecond apart.
	workPerCheck = 1 << 16
	// collapseCost is the work of a collapse for each node and edge.
	collapseCost = 4
)

// Solve finds the least solution; it may be called again after more constraints.
func (s *Solver) Solve(ctx context.Context) error {
	nextCollapse, nextCheck := 0, 0
	for !s.queue.empty() || len(s.overflowing) > 0 {
		if s.sets.work >= nextCheck {
			if err := ctx.Err(); err != nil {
				return err
			}
			nextCheck = s.sets.work + workPerCheck
		}
		if s.sets.work >= s.budget.Work {
			s.sizeLimit = s.budget.LaterSize
		}
		switch {
		case len(s.overflowing) > 0:
			s.reportOverflow()
		case s.sets.work >= nextCollapse:
			s.collapse()
			nextCollapse = s.sets.work + collapseCost*(len(s.nodes)+len(s.edges))
		default:
			s.propagate(s.queue.take())
		}
	}
	return nil
}

func (s *Solver) find(n Node) Node {
	for s.nodes[n].leader != n {
		leader := s.nodes[s.nodes[n].leader].leader
		s.nodes[n].leader = leader
		n = leader
	}
	return n
}

func (s *Solver) include(n Node, set *Set) {
	target := &s.nodes[n]
	if target.overflowed {
		s.spill(set)
		return
	}
	if s.Limited() && target.set.Has(s.topObject) {
		set = s.Unspilled(set)
	}
	union := s.sets.union(target.set, set)
	if union == target.set {
		return
	}
	target.set = union
	s.queue.add(target.rank)
	if union.Len() > s.sizeLimit {
		s.overflow(n)
	}
}

// Unspilled is a set without the objects that top stands for.
func (s *Solver) Unspilled(set *Set) *Set {
	kept, size := s.sets.scratch[:0], 0
	for _, chunk := range set.Chunks() {
		if int(chunk.Index) < len(s.spilled) {
			chunk.Bits &^= s.spilled[chunk.Index]
		}
		if chunk.Bits != 0 {
			kept, size = append(kept, chunk), size+chunk.Len()
		}
	}
	switch s.sets.scratch = kept; size {
	case set.Len():
		return set
	case 0:
		return nil
	}
	return s.sets.make(kept, size)
}

func (s *Solver) overflow(n Node) {
	s.spill(s.nodes[n].set)
	s.nodes[n].set, s.nodes[n].overflowed = s.top, true
}

// spill makes top stand for the members of a set.
func (s *Solver) spill(set *Set) {
	for _, chunk := range set.Chunks() {
		for int(chunk.Index) >= len(s.spilled) {
			s.spilled = append(s.spilled, 0)
		}
		if chunk.Bits &^= s.spilled[chunk.Index]; chunk.Bits != 0 {
			s.spilled[chunk.Index] |= chunk.Bits
			s.overflowing = append(s.overflowing, chunk)
		}
	}
}

func (s *Solver) reportOverflow() {
	chunk := s.overflowing[len(s.overflowing)-1]
	s.overflowing = s.overflowing[:len(s.overflowing)-1]
	for object := range chunk.All() {
		s.client.Overflow(object)
	}
}

func (s *Solver) propagate(n Node) {
	set := s.nodes[n].set
	for at := s.nodes[n].firstEdge; at != 0; at = s.edges[at].next {
		s.sets.work++
		if to := s.find(s.edges[at].to); to != n {
			s.include(to, set)
		}
	}
	for at := s.nodes[n].firstUse; at != 0; at = s.uses[at].next {
		if u := s.uses[at]; u.seen != set {
			s.uses[at].seen = set
			s.serve(u, set)
		}
	}
}

// sharedLoadSize is the number of new objects from which a load goes through a
// node that other loads of the same objects share.
const sharedLoadSize = 4

// A loadKey names a shared load: of one chunk, or of what one set adds to another.
type loadKey struct {
	bits     uint64
	index    int32
	selector int32
}

// serve gives a use the objects that it has not seen.
func (s *Solver) serve(u use, set *Set) {
	if u.dest != NoNode && set.Len()-u.seen.Len() >= sharedLoadSize {
		key := loadKey{uint64(set.serial) << 32, -1, u.key}
		if u.seen != nil {
			key.bits |= uint64(u.seen.serial)
		}
		var known bool
		if u.dest, known = s.sharedLoad(key, u.dest); known {
			return
		}
	}
	s.delta = appendDifference(s.delta[:0], set, u.seen)
	s.sets.work += len(set.Chunks())
	for _, chunk := range s.delta {
		if u.dest != NoNode {
			s.loadChunk(chunk, u.key, u.dest)
			continue
		}
		for object := range chunk.All() {
			s.sets.work++
			s.client.Arrive(u.key, object)
		}
	}
}

func (s *Solver) loadChunk(chunk Chunk, selector int32, dest Node) {
	if chunk.Len() >= sharedLoadSize {
		var known bool
		if dest, known = s.sharedLoad(loadKey{chunk.Bits, chunk.Index, selector}, dest); known {
			return
		}
	}
	for object := range chunk.All() {
		if field := s.client.Field(object, selector); field != NoNode {
			s.Flow(field, dest)
		}
	}
}

func (s *Solver) sharedLoad(key loadKey, dest Node) (shared Node, known bool) {
	if shared, known = s.loads[key]; !known {
		shared = s.NewNode()
		s.loads[key] = shared
	}
	s.Flow(shared, dest)
	return shared, known
}
