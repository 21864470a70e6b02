package expand

import (
	"strings"

	"schemeslice/analysis/internal/ir"
)

// A Racket module prints the value of each of its expressions, unless that is
// void. So every one feeds the output, but for those that can be seen to be void:
// (set-point-x! p 1), or a call of a procedure that ends in such a form.

// voidBuiltins return void in Racket, or do not return.
var voidBuiltins = splitNames(map[string]bool{
	"void display displayln write writeln print println printf eprintf fprintf newline write-char": true,
	"pretty-print pretty-display flush-output for-each hash-for-each error raise %check":           true,
	"set-box! set-car! set-cdr! set-mcar! set-mcdr! vector-set! vector-fill! vector-copy!":         true,
	"string-set! bytes-set! hash-set! hash-remove! hash-update! hash-clear! set-add! set-remove!":  true,
})

// maxVoidSteps bounds the nodes looked at for one expression. A chain of
// procedures that each end in a cond takes a few hundred.
const maxVoidSteps = 2000

// printed is n, with its value printed.
func (x *expander) printed(n *ir.Node) *ir.Node {
	last := n
	for last.Op == ir.Seq && len(last.Kids) > 0 {
		last = last.Kids[len(last.Kids)-1]
	}
	if last.Op == ir.Opaque && last.Flags&ir.Variable == 0 {
		// Unknown code at the top level is run for its effects, wherever its value goes.
		last.Flags |= ir.Effectful
	}
	return x.primitive("%print-result", n)
}

// finishExpressions adds to the top-level forms what their modules do with them.
func (x *expander) finishExpressions(items []item, forms []*ir.Node) {
	var procedures map[*ir.Var]knownProcedure
	for i, it := range items {
		if it.prints {
			if procedures == nil {
				procedures = topLevelProcedures(items, forms)
			}
			// An export puts #f, which prints, for an expression that it cannot delete.
			v := voidness{expander: x, procedures: procedures, seen: map[*ir.Node]bool{}}
			if it.unit == ir.NoUnit && v.isVoid(forms[i]) {
				v.keepVoid(forms[i].Unit)
			} else {
				forms[i] = x.printed(forms[i])
			}
		}
		switch n := forms[i]; {
		case !it.module.optional:
		case it.target == nil:
			forms[i] = x.sometimes(n)
		case n.Kids[0].Op != ir.Lambda:
			n.Kids[0] = x.sometimes(n.Kids[0])
		}
	}
}

// A knownProcedure is the Lambda that defines a variable, and its form if it is
// at the top level.
type knownProcedure struct {
	value  *ir.Node
	source *form
}

func topLevelProcedures(items []item, forms []*ir.Node) map[*ir.Var]knownProcedure {
	procedures := map[*ir.Var]knownProcedure{}
	for i, n := range forms {
		if n.Op == ir.Define {
			procedures[n.Var] = knownProcedure{n.Kids[0], items[i].target.source}
		}
	}
	return procedures
}

// A voidness finds whether one expression is always void.
type voidness struct {
	*expander
	procedures map[*ir.Var]knownProcedure
	seen       map[*ir.Node]bool
	// tails are the units that may give it its value.
	tails []ir.UnitID
}

// keepVoid keeps the tails with the expression, since #f in their place would print.
func (v *voidness) keepVoid(unit ir.UnitID) {
	for _, tail := range v.tails {
		v.need(unit, tail)
	}
}

func (v *voidness) isVoid(n *ir.Node) bool {
	if v.seen[n] || len(v.seen) > maxVoidSteps {
		return v.seen[n]
	}
	v.seen[n], v.tails = true, append(v.tails, n.Unit)
	switch n.Op {
	case ir.Set, ir.Put:
		return true
	case ir.Const:
		return n.Type == ir.Other && n.Unit == ir.NoUnit
	case ir.If:
		return v.areVoid(n.Kids[1:])
	case ir.Lambda:
		return false
	case ir.Seq, ir.Clause:
		for _, kid := range n.Kids {
			if kid.Op == ir.Define {
				v.procedures[kid.Var] = knownProcedure{value: kid.Kids[0]}
			}
		}
		return v.areVoid(n.Kids[max(len(n.Kids)-1, 0):])
	case ir.Call:
		return v.returnsVoid(n.Kids[0])
	}
	return false
}

func (v *voidness) areVoid(nodes []*ir.Node) bool {
	for _, n := range nodes {
		if !v.isVoid(n) {
			return false
		}
	}
	return true
}

func (v *voidness) returnsVoid(operator *ir.Node) bool {
	if operator.Op == ir.Builtin {
		// A dialect's own model is called %dialect:name.
		return voidBuiltins[operator.Text[strings.IndexByte(operator.Text, ':')+1:]]
	}
	known := v.procedures[operator.Var]
	if operator.Op != ir.Ref || known.value == nil {
		return false
	}
	// An edit of the procedure could change the answer.
	v.digested[known.source] = true
	return !operator.Var.Assigned && known.value.Op == ir.Lambda && v.areVoid(known.value.Kids)
}
