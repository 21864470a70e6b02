// Package rule defines the demand rules of one function: what package demand
// writes, package summary solves and package link lays out as an automaton.
package rule

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/memo"
)

// A Route says which layers a rule joins.
type Route uint8

const (
	// Within stays in its layer. Only these rules are part of a summary.
	Within Route = iota
	// Down enters a callee whose summary speaks for it at the call.
	Down
	// Up leads to the up layer from either.
	Up
	// Across is Up into a callee: one of so many that it has no summary at the call.
	Across
	// Climbing joins up to up, and does not exist in the down layer.
	Climbing
)

// A Destination is the kind of state that a rule leads to.
type Destination uint8

// The destinations.
const (
	OwnState Destination = iota
	UnitPort
	SharedPort
	FunctionPort
)

// A Rule is one demand equation of a function.
type Rule struct {
	// From is an index of the function's states, and so is To unless it numbers a port.
	From, To int32
	// Label numbers a Step instead, if Summarised is set.
	Label       automata.Label
	Summarised  bool
	Reason      automata.Reason
	Route       Route
	Destination Destination
}

// IsLocal reports whether a rule stays in its function and its layer.
func (r *Rule) IsLocal() bool { return r.Route == Within && r.Destination == OwnState }

// EdgeLabel is a label as the automaton has it: with its reason, and marked if it
// enters a callee.
func EdgeLabel(label automata.Label, reason automata.Reason, route Route) automata.Label {
	if route == Down || route == Across {
		label = label.Entering()
	} else if route == Climbing && label == automata.Clear {
		// A scope must know the way to every caller, even one that is only assumed.
		reason = automata.Caller
	}
	return label.Because(reason)
}

// A Twin is a state in one layer: twice its index, plus one in the up layer.
type Twin int32

// TwinOf is a state in a layer.
func TwinOf(index int32, isUp bool) Twin { return Twin(2*index + memo.Flag(isUp)) }

// Index is the state, apart from its layer.
func (t Twin) Index() int32 { return int32(t >> 1) }

// IsUp reports whether the twin is in the up layer.
func (t Twin) IsUp() bool { return t&1 != 0 }

// Follow is where a rule to one of the function's own states leads from a twin.
func (r *Rule) Follow(from Twin) Twin {
	return TwinOf(r.To, r.Route != Down && (r.Route != Within || from.IsUp()))
}

// A Port is a state outside a function, in one layer.
type Port struct {
	// Owner is 1 more than the state's function, or 0 for a shared state.
	Owner int32
	Twin  Twin
}

// A Shared is a rule from a state that belongs to no function.
type Shared struct {
	From  automata.State
	Label automata.Label
	To    Port
}
