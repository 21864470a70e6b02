package stdlib

// An Intrinsic is the range of operand counts for which the analysis itself
// understands a call. Used as a value, or with another count, the name stands
// for its model in scheme/*.scm.
type Intrinsic struct{ Min, Max int }

// Intrinsics lists them. Names that start with % are for models and for the
// expander; user code cannot see them. A field or global is a quoted symbol. A
// field whose name starts with % is hidden from deep readers such as equal?.
var Intrinsics = map[string]Intrinsic{
	// car, cdr and every c[ad]+r are intrinsic too, and need no model.
	"cons":        {2, 2},
	"list":        {0, Variadic},
	"cons*":       {1, Variadic},
	"set-car!":    {2, 2},
	"set-cdr!":    {2, 2},
	"vector":      {0, Variadic},
	"vector-ref":  {2, 2},
	"vector-set!": {3, 3},
	"values":      {0, Variadic},
	"apply":       {2, Variadic},
	// These two are intrinsic only with a small literal index.
	"list-ref":  {2, 2},
	"list-tail": {2, 2},

	// (%make-vector size element) is a vector with element in any slot.
	"%make-vector": {2, 2},
	// (%values->list v) lists the one or many values that v stands for, and
	// (%list->values list) is its inverse.
	"%values->list": {1, 1},
	"%list->values": {1, 1},
	// (%make 'field value ...), (%get 'field object) and (%put! 'field object
	// value) are records. A string's or bytevector's contents are field chars.
	// What is written to a port is field %output, and what is left to read from
	// it is field %input.
	"%make": {0, Variadic},
	// With a key as its last operand, a %get sees only the %put!s that have no other
	// key, unless the record was made with a hidden field.
	"%get":  {2, 3},
	"%put!": {3, 4},
	// (%keyed key pair) is pair, whose car is known to be key.
	"%keyed": {2, 2},
	// (%global 'name) is the one record of that name, which unknown code can
	// reach too. Its fields start empty. The output criterion reads %output of
	// the globals stdout, stderr and files.
	"%global": {1, 1},
	// (%either a b ...) is any one of its operands, all of which are evaluated.
	"%either": {1, Variadic},
	// (%unknown operand ...) is the value of unknown code that is given the operands.
	"%unknown": {0, Variadic},
	// (%call/cc receiver) calls receiver with the current continuation, and %call/ec with
	// one that cannot be re-entered.
	"%call/cc": {1, 1},
	"%call/ec": {1, 1},
	// (%try thunk handler) is the value of thunk or, if that raises or fails, of
	// handler on what was raised. A failed primitive raises a record with the
	// fields message and irritants.
	"%try": {2, 2},
	// (%raise object) does not return.
	"%raise": {1, 1},
	// (%exit) ends the program.
	"%exit": {0, 0},
}
