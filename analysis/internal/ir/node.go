// Package ir defines the core language that the expander produces and the
// analyses read, and the units that tie it back to source text.
//
// The language has no scopes: every Var is distinct, so let, letrec and inner
// definitions are all a Seq that starts with Define nodes. A Seq and an If fix the
// order of evaluation. The operands of a call and the bindings of a let have none.
package ir

// Op says what a Node does.
type Op uint8

// The operations of the core language.
const (
	// Const is a literal of Type. Text is a symbol's name or a number as written.
	Const Op = iota
	// Ref reads Var.
	Ref
	// Builtin is the primitive or library procedure called Text.
	Builtin
	// Lambda is a procedure with one Clause in Kids for each arity.
	Lambda
	// Clause binds Vars, and Var to the remaining arguments if it is not nil,
	// and evaluates Kids[0].
	Clause
	// Call applies Kids[0] to the other Kids.
	Call
	// If has a test and one or two arms.
	If
	// Seq evaluates Kids and has the value of the last; it may be empty.
	Seq
	// Define binds Var to Kids[0]. A Var has one Define; redefinition is a Set.
	Define
	// Set assigns Kids[0] to Var.
	Set
	// List makes a list of all Kids but the last, which is its tail.
	List
	// Vector makes a vector of Kids.
	Vector
	// Make makes a record whose Fields hold Kids.
	Make
	// Get reads Fields[0] of Kids[0].
	Get
	// Put writes Kids[1] to Fields[0] of Kids[0].
	Put
	// Opaque is a form that is not understood. Kids are a Ref or Builtin for
	// each name that it mentions, and Vars are the variables that it assigns.
	Opaque
)

// Flags qualify an Opaque node, or one of its Kids.
type Flags uint8

const (
	// Effectful marks a form that has effects even where its value is used.
	Effectful Flags = 1 << iota
	// Variable marks a bare reference to an unknown name.
	Variable
	// Subject marks a kid that the form changes, if it changes any.
	Subject
	// Passed marks a kid that the form mentions other than as an operator.
	Passed
)

// A Node is one expression. Nodes form a tree: none has two parents.
type Node struct {
	Op    Op
	Flags Flags
	Type  Types
	// Unit labels the source that this node is the value of. It is NoUnit for a
	// node that a derived form or a macro template made. Several nodes share a
	// unit when a macro copies its argument.
	Unit UnitID
	Text string
	Var  *Var
	Kids []*Node
	// Lists is nil unless Op.HasLists, which keeps a node to one cache line.
	*Lists
}

// Lists are the parts that few nodes have.
type Lists struct {
	Vars   []*Var
	Fields []*Field
	Hints  Hints
}

// HasLists reports whether the nodes of an operation have Vars or Fields.
func (op Op) HasLists() bool {
	return op == Clause || op == Opaque || op == Make || op == Get || op == Put
}

// A Var is one binding of a name.
type Var struct {
	Name string
	// ID is below Program.Variables, and no other variable of the program has it.
	ID int32
	// Unit labels the Name unit where the variable is bound. If a macro made the
	// name up, it is the Definition unit that must stay for the name to be
	// bound, or NoUnit if no definition can be deleted to unbind it.
	Unit UnitID
	// Assigned reports that a Set or an Opaque node assigns the variable.
	Assigned bool
}

// A Field is one field of a record type.
type Field struct {
	// Accessor is the name by which a criterion selects the field.
	Accessor string
}
