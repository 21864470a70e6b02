package expand

import (
	"cmp"
	"slices"

	"schemeslice/analysis/internal/ir"
)

// A trace is all that expanding one top-level item does to the other forms. Code
// that lets an item change anything else for them, or depend on which of them came
// first, must mark the trace incomplete or the expander entangled.
type trace struct {
	// firstVariable is the ID of the first variable that is the item's own.
	firstVariable int32
	effects       []effect
	// runs reports that the item reads a top-level variable outside any procedure.
	runs bool
	// incomplete reports that it also does something that effects cannot tell.
	incomplete bool
}

// An effect is something done to a top-level variable.
type effect struct {
	variable *ir.Var
	kind     effectKind
}

type effectKind uint8

const (
	assigns effectKind = iota
	// The other two are reads before the variable's definition, which may see an
	// outside value: certainly when the item runs, or perhaps at some later time.
	readsAtOnce
	readsLater
)

// traced expands the value of a top-level item.
func (x *expander) traced(it item) (*ir.Node, trace) {
	x.trace = trace{firstVariable: x.program.Variables}
	value := x.valueOf(it)
	t := x.trace
	slices.SortFunc(t.effects, func(a, b effect) int {
		return cmp.Or(cmp.Compare(a.variable.ID, b.variable.ID), cmp.Compare(a.kind, b.kind))
	})
	t.effects = slices.Compact(t.effects)
	return value, t
}

// sameAs reports whether the other forms cannot tell two items apart.
func (t trace) sameAs(other trace) bool {
	return !t.incomplete && !other.incomplete && t.runs == other.runs && slices.Equal(t.effects, other.effects)
}

func (x *expander) markAssigned(v *ir.Var) {
	if v.ID < x.trace.firstVariable {
		x.trace.effects = append(x.trace.effects, effect{v, assigns})
	} else {
		v.Assigned = true
	}
}

// read refers to a variable. If atOnce is set, it is certainly read when the
// top-level form runs.
func (x *expander) read(b *binding, atOnce bool) *ir.Node {
	if b.depth > 0 {
		return x.ref(b.variable)
	}
	x.trace.runs = x.trace.runs || x.delayed == 0
	switch {
	case b.module == nil || b.definedAt != 0 && b.definedAt <= x.position:
	case atOnce:
		x.trace.effects = append(x.trace.effects, effect{b.variable, readsAtOnce})
	case x.hidesValue(b):
		x.trace.effects = append(x.trace.effects, effect{b.variable, readsLater})
	}
	return x.ref(b.variable)
}

// hidesValue reports whether a top-level variable has the name of a builtin or of
// an imported variable.
func (x *expander) hidesValue(b *binding) bool {
	if b.id.Base != nil {
		return false
	}
	outside := x.imported(b.module, b.id).meaning
	return outside == builtinName || outside == variableName
}

// A history sums up the traces of the items that have been emitted.
type history struct {
	// first gives 1 more than the first position to have each effect, and lastRun
	// 1 more than the last position that runs.
	first   map[effect]int32
	lastRun int32
}

func (h *history) add(t trace, position int32) {
	for _, e := range t.effects {
		if e.kind == assigns {
			e.variable.Assigned = true
		} else if h.first[e] == 0 {
			h.first[e] = position + 1
		}
	}
	if t.runs {
		h.lastRun = position + 1
	}
}
