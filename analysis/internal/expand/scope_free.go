package expand

import (
	"schemeslice/analysis/internal/expand/naming"
	"schemeslice/analysis/internal/ir"
)

// This file handles the names that the program does not define. One that it
// assigns is a variable, also in the uses before the assignment, so finding one
// takes another round of expansion.

// freeBinding is what a symbol means where nothing binds it.
func (x *expander) freeBinding(id *identifier) *binding {
	b := x.meanings[id.Number].free
	if b == nil {
		if b = x.declaredLike(id.Name); b == nil {
			b = x.builtInBinding(id)
			if _, declared := x.config.Declared[id.Name]; declared {
				b.meaning = unknownName
			}
		}
		x.meanings[id.Number].free = b
	}
	// The form meant something else in the first round, which is not traced.
	x.trace.incomplete = x.trace.incomplete || x.assignedFree[id.Name]
	return b
}

// builtInBinding is what a symbol means before any definition or declaration.
func (x *expander) builtInBinding(id *identifier) *binding {
	b := x.globalBindings.One()
	b.id, b.free, b.keyword, b.builtin = id, true, x.keywords[id.Name], id.Name
	switch {
	case b.keyword != nil:
		b.meaning = keywordName
	case reflective[id.Name] != noReach:
		b.meaning = evalName
	case x.config.Known(id.Name):
		b.meaning = builtinName
	}
	return b
}

// libraryName is the builtin that a free name means in the current module's dialect.
func (x *expander) libraryName(b *binding) *ir.Node {
	if x.config.Builtin == nil || b.core {
		return x.builtin(b.builtin)
	}
	return x.builtin(x.config.Builtin(x.module.dialect, b.builtin))
}

// bindAssigned makes variables of the names that earlier rounds found assigned.
func (x *expander) bindAssigned(names []string) {
	for _, name := range names {
		if !x.assignedFree[name] {
			x.assignedFree[name] = true
			x.makeVariable(x.freeBinding(x.intern(name)))
		}
	}
}

// makeVariable turns a free name that is assigned into a variable.
func (x *expander) makeVariable(b *binding) {
	b.variable = x.temporary(b.id.Name)
	x.prologue = append(x.prologue, x.define(b.variable, x.outsideValue(b)))
	b.meaning = variableName
	x.globals = append(x.globals, b)
}

// outsideValue is the value that a name has before the program defines it.
func (x *expander) outsideValue(b *binding) *ir.Node {
	if b.meaning == variableName {
		return x.ref(b.variable)
	}
	if b.meaning == builtinName {
		return x.libraryName(b)
	}
	n := x.unknownValue()
	if n.Hints |= naming.Effects(b.id.Name) | ir.Defers; x.config.WorstCase {
		n.Kids = append(n.Kids, x.reflect(evaluates))
	}
	return n
}

// assignable is the variable that assigning name changes, or nil for a macro.
func (x *expander) assignable(name *form) *ir.Var {
	name.Pin()
	b := x.resolve(name)
	if b.meaning == macroName {
		return nil
	}
	if b.meaning != variableName {
		x.newlyAssigned, x.entangled = append(x.newlyAssigned, b.id.Name), true
		x.makeVariable(b)
	}
	return b.variable
}

// assign sets an assignable name. If the program does not define it, other code
// does, and may read the new value without being given it.
func (x *expander) assign(name *form, value *ir.Node) *ir.Node {
	b := x.resolve(name)
	if b.free {
		value = x.primitive("%share", value)
	}
	return x.set(b.variable, value)
}
