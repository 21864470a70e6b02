package automata

import (
	"encoding/binary"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/inclusion"
)

// A problem asks which pops each push meets, as subset constraints. This is Andersen's
// points-to analysis under other names: a state that pops is an object, with a field
// for each selector that it pops. A state's set holds the objects that it reaches with
// the stack unchanged, so a push is a load from its destination's set.
//
// It names no state, so an edit that moves no data elsewhere leaves it as it was.
type problem struct {
	nodes int32
	loads []load
	flows [][2]inclusion.Node
	// homes gives the node that each object starts in, and fields what a load finds in it.
	homes  []inclusion.Node
	fields digraph.Index[field]
	// queries lists what the pushes ask: the objects in a node that have a field.
	queries []field
}

type load struct {
	base, dest inclusion.Node
	selector   Selector
}

// A field's node is NoNode if its set must stay empty.
type field struct {
	selector Selector
	node     inclusion.Node
}

// reset leaves only the object Top, and keeps the room.
func (p *problem) reset() {
	p.nodes, p.loads, p.flows, p.queries = 0, p.loads[:0], p.flows[:0], p.queries[:0]
	p.homes = append(p.homes[:0], inclusion.NoNode)
	p.fields.Reset()
	p.fields.NextKey()
}

// spell appends to a key all that the problem says.
func (p *problem) spell(key []byte) []byte {
	add := func(numbers ...int32) {
		for _, n := range numbers {
			key = binary.AppendUvarint(key, uint64(uint32(n+1)))
		}
	}
	add(p.nodes, int32(len(p.loads)), int32(len(p.flows)), int32(len(p.homes)))
	for _, l := range p.loads {
		add(l.base, l.dest, int32(l.selector))
	}
	for _, flow := range p.flows {
		add(flow[0], flow[1])
	}
	for object, home := range p.homes {
		fields := p.fields.Of(int32(object))
		add(home, int32(len(fields)))
		for _, f := range fields {
			add(int32(f.selector), f.node)
		}
	}
	for _, q := range p.queries {
		add(int32(q.selector), q.node)
	}
	return key
}
