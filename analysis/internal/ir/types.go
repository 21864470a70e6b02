package ir

// Types is a set of kinds of value.
type Types uint16

// The kinds of value that the analyses tell apart.
const (
	Number Types = 1 << iota
	Boolean
	Char
	Symbol
	Null
	// Other is every other atom: keywords, the end of file, the unspecified value.
	Other
	String
	Bytevector
	Pair
	VectorType
	Procedure
	Record
	// Tree is fresh data of any shape with no procedure or record in it: what
	// read returns, or a quoted constant too large to take apart.
	Tree

	// Atoms are the kinds that have no parts and cannot be changed.
	Atoms = Number | Boolean | Char | Symbol | Null | Other
	// Anything is every kind.
	Anything = Tree<<1 - 1
)
