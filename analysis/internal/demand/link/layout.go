package link

import (
	"sort"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
)

// A Layout says where each function's states went. The units come first, then Sink,
// the other shared states, and each function's in turn, up to End.
type Layout struct {
	Sink, End automata.State
	blocks    []block
}

// A block is a piece in its place.
type block struct {
	first          automata.State
	ports, numbers []automata.State
	twins          []rule.Twin
}

// Number is the state of the automaton that a port leads to, or else Sink.
func (l *Layout) Number(p rule.Port) automata.State {
	if p.Owner == 0 {
		return p.Twin.Index()
	}
	b := &l.blocks[p.Owner-1]
	if n := b.numbers[p.Twin]; n != leftOut {
		return automata.Placed(n, b.first, b.ports)
	}
	return l.Sink
}

// Range gives the states of a function: those from first up to end.
func (l *Layout) Range(function flat.FuncID) (first, end automata.State) {
	if int(function)+1 == len(l.blocks) {
		return l.blocks[function].first, l.End
	}
	return l.blocks[function].first, l.blocks[function+1].first
}

// Function is the function that a state belongs to, or None.
func (l *Layout) Function(state automata.State) flat.FuncID {
	if state >= l.End || state < l.blocks[0].first {
		return flat.None
	}
	return flat.FuncID(sort.Search(len(l.blocks), func(i int) bool { return l.blocks[i].first > state })) - 1
}

// Twin says what one of a function's states was made for, unless it is inside the
// copy of a summary.
func (l *Layout) Twin(function flat.FuncID, state automata.State) (twin rule.Twin, ok bool) {
	if b := &l.blocks[function]; int(state-b.first) < len(b.twins) {
		return b.twins[state-b.first], true
	}
	return 0, false
}
