package ir

// Hints are what the text of an Opaque node suggests that it does. Package flow
// weighs them against what is done with its value, and the objects that it is given.
type Hints uint32

const (
	// Mutates marks code that changes its Subjects.
	Mutates Hints = 1 << iota
	// Aimed marks code whose effect, if its value is discarded, is on its Subjects.
	Aimed
	// Quiet marks code whose value may be discarded without that being a sign of
	// more effects than its hints say.
	Quiet
	// Ambient marks code that changes state which it is not given.
	Ambient
	// Stateful marks code that does so unless it is given an object.
	Stateful
	// LooksUp marks code that may look up what other code has stored: it has no
	// operand, or a quoted name.
	LooksUp
	// Senses marks a call with no operands, which can only report on the system.
	Senses
	// Fresh marks code that makes a new object.
	Fresh
	// Closed marks code that depends on nothing but its operands.
	Closed
	// Prints marks code that prints.
	Prints
	// Captures marks code that collects what is printed under it.
	Captures
	// Handles marks code that takes hold of what is raised under it.
	Handles
	// Jumps marks code that decides whether the code after it runs.
	Jumps
	// Defers marks code whose effects may be those of a procedure that it returns.
	Defers
	// Pervasive marks code that may define names, so that any other unknown code
	// may run a part of it.
	Pervasive
	// Declared marks the call of a procedure that has no effects but the hinted ones.
	Declared
	// Traps marks code that installs a handler for what the code after it raises.
	Traps
	// Textual marks a form that has a literal string in it.
	Textual
)

var hintNames = [...]string{
	":mutates", ":aimed", ":quiet", ":ambient", ":stateful", ":looks-up", ":senses", ":fresh", ":closed",
	":prints", ":captures", ":handles", ":jumps", ":defers", ":pervasive", ":declared", ":traps", ":textual",
}
