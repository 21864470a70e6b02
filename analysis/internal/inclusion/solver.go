// Package inclusion solves subset constraints between sets of objects that have
// fields. It is the cubic step of both flow analysis and canonicalisation.
//
// The solver propagates whole sets in topological order, and collapses cycles
// whenever it has done about as much work as a collapse costs. A set that passes
// the budget is replaced by one object, Top, that stands for the members of all
// such sets, which only adds solutions.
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
	// Overflow is called once for each object that Top comes to stand for.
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
	// told holds what each negative watcher has heard of.
	told []bitmap

	budget    Budget
	sizeLimit int
	top       *Set
	// spilled has a bit for each object that Top stands for, and overflowing
	// lists those that the client has not heard of.
	spilled     bitmap
	overflowing []Chunk
}

// NewSolver makes a solver with no nodes.
func NewSolver(client Client, budget Budget, expectedNodes int) *Solver {
	s := &Solver{
		client: client, loads: map[loadKey]Node{}, budget: budget, sizeLimit: max(budget.FreeSize, budget.Size),
		nodes: make([]node, 0, expectedNodes), edges: make([]edge, 1, expectedNodes+1), uses: make([]use, 1, expectedNodes/4+1),
		queue: queue{order: make([]Node, 0, expectedNodes)},
	}
	s.top = s.sets.single(Top)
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

// Set is a node's set.
func (s *Solver) Set(n Node) *Set {
	for s.nodes[n].leader != n {
		n = s.nodes[n].leader
	}
	return s.nodes[n].set
}

// Solution is a solver that has only the sets of this one, and can solve no more.
// Its sets may be read concurrently, but each caller of Unspilled needs its own.
func (s *Solver) Solution() *Solver { return &Solver{nodes: s.nodes, spilled: s.spilled} }

const (
	// workPerCheck spaces the checks for cancellation about a millisecond apart.
	workPerCheck = 1 << 16
	// collapseCost is the work of a collapse for each node and edge.
	collapseCost = 4
)

// Solve finds the least solution; it may be called again after more constraints.
func (s *Solver) Solve(ctx context.Context) error {
	nextCollapse, nextCheck, nodes := 0, 0, len(s.nodes)
	for !s.queue.empty() || len(s.overflowing) > 0 {
		if s.sets.work >= nextCheck {
			if err := ctx.Err(); err != nil {
				return err
			}
			nextCheck = s.sets.work + workPerCheck
		}
		s.sizeLimit = s.budget.limitAfter(s.sets.work, nodes)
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
	if s.Limited() && target.set.Has(Top) {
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
