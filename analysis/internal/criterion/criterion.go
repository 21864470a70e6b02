// Package criterion turns the text of a slicing criterion into an automaton
// over access paths.
package criterion

import (
	"slices"
	"sync"
)

// StepKind says which part of a value a Step selects.
type StepKind uint8

// The kinds of step.
const (
	Car StepKind = iota
	Cdr
	// Any is every part of a value.
	Any
	// Field is the record field whose accessor is Step.Accessor.
	Field
	// Slot is the vector slot Step.Index.
	Slot
	// EverySlot is all slots of a vector.
	EverySlot
	// Key is the value that an association list, a property list or a hash table has
	// for the symbol Step.Accessor.
	Key
)

// A Step leads from a value to one of its parts, and to state To.
type Step struct {
	Kind     StepKind
	Accessor string
	// Column is where Accessor is written, from 1, for an error message.
	Column int
	Index  int
	To     int
}

// A Criterion is a prefix-closed set of access paths: a nondeterministic
// automaton that starts in state 0 and accepts in every state. It is never made
// deterministic, which could take exponential space.
type Criterion struct {
	Text string
	// Output asks for what the program prints; States is then empty.
	Output bool
	// States holds the steps out of each state.
	States [][]Step
}

// All is the criterion "all". A nil *Criterion means the same, but has no text.
var All = sync.OnceValue(func() *Criterion {
	// This text always parses.
	all, _ := Parse("all")
	return all
})

// String is the criterion as it was written.
func (c *Criterion) String() string {
	if c == nil {
		return ""
	}
	return c.Text
}

// IsOutput reports whether c asks for all that the program prints.
func (c *Criterion) IsOutput() bool { return c != nil && c.Output }

// HasKey reports whether some step of c is a Key.
func (c *Criterion) HasKey() bool {
	return c != nil && slices.ContainsFunc(slices.Concat(c.States...), func(step Step) bool { return step.Kind == Key })
}
