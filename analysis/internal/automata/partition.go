package automata

// This file splits a problem into parts that can be solved one after another.
//
// Steensgaard's unification, which takes near-linear time, puts the nodes in classes, so
// that no object flows from one class to another, and each field of a class is one class.
// So a list of pairs is one class, and the pairs another. A part is a strongly connected
// component of those classes. Once it is solved, its loads are plain flows in later parts.
//
// Most data stays within a few procedures. So most parts are small, and an edit leaves
// them as they were.

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A unifier is union-find, where joining two classes joins their fields.
type unifier struct {
	leaders []inclusion.Node
	// first starts each leader's list of fields, or is none.
	first   []int32
	fields  []classField
	pending [][2]inclusion.Node
}

type classField struct {
	field
	next int32
}

func (u *unifier) find(n inclusion.Node) inclusion.Node {
	for u.leaders[n] != n {
		u.leaders[n] = u.leaders[u.leaders[n]]
		n = u.leaders[n]
	}
	return n
}

func (u *unifier) search(from int32, selector Selector) int32 {
	for from != none && u.fields[from].selector != selector {
		from = u.fields[from].next
	}
	return from
}

func (u *unifier) addField(base inclusion.Node, f field) {
	base = u.find(base)
	if same := u.search(u.first[base], f.selector); same != none {
		u.join(u.fields[same].node, f.node)
		return
	}
	u.fields = digraph.Append(u.fields, classField{f, u.first[base]})
	u.first[base] = int32(len(u.fields) - 1)
}

// join leaves the earliest node of a class as its leader.
func (u *unifier) join(a, b inclusion.Node) {
	for u.pending = append(u.pending, [2]inclusion.Node{a, b}); len(u.pending) > 0; {
		last := u.pending[len(u.pending)-1]
		u.pending = u.pending[:len(u.pending)-1]
		if a, b = u.find(last[0]), u.find(last[1]); a == b {
			continue
		}
		leader, other := min(a, b), max(a, b)
		u.leaders[other] = leader
		for own, at := u.first[leader], u.first[other]; at != none; {
			moved := &u.fields[at]
			next := moved.next
			if same := u.search(own, moved.selector); same != none {
				u.pending = append(u.pending, [2]inclusion.Node{u.fields[same].node, moved.node})
			} else {
				moved.next, u.first[leader] = u.first[leader], at
			}
			at = next
		}
	}
}

// findParts gives each node's part. A part's loads lead only to parts with lower numbers.
func (p *problem) findParts() (partOf []int32, count int) {
	u := &unifier{leaders: make([]inclusion.Node, p.nodes), first: slices.Repeat([]int32{none}, int(p.nodes))}
	for n := range p.nodes {
		u.leaders[n] = n
	}
	for _, flow := range p.flows {
		u.join(flow[0], flow[1])
	}
	for object, home := range p.homes {
		for _, f := range p.fields.Of(int32(object)) {
			if f.node != inclusion.NoNode {
				u.addField(home, f)
			}
		}
	}
	for _, l := range p.loads {
		u.addField(l.base, field{l.selector, l.dest})
	}
	// A leader comes before the rest of its class, so its entry is rewritten first.
	classOf, lists := u.leaders, u.first[:0]
	for n, leader := range classOf {
		if classOf[n] = classOf[leader]; int(leader) == n {
			classOf[n], lists = int32(len(lists)), append(lists, u.first[n])
		}
	}
	graph := digraph.NewIndex[int32](len(lists), len(lists))
	for _, at := range lists {
		for ; at != none; at = u.fields[at].next {
			graph.Add(classOf[u.fields[at].node])
		}
		graph.NextKey()
	}
	component, count := digraph.Components(&graph)
	for n, class := range classOf {
		classOf[n] = component[class]
	}
	return classOf, count
}

// A partition hands out the parts of a problem.
type partition struct {
	whole *problem
	// partOf and local give each node's part and its number there. Sizes counts each part's nodes.
	partOf, local, sizes []int32
	// These list each part's members, by their positions in the whole.
	loads, flows, objects, queries digraph.Index[int32]
	// inflow starts each part's list of the flows that earlier parts' loads have become.
	inflow  []int32
	inflows []inflow

	// The rest is about the part that was extracted last. Fields gives the position in the
	// whole of each of its fields, and leaving the destinations of the loads that leave it.
	fields  []int32
	leaving []inclusion.Node
	relays  map[[2]int32]inclusion.Node
}

type inflow struct {
	flow [2]inclusion.Node
	next int32
}

func newPartition(p *problem) *partition {
	partOf, parts := p.findParts()
	x := &partition{
		whole: p, partOf: partOf, local: make([]int32, p.nodes), sizes: make([]int32, parts),
		inflow: slices.Repeat([]int32{none}, parts),
	}
	for n, part := range partOf {
		x.local[n] = x.sizes[part]
		x.sizes[part]++
	}
	x.loads = digraph.Positions(p.loads, parts, func(l *load) int32 { return partOf[l.base] })
	x.flows = digraph.Positions(p.flows, parts, func(flow *[2]inclusion.Node) int32 { return partOf[flow[0]] })
	x.objects = digraph.Positions(p.homes[1:], parts, func(home *inclusion.Node) int32 { return partOf[*home] })
	x.queries = digraph.Positions(p.queries, parts, func(q *field) int32 { return partOf[q.node] })
	return x
}

// extract writes one part as a problem of its own. The loads that leave it are its last queries.
func (x *partition) extract(part int32, p *problem) {
	whole := x.whole
	p.reset()
	p.nodes, x.fields, x.leaving, x.relays = x.sizes[part], x.fields[:0], x.leaving[:0], nil
	for _, at := range x.queries.Of(part) {
		p.queries = append(p.queries, field{whole.queries[at].selector, x.local[whole.queries[at].node]})
	}
	for _, at := range x.loads.Of(part) {
		if l := whole.loads[at]; x.partOf[l.dest] == part {
			p.loads = append(p.loads, load{x.local[l.base], x.local[l.dest], l.selector})
		} else {
			p.queries, x.leaving = append(p.queries, field{l.selector, x.local[l.base]}), append(x.leaving, l.dest)
		}
	}
	for _, at := range x.flows.Of(part) {
		p.flows = append(p.flows, [2]inclusion.Node{x.local[whole.flows[at][0]], x.local[whole.flows[at][1]]})
	}
	for at := x.inflow[part]; at != none; at = x.inflows[at].next {
		p.flows = append(p.flows, x.inflows[at].flow)
	}
	for _, at := range x.objects.Of(part) {
		object := at + 1
		p.homes = append(p.homes, x.local[whole.homes[object]])
		for i, f := range whole.fields.Of(object) {
			p.fields.Add(field{f.selector, x.localIn(part, f.node)})
			x.fields = append(x.fields, whole.fields.Start(object)+int32(i))
		}
		p.fields.NextKey()
	}
}

// localIn is a node's number in a part, or NoNode if it is not in that one.
func (x *partition) localIn(part int32, n inclusion.Node) inclusion.Node {
	if n == inclusion.NoNode || x.partOf[n] != part {
		return inclusion.NoNode
	}
	return x.local[n]
}

// passOn turns the loads that leave the last part into flows.
func (x *partition) passOn(found *solution) {
	for i, dest := range x.leaving {
		if part := x.partOf[dest]; len(x.objects.Of(part)) > 0 {
			x.addInflows(found, found.queries-int32(len(x.leaving)-i), part, x.local[dest])
		}
	}
}

// addInflows gives each shared vertex of a solution a node, which relays its fields.
func (x *partition) addInflows(found *solution, vertex, part int32, dest inclusion.Node) {
	for _, link := range found.links.Of(vertex) {
		var source inclusion.Node
		var known bool
		if link >= 0 {
			source = x.localIn(part, x.whole.fields.All()[x.fields[link]].node)
		} else if source, known = x.relays[[2]int32{link, part}]; !known {
			if x.relays == nil {
				x.relays = map[[2]int32]inclusion.Node{}
			}
			source = x.sizes[part]
			x.sizes[part]++
			x.relays[[2]int32{link, part}] = source
			x.addInflows(found, found.queries+^link, part, source)
		}
		if source != inclusion.NoNode {
			x.inflows = digraph.Append(x.inflows, inflow{[2]inclusion.Node{source, dest}, x.inflow[part]})
			x.inflow[part] = int32(len(x.inflows) - 1)
		}
	}
}
