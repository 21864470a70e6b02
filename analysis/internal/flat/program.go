// Package flat defines the specialised program that the flow and demand
// analyses read. It differs from package ir in three ways: library procedures
// and some user procedures are copied for each call, a variable that names a
// procedure is replaced by that procedure, and everything has a dense number.
package flat

import "schemeslice/analysis/internal/ir"

type (
	// ExprID indexes Program.Exprs.
	ExprID = int32
	// VarID indexes Program.Vars.
	VarID = int32
	// FuncID indexes Program.Funcs.
	FuncID = int32
	// ClosureID indexes Program.Closures.
	ClosureID = int32
)

// None is the number of a part that is absent.
const None = -1

// TopLevel is the function that holds the top-level forms.
const TopLevel FuncID = 0

// Op says what an Expr does.
type Op uint8

// The operations.
const (
	// Const is a literal of Type. Arg says which Constant, if that is known.
	Const Op = iota
	// Ref reads variable Arg.
	Ref
	// Lambda makes closure Arg.
	Lambda
	// Call applies its first operand to the others.
	Call
	// If has a test and one or two arms.
	If
	// Seq has the value of its last operand.
	Seq
	// Either has the value of any operand.
	Either
	// NonPair is its operand, which a test has shown not to be a pair.
	NonPair
	// Define binds variable Arg.
	Define
	// Set assigns variable Arg.
	Set
	// Make builds an object of Type, with each operand in its field.
	Make
	// Get reads selector Arg of its first operand. A second is the index.
	Get
	// Put writes its second operand to selector Arg of its first. A third is the index.
	Put
	// Prim is a pure primitive that returns Type and cannot fail on ir.Types(Arg).
	Prim
	// Global is the one record numbered Arg.
	Global
	// Receive lists the one or many values of its operand.
	Receive
	// Continuation is the continuation of the CallCC around it. Arg may be EscapeOnly.
	Continuation
	// CallCC has one operand, a Call whose argument is a Continuation.
	CallCC
	// Caught is what was raised in the Try around it.
	Caught
	// Try has two operands: the Call of a thunk, and the Call of a handler on Caught.
	Try
	// Raise raises its operand.
	Raise
	// Exit ends the program.
	Exit
	// Opaque is unknown code that is given its operands. Arg holds its ir.Hints.
	Opaque
)

// Flags qualify an Expr.
type Flags uint16

const (
	// Spread marks a Call whose last operand is a list of further arguments.
	Spread Flags = 1 << iota
	// Deep marks a Prim that reads the contents of its operands.
	Deep
	// Cyclic marks a Make that stands for a run of pairs, so it is its own cdr.
	Cyclic
	// Part marks a Make inside a large constant, all of which is one allocation site.
	Part
	// Effectful marks an Opaque, or a Call in case it runs unknown code, that has
	// effects even where its value is used.
	Effectful
	// Subject marks an operand that an Opaque changes, if it changes any.
	Subject
	// Passed marks one that it mentions other than as an operator.
	Passed
	// Doubtful marks what may fail whatever its operands are: a variable that may not
	// be defined yet, or an access to a record whose type is made anew by each call.
	Doubtful
	// Same marks a Prim that says whether its first operand is any of the others, if
	// that is a Constant.
	Same
	// Negates marks a not.
	Negates
	// Keyed marks a Seq of a key and a pair, which a test has shown to have that key as
	// its car. A Get or Put of a field with an index is keyed too: it is a table's.
	Keyed
	// Inert marks an Opaque that is only an unknown variable, and the Lambda of
	// a definition, which no call is made through.
	Inert
	// Assigned marks a Ref, in an Opaque, to a variable that the Opaque assigns.
	Assigned
)

// An Expr is one copy of an expression. Its operands have lower numbers.
type Expr struct {
	Op    Op
	Flags Flags
	Type  ir.Types
	// Unit is the source that it is the value of, or NoUnit.
	Unit ir.UnitID
	// Site is the unit that must stay for it to run: its operator's, its own,
	// or that of the form it was made from.
	Site  ir.UnitID
	Func  FuncID
	Arg   int32
	first int32
	count int32
}

// A Var is one copy of a variable.
type Var struct {
	Func     FuncID
	Unit     ir.UnitID
	Assigned bool
	// Fixed reports that not even unknown code can assign it.
	Fixed bool
}

// A Func is one clause of a procedure.
type Func struct {
	Closure ClosureID
	// Its parameters are the Arity variables from Params, and then Rest, or None.
	Params VarID
	Arity  int32
	Rest   VarID
	// Its expressions are those from First to Body.
	First, Body ExprID
	// Library marks the model of a library procedure.
	Library bool
	// Handler marks the clauses of a guard.
	Handler bool
	// Command marks a procedure whose name says that it is called for effect.
	Command bool
	// Defers marks a model whose real procedure may call its operands after it returns.
	Defers bool
	// Message, unless it is NoConstant, makes this a copy of the closure's first clause for
	// the calls that have that argument at position MessageAt. It lacks the arms for other messages.
	Message   Constant
	MessageAt int32
}

// A Closure is a procedure: the Count functions from First.
type Closure struct {
	First FuncID
	Count int32
	// Name is the unit of the variable that it is bound to, and Unit that of its
	// lambda form or definition; either may be NoUnit.
	Name, Unit ir.UnitID
	// Parent is the function in whose text it is written or, for a model, named.
	Parent FuncID
}

// A Field is a field of a record.
type Field struct {
	// Name is its accessor or, for a Library field, what the models call it.
	Name    string
	Library bool
}

// A Program is a whole specialised program.
type Program struct {
	Exprs    []Expr
	Vars     []Var
	Funcs    []Func
	Closures []Closure
	// Forms are the top-level forms, in order.
	Forms []ExprID
	// Open are the values that code outside the program can reach.
	Open []ExprID
	// Originals gives the first copy of each later copy of a constant.
	Originals map[ExprID]ExprID
	// Symbols spells each Constant from FirstSymbol.
	Symbols []string
	// Globals names each Global record.
	Globals []string
	// Fields describes each selector from FirstField.
	Fields []Field
	// Needs says which units keep which others, whatever is demanded of them.
	Needs []ir.Need
	// Limited reports that the budget for copies was reached.
	Limited bool
	// Worst reports that unknown code may do anything, whatever its hints.
	Worst bool

	operands []ExprID
	fields   []Selector
}

// Reserve makes room for that many expressions, and for the variables and
// functions that real programs have with them.
func (p *Program) Reserve(exprs int) {
	p.Exprs, p.operands = make([]Expr, 0, exprs), make([]ExprID, 0, exprs)
	p.Vars, p.Funcs, p.Closures = make([]Var, 0, exprs/5), make([]Func, 0, exprs/12), make([]Closure, 0, exprs/12)
}

// Add appends an expression. Fields is nil unless it is a Make.
func (p *Program) Add(e *Expr, operands []ExprID, fields []Selector) ExprID {
	p.Exprs = append(p.Exprs, Expr{})
	// Copying whole a struct that was just written in parts stalls the processor.
	added := &p.Exprs[len(p.Exprs)-1]
	added.Op, added.Flags, added.Type, added.Unit, added.Site = e.Op, e.Flags, e.Type, e.Unit, e.Site
	added.Func, added.Arg, added.first, added.count = e.Func, e.Arg, int32(len(p.operands)), int32(len(operands))
	if len(operands) > 0 {
		p.operands = append(p.operands, operands...)
	}
	if e.Op == Make {
		added.Arg = int32(len(p.fields))
		p.fields = append(p.fields, fields...)
	}
	return ExprID(len(p.Exprs) - 1)
}

// Operands lists an expression's operands.
func (p *Program) Operands(id ExprID) []ExprID {
	e := &p.Exprs[id]
	return p.operands[e.first : e.first+e.count]
}

// MadeFields lists the field that each operand of a Make fills.
func (p *Program) MadeFields(id ExprID) []Selector {
	e := &p.Exprs[id]
	return p.fields[e.Arg : e.Arg+e.count]
}

// Arguments splits the operands of a Call. Spread is None if it has none.
func (p *Program) Arguments(call ExprID) (operator ExprID, fixed []ExprID, spread ExprID) {
	operands := p.Operands(call)
	if p.Exprs[call].Flags&Spread != 0 {
		return operands[0], operands[1 : len(operands)-1], operands[len(operands)-1]
	}
	return operands[0], operands[1:], None
}

// Size counts a function's expressions.
func (f *Func) Size() int { return int(f.Body-f.First) + 1 }

// Accepts reports whether a function can take that many arguments, or, if more
// is set, some number not below it.
func (f *Func) Accepts(count int, more bool) bool {
	if count > int(f.Arity) {
		return f.Rest != None
	}
	return count == int(f.Arity) || more
}

// EscapeOnly is the Arg of a Continuation that can be called only until it returns.
const EscapeOnly = 1
