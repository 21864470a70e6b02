package inclusion

import "schemeslice/analysis/internal/digraph"

// collapse merges each cycle of nodes, whose sets must be equal, drops repeated
// edges, and ranks the nodes so that sets flow from low ranks to high ones.
func (s *Solver) collapse() {
	graph := s.distinctEdges()
	component, count := digraph.Components(&graph)

	leaders := make([]Node, count)
	for c := range leaders {
		leaders[c] = NoNode
	}
	var pending []Node
	var merged [][2]Node
	for n := range Node(len(s.nodes)) {
		if s.nodes[n].leader != n {
			continue
		}
		s.nodes[n].firstEdge = 0
		if leader := leaders[component[n]]; leader != NoNode {
			merged = append(merged, [2]Node{leader, n})
			continue
		}
		leaders[component[n]] = n
		if s.queue.has(s.nodes[n].rank) {
			pending = append(pending, n)
		}
	}

	s.queue.reset()
	for c := count - 1; c >= 0; c-- {
		if leader := leaders[c]; leader != NoNode {
			s.nodes[leader].rank = s.queue.extend(leader)
		}
	}
	for _, n := range pending {
		s.queue.add(s.nodes[n].rank)
	}
	for _, pair := range merged {
		s.absorb(pair[0], pair[1])
	}

	s.edges = s.edges[:1]
	for n := range Node(len(s.nodes)) {
		for _, to := range graph.Of(n) {
			if component[n] != component[to] {
				source := &s.nodes[leaders[component[n]]]
				s.edges = append(s.edges, edge{leaders[component[to]], source.firstEdge})
				source.firstEdge = int32(len(s.edges) - 1)
			}
		}
	}
}

func (s *Solver) distinctEdges() digraph.Index[int32] {
	edges := digraph.NewIndex[int32](len(s.nodes), len(s.edges))
	lastSource := make([]Node, len(s.nodes))
	for n := range Node(len(s.nodes)) {
		for at := s.nodes[n].firstEdge; at != 0; at = s.edges[at].next {
			if to := s.find(s.edges[at].to); lastSource[to] != n+1 {
				lastSource[to] = n + 1
				edges.Add(to)
			}
		}
		edges.NextKey()
	}
	return edges
}

func (s *Solver) absorb(leader, member Node) {
	old := s.nodes[member]
	s.nodes[member] = node{leader: leader}
	s.include(leader, old.set)
	if old.overflowed && !s.nodes[leader].overflowed {
		s.overflow(leader)
	}
	if s.nodes[leader].set != nil {
		s.queue.add(s.nodes[leader].rank)
	}
	for at := old.firstUse; at != 0; {
		next := s.uses[at].next
		s.uses[at].next, s.nodes[leader].firstUse = s.nodes[leader].firstUse, at
		at = next
	}
}
