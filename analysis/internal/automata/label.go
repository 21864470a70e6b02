package automata

// A Selector is a stack symbol.
type Selector int32

// NewSelector numbers a selector. A hidden one is no part of "everything".
func NewSelector(number int32, hidden bool) Selector {
	if hidden {
		return Selector(number<<1 | 1)
	}
	return Selector(number << 1)
}

// Number is the number that the selector was made with.
func (s Selector) Number() int32 { return int32(s >> 1) }

// These mark the selectors that narrow another. Both kinds are hidden.
const (
	variantFrom = 24
	tagged      = 3 << variantFrom
)

// Variant is selector s, of which there are two more that only some constructors pop.
func (s Selector) Variant(second bool) Selector {
	if second {
		return s | 2<<variantFrom | 1
	}
	return s | 1<<variantFrom | 1
}

// Tag is a selector that leads from a value to itself. Only the constructors that pop it
// get the demand beneath it.
func Tag(number int32) Selector { return NewSelector(number, true) | tagged }

func (s Selector) isTag() bool { return s&tagged == tagged }

// plain is the selector that s is a variant of, or else s.
func (s Selector) plain() Selector {
	if s&tagged == 0 {
		return s
	}
	return s &^ (tagged | 1)
}

func (s Selector) hidden() bool { return s&1 != 0 }

// A Label is an operation on the stack: a kind in its low bits, a flag, and an
// operand. The operand of Epsilon, Clear and All is their Reason.
type Label int32

const (
	// Epsilon leaves the stack alone.
	Epsilon Label = iota
	// Clear is the paper's 2: it leaves the empty path.
	Clear
	// All leaves every path of selectors that are not hidden. It abbreviates
	// Clear followed by any pushes.
	All
	push
	pop
	// gate is Clear, but only once the state in its operand has been reached.
	gate

	kindBits = 3
	// flagged is the bit that hides a selector, and that Entering and Reading set.
	flagged     = 1 << kindBits
	operandFrom = kindBits + 1
)

// Push is the paper's 0 or 1.
func Push(s Selector) Label { return Label(s)<<kindBits | push }

// Pop is the paper's barred 0 or 1.
func Pop(s Selector) Label { return Label(s)<<kindBits | pop }

// Gate is Clear once the other state has been reached too. It must be added in
// both directions, since either state may be reached first.
func Gate(other State) Label { return Label(other)<<operandFrom | gate }

func (l Label) kind() Label        { return l & (1<<kindBits - 1) }
func (l Label) selector() Selector { return Selector(l >> kindBits) }

// IsGate reports whether Gate made the label.
func (l Label) IsGate() bool { return l.kind() == gate }

// Other is the state that a gate waits for.
func (l Label) Other() State { return State(l >> operandFrom) }

// PopsVisible reports whether the label pops a selector that is not hidden.
func (l Label) PopsVisible() bool { return l.kind() == pop && !l.selector().hidden() }

// IsEpsilon reports whether the label leaves the stack alone, for whatever reason.
func (l Label) IsEpsilon() bool { return l.kind() == Epsilon }

// IsPush reports whether Push made the label.
func (l Label) IsPush() bool { return l.kind() == push }

// IsPop reports whether Pop made the label.
func (l Label) IsPop() bool { return l.kind() == pop }

// Cancels reports whether the label pops what another pushes.
func (l Label) Cancels(pushed Label) bool { return pushed.IsPush() && l == Pop(pushed.selector()) }

// Entering marks an Epsilon, Clear or All that goes from a call into its callee.
func (l Label) Entering() Label {
	if l.kind() > All {
		return l
	}
	return l | flagged
}

// Enters reports whether Entering marked the label.
func (l Label) Enters() bool { return l.kind() <= All && l&flagged != 0 }

// Reading marks a gate from a read that waits for an allocation. Within one call
// it need not wait, since all that came before the call has run.
func (l Label) Reading() Label { return l | flagged }

// Reads reports whether Reading marked the label.
func (l Label) Reads() bool { return l.kind() == gate && l&flagged != 0 }

// Format writes a label without its reason. Name gives the word for the number of a
// selector or a Tag. A Variant has a prime after it, or two.
func (l Label) Format(name func(number int32, isTag bool) string) string {
	word := [...]string{Epsilon: "ε", Clear: "clear", All: "all", push: "push ", pop: "pop ", gate: "gate"}[l.kind()]
	switch s := l.selector(); {
	case !l.IsPush() && !l.IsPop():
		return word
	case s.isTag():
		return word + name((s&^tagged).Number(), true)
	default:
		return word + name(s.plain().Number(), false) + "''"[:s>>variantFrom]
	}
}
