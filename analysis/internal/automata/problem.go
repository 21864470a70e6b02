package automata

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A problem asks which pops each push meets, as subset constraints. Its objects are
// the states that pop. A state's set holds those that it reaches with the stack
// unchanged, so a push is a load from its destination's set.
//
// It names no state, so an edit that moves no data elsewhere leaves it as it was.
type problem struct {
	// lastLoad has an entry for each node: the latest load from it, or noLoad.
	lastLoad []int32
	loads    []load
	flows    [][2]inclusion.Node
	// homes gives the node that each object starts in, and fields what a load finds in it.
	homes  []inclusion.Node
	fields digraph.Index[field]
}

type load struct {
	base, dest inclusion.Node
	selector   Selector
	// previous is the load from the same base before this one, or noLoad.
	previous int32
}

const noLoad = -1

type field struct {
	selector Selector
	node     inclusion.Node
}

func (p *problem) equal(q *problem) bool {
	return len(p.lastLoad) == len(q.lastLoad) && slices.Equal(p.loads, q.loads) && slices.Equal(p.flows, q.flows) &&
		slices.Equal(p.homes, q.homes) && digraph.Equal(&p.fields, &q.fields)
}

func (p *problem) newNode() inclusion.Node {
	p.lastLoad = digraph.Append(p.lastLoad, noLoad)
	return inclusion.Node(len(p.lastLoad) - 1)
}

func (p *problem) flow(from, to inclusion.Node) {
	p.flows = digraph.Append(p.flows, [2]inclusion.Node{from, to})
}

// maxLoadSearch is how many of a node's latest loads are searched for the same
// one: enough for a pair or a record, and it keeps the search linear.
const maxLoadSearch = 8

// loaded is a node that holds just one field of every object in base.
func (p *problem) loaded(base inclusion.Node, selector Selector) inclusion.Node {
	for at, searched := p.lastLoad[base], 0; at != noLoad && searched < maxLoadSearch; searched++ {
		if p.loads[at].selector == selector {
			return p.loads[at].dest
		}
		at = p.loads[at].previous
	}
	dest := p.newNode()
	p.loads = digraph.Append(p.loads, load{base, dest, selector, p.lastLoad[base]})
	p.lastLoad[base] = int32(len(p.loads) - 1)
	return dest
}
