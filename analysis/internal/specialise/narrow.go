package specialise

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// maxNarrowings is how many enclosing tests a read consults, which keeps a long
// cond linear.
const maxNarrowings = 8

// A narrowing is what a test has shown about a variable in one arm of an If.
// Without it the l in (if (null? l) l …) would pass on a demand for elements.
type narrowing struct {
	variable *ir.Var
	// kinds is the kind of atom that it is, or 0 if it is only known not to be a pair.
	kinds ir.Types
}

var atomTests = map[string]ir.Types{
	"null?": ir.Null, "symbol?": ir.Symbol, "number?": ir.Number, "integer?": ir.Number,
	"char?": ir.Char, "boolean?": ir.Boolean,
}

// narrowedArm says which arm of an If, 1 or 2, its test narrows a variable in; or 0.
func (s *specialiser) narrowedArm(test *ir.Node) (arm int, known narrowing) {
	if test.Op != ir.Call || len(test.Kids) != 2 || test.Kids[0].Op != ir.Builtin {
		return 0, narrowing{}
	}
	name, operand := test.Kids[0].Text, test.Kids[1]
	if name == "not" {
		arm, known = s.narrowedArm(operand)
		return (3 - arm) % 3, known
	}
	if operand.Op != ir.Ref || !s.frame.layout.isFixed(operand.Var) {
		return 0, narrowing{}
	}
	if kinds, isTest := atomTests[name]; isTest {
		return 1, narrowing{operand.Var, kinds}
	}
	if name == "pair?" {
		return 2, narrowing{variable: operand.Var}
	}
	return 0, narrowing{}
}

func (s *specialiser) conditional(n *ir.Node, e flat.Expr) flat.ExprID {
	arm, known := s.narrowedArm(n.Kids[0])
	var operands [3]flat.ExprID
	skipped := s.message.skippedArm(n.Kids[0])
	for i, kid := range n.Kids {
		if i == skipped {
			// This has no value, as no run gets here.
			operands[i] = s.add(flat.Expr{Op: flat.Either, Site: e.Site})
			continue
		}
		outer := len(s.narrowings)
		if i == arm && arm != 0 {
			s.narrowings = append(s.narrowings, known)
		}
		if i == 1 {
			s.search = searchIn(n, s.frame.layout, s.builtins)
		}
		operands[i] = s.expr(kid, e.Site)
		s.narrowings = s.narrowings[:outer]
		// The #f that ends an and is no placeholder.
		if i == 2 && kid.Op == ir.Const && kid.Type == ir.Boolean && kid.Text == "#f" && !s.frame.layout.library {
			s.out.Exprs[operands[i]].Arg = flat.False
		}
	}
	e.Op = flat.If
	return s.add(e, operands[:len(n.Kids)]...)
}

// read completes e as a read of a variable, narrowed by the tests around it.
func (s *specialiser) read(v *ir.Var, e flat.Expr) flat.ExprID {
	for _, known := range slices.Backward(s.narrowings[max(len(s.narrowings)-maxNarrowings, 0):]) {
		if known.variable != v {
			continue
		}
		operand := s.reference(v, flat.Expr{Site: e.Site}, false)
		if e.Op = flat.NonPair; known.kinds != 0 {
			e.Op, e.Type, e.Arg = flat.Prim, known.kinds, int32(ir.Anything)
		}
		return s.add(e, operand)
	}
	return s.reference(v, e, false)
}
