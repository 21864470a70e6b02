// Package stdlib describes the procedures that a program may use without
// defining them. Each is one of three things:
//
//   - a Primitive: one table row, for a pure procedure whose result holds no
//     reference to an operand;
//   - a model written in Scheme, in scheme/*.scm, which is analysed like user
//     code at each call;
//   - an intrinsic, which the analysis itself understands. See Intrinsics.
package stdlib

import "schemeslice/analysis/internal/ir"

// Variadic is the Max of a primitive that takes any number of operands.
const Variadic = -1

// A Primitive is the signature of a pure procedure.
type Primitive struct {
	Min, Max int
	// Deep reports that the result depends on the contents of the operands, a
	// string's characters included, and not only on which values they are.
	Deep bool
	// Accepts are the operand kinds on which it cannot fail; 0 if it always can.
	Accepts ir.Types
	// Returns are the kinds of its result. A String, Bytevector or Tree is fresh.
	Returns ir.Types
}
