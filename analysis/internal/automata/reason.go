package automata

// A Reason says why an edge is there. Picks follow all edges alike; scopes,
// origins and explanations choose among them by reason.
type Reason uint8

const (
	// Data leads to a value that this one is made from.
	Data Reason = iota
	// Test leads to what chooses: a condition, an index, the procedure to call.
	Test
	// Caller leads from a procedure to its calls, and to their arguments.
	Caller
	// Write leads from a variable or a field to what may store into it.
	Write
	// Jump leads to what may skip or repeat code: an escape, an exit, an error.
	Jump
	// Unknown leads to what unknown code is assumed to do or to read.
	Unknown
	// Stale leads to what text that stays needs in the calls that do not need it.
	Stale
	// Syntax leads to the text around, and the bindings behind, text that stays.
	Syntax
	// Matched marks the ε-edges that completion adds, from a push to where its pop leads.
	Matched
)

// Because gives an Epsilon, Clear or All its reason. Other labels have only one.
func (l Label) Because(reason Reason) Label {
	if l.kind() > All {
		return l
	}
	return l&(1<<operandFrom-1) | Label(reason)<<operandFrom
}

// Reason says why an edge with this label is there.
func (l Label) Reason() Reason {
	switch {
	case l.kind() == gate:
		return Stale
	case l.kind() > All:
		return Data
	}
	return Reason(l >> operandFrom)
}

// CarriesValue reports whether a value, or a part of it, travels against the edge.
func (l Label) CarriesValue() bool {
	return l.Reason() == Data || l.IsEpsilon() && l.Reason() != Unknown
}
