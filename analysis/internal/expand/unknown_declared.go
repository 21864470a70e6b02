package expand

import (
	"schemeslice/analysis/internal/declare"
	"schemeslice/analysis/internal/ir"
)

// This file applies the project's declarations.

// declaration is what the user has said of a name whose definition is not understood.
func (x *expander) declaration(b *binding) (declared declare.Declaration, ok bool) {
	if len(x.config.Declared) > 0 && (isOpen(b) || b.meaning == macroName && b.macro.procedural) {
		declared = x.config.Declared[b.id.Name]
	}
	return declared, declared.IsProcedure() || declared.Catches
}

func declaredEffects(declared declare.Declaration) (hints ir.Hints) {
	if declared.Changes != 0 {
		hints |= ir.Mutates
	}
	if declared.Catches {
		hints |= ir.Handles
	}
	return hints
}

// declaredLike is the built-in binding that a name is said to be like, or nil.
func (x *expander) declaredLike(name string) *binding {
	if like := x.config.Declared[name].Like; like != "" {
		return x.builtInBinding(x.intern(like))
	}
	return nil
}

// isDeclaredProcedure reports whether a name is said to be a procedure.
func (x *expander) isDeclaredProcedure(b *binding) bool {
	declared, _ := x.declaration(b)
	return declared.IsProcedure() && b.meaning != macroName
}

// declaredCall calls such a procedure. Changes has a bit for each operand that it changes.
func (x *expander) declaredCall(b *binding, operands []*ir.Node, changes uint64) *ir.Node {
	n := x.adopt(ir.Opaque, operands)
	n.Hints = declaredEffects(x.config.Declared[b.id.Name]) | ir.Declared | ir.Closed
	for i, operand := range operands {
		if changes>>i&1 != 0 {
			operand.Flags |= ir.Subject
		}
	}
	if b.meaning == variableName {
		n.Kids = append(n.Kids[:len(n.Kids):len(n.Kids)], x.read(b, false))
	}
	return n
}

// declaredValue is such a procedure as a value, which has its operands in one list.
func (x *expander) declaredValue(b *binding) *ir.Node {
	arguments := x.temporary("arguments")
	return x.variadic(x.declaredCall(b, []*ir.Node{x.ref(arguments)}, min(x.config.Declared[b.id.Name].Changes, 1)), arguments)
}

// reshapeMacro makes a top-level macro that has just been defined mean the form
// that it is declared to be like. Its uses then no longer mention it, so it stays
// for all the code after it, with the procedures that it calls.
func (x *expander) reshapeMacro(name *form, m *macro) {
	like := x.declaredLike(name.Text)
	if like == nil || !m.procedural || x.depth > 0 {
		return
	}
	x.module.names[name.ID] = like
	x.queue(item{produce: func() *ir.Node {
		s := x.newGuess(name)
		s.mentionMacro(m)
		s.node.Flags, s.node.Vars, s.node.Hints = 0, nil, ir.Declared|ir.Closed|ir.Jumps
		for _, unit := range s.macroUnits {
			x.need(x.owner, unit)
		}
		return s.node
	}})
}
