package flat

import (
	"iter"
	"slices"
	"strings"
)

// A Selector names a part of a value. It generalises the paper's 0 and 1.
type Selector int32

// ExactSlots is how many slots of a vector are told apart. Vectors used as
// records are rarely longer.
const ExactSlots = 16

// MaxCaptured is how many free variables a closure can carry apart for each
// caller. Each costs a summary at every call, and loops rarely need more.
const MaxCaptured = 10

// The selectors that every program has.
const (
	Car Selector = iota
	Cdr
	// Chars is the contents of a string or bytevector.
	Chars
	// Values is the list held by a multiple-values object.
	Values
	// Result is what a procedure returns. Only deep readers ask for it.
	Result
	// Message and Irritants are the fields of an error object.
	Message
	Irritants
	// AnySlot is a slot whose index is not known where it is read.
	AnySlot
	// Filled is a slot whose index was not known where it was written.
	Filled
	// FirstSlot starts the ExactSlots slots with known indexes.
	FirstSlot
	// Input and Output are the two sides of a port.
	Input  = FirstSlot + ExactSlots
	Output = Input + 1
	// FirstCaptured starts the free variables of a closure.
	FirstCaptured = Output + 1
	// FirstField starts the record fields of Program.Fields.
	FirstField = FirstCaptured + MaxCaptured

	// Size stands for an operand of a Make that decides its shape and is no part of it.
	Size Selector = -1
)

// Slot is the selector for a vector index.
func Slot(index int) Selector {
	if index < 0 || index >= ExactSlots {
		return AnySlot
	}
	return FirstSlot + Selector(index)
}

// IsSlot reports whether s selects from a vector.
func (s Selector) IsSlot() bool { return s >= AnySlot && s < Input }

// Read lists the selectors that a read of s sees. With Written, it is arranged
// so that two accesses share a selector unless both have different known indexes.
func (s Selector) Read() iter.Seq[Selector] {
	return func(yield func(Selector) bool) {
		if yield(s) && s.IsSlot() {
			yield(Filled)
		}
	}
}

// Written lists the selectors that a write of s fills.
func (s Selector) Written() iter.Seq[Selector] {
	return func(yield func(Selector) bool) {
		if s == AnySlot {
			yield(Filled)
		} else if yield(s) && s.IsSlot() {
			yield(AnySlot)
		}
	}
}

// Selectors is the number of selectors in the program.
func (p *Program) Selectors() Selector { return FirstField + Selector(len(p.Fields)) }

// Hidden reports whether deep readers pass over a selector.
func (p *Program) Hidden(s Selector) bool {
	if s >= FirstField {
		field := p.Fields[s-FirstField]
		return field.Library && strings.HasPrefix(field.Name, "%")
	}
	return s >= Input
}

// The fields that the library's models give a hash table.
const (
	TableKeys   = "keys"
	TableValues = "values"
	TableProbe  = "probe"
)

// LibraryField is the selector of a field of the models, or Size if the program uses none so named.
func (p *Program) LibraryField(name string) Selector {
	if at := slices.Index(p.Fields, Field{name, true}); at >= 0 {
		return FirstField + Selector(at)
	}
	return Size
}
