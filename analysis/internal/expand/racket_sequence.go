package expand

import (
	"schemeslice/analysis/internal/ir"
)

// A stepper names the builtins by which a for loop steps through a sequence. An
// element is one value, and an entry a list of several.
type stepper struct{ more, element, entry, rest string }

// anySequence must allow for a port, and for a sequence that runs unknown code.
var anySequence = stepper{"%more?", "%first", "%first-values", "%rest"}

// steppers are for the clauses that say what kind of sequence they have.
var steppers = splitNames(map[string]stepper{
	"in-list":            {"pair?", "car", "%first-values", "cdr"},
	"in-vector":          {"%stop?", "%slot", "%first-values", "%either"},
	"in-string in-bytes": {"%stop?", "%any-character", "%first-values", "%either"},

	"in-hash in-immutable-hash in-mutable-hash": {"%more-keys?", "%first", "%any-entry", "%either"},
	"in-hash-values": {"%more-values?", "%any-value", "%first-values", "%either"},
})

func (x *expander) stepperOf(sequence *form) stepper {
	if b := x.resolveHead(sequence); b != nil && b.meaning == builtinName {
		if s, known := steppers[b.builtin]; known {
			return s
		}
	}
	return anySequence
}

// bindElement binds name or (name …) to the next element of a sequence.
func (x *expander) bindElement(names *form, s stepper, sequence *ir.Var) []*ir.Node {
	if names.IsTuple(1) {
		names = names.Items[0]
	}
	if names.IsSymbol() {
		return []*ir.Node{x.define(x.bind(names), x.primitive(s.element, x.ref(sequence)))}
	}
	list := x.temporary("elements")
	steps := []*ir.Node{x.define(list, x.primitive(s.entry, x.ref(sequence)))}
	for i, name := range names.Items {
		steps = append(steps, x.define(x.bind(name), x.nth(x.ref(list), i)))
	}
	return steps
}
