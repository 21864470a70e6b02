package expand

import (
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A cause says why a form is opaque. It follows the form's name in a note.
type cause string

const (
	unknown     cause = " is not known"
	notExpanded cause = " may be a macro whose expansion is not known"
	unsupported cause = " is not understood in this shape or place"
	malformed   cause = " is malformed"
	unreadable  cause = " could not be read"
	tooLarge    cause = " expands past the limit for macros"
	tooDeep     cause = " is nested too deeply"
	notLoaded   cause = " names a file that was not read"
	loadedEarly cause = " is taken to have run before the top-level form around it"
)

// opaque makes the node for a form that is kept or dimmed whole.
func (x *expander) opaque(f *form, why cause) *ir.Node {
	if !x.spend(int(f.Size)) {
		return x.adopt(ir.Opaque, nil)
	}
	f.Marks |= tree.Whole
	f.PinContents()
	s := x.newSurvey()
	s.walk(f, site{})
	n := s.node
	if x.config.WorstCase {
		n.Flags |= ir.Effectful | ir.Catches
	}
	for _, v := range n.Vars {
		x.markAssigned(v)
	}
	for _, unit := range s.macroUnits {
		x.need(x.owner, unit)
	}
	x.spend(allocationCost * len(n.Kids))

	name, assumption := f.HeadName(), "; assumed that it uses only what it mentions."
	switch {
	case f.IsSymbol():
		name = f.Text
		if why == unknown {
			n.Flags |= ir.Variable
			assumption = "; assumed that it is a variable defined elsewhere."
		}
	case n.Flags&ir.Effectful != 0:
		assumption = "; assumed that it has effects, and uses only what it mentions."
	case why == unknown:
		assumption = "; assumed that it uses only what it mentions, and has no effects unless its value is discarded."
	}
	n.Text = name
	if name == "" {
		name = "This form"
	}
	x.assume(f, name+string(why)+assumption)
	return n
}

// soundsLikeDefinition reports whether a head is named as definers are.
func soundsLikeDefinition(head string) bool {
	return strings.HasPrefix(head, "def") && !containsAny(head, "default", "defined", "defer", "definite", "deflate")
}

func containsAny(name string, words ...string) bool {
	for _, word := range words {
		if strings.Contains(name, word) {
			return true
		}
	}
	return false
}

// scanOpaque queues a form that is not understood, as a definition if it may be one.
func (x *expander) scanOpaque(f *form, head *binding, why cause) {
	named := soundsLikeDefinition(f.HeadName()) && len(f.Items) > 1 && f.Items[1].HeadName() != "quote"
	if f != x.final && (named || head.meaning == macroName && head.macro.defines || len(x.probableNames(f)) > 0) {
		x.defineOpaquely(f, why, nil)
	} else {
		x.queueExpression(f)
	}
}

// defineOpaquely queues an opaque definition. The names that it probably
// defines, and the targets of the abandoned items, take their values from it.
func (x *expander) defineOpaquely(f *form, why cause, abandoned []item) {
	x.scanDefinition(f, func() {
		value := x.queueTemporary("definitions", func() *ir.Node {
			n := x.opaque(f, why)
			// It may define other names, or add to a table, for other unknown code.
			n.Flags |= ir.Effectful
			return x.label(n, f.Unit)
		})
		produce := func() *ir.Node { return x.ref(value) }
		defined := map[*binding]bool{nil: true}
		for _, it := range abandoned {
			if !defined[it.target] {
				defined[it.target] = true
				x.queue(item{target: it.target, again: it.again, produce: produce})
			}
		}
		// What a plain define among its operands names is no macro.
		plain := map[*form]bool{}
		for _, operand := range f.Items {
			if operand.HeadName() == "define" {
				plain[definedName(operand)] = true
			}
		}
		for _, name := range x.probableNames(f) {
			b := x.queueDefinition(x.symbol(name.ID), produce)
			b.mayBeMacro = b.mayBeMacro || !plain[name]
		}
	})
}

// probableNames guesses what an opaque form defines: its first name if it
// sounds like a definition, and else what the definitions among its operands do.
func (x *expander) probableNames(f *form) (names []*form) {
	if len(f.Items) < 2 {
		return nil
	}
	head := f.HeadName()
	if !soundsLikeDefinition(head) {
		for _, operand := range f.Items[1:] {
			if soundsLikeDefinition(operand.HeadName()) {
				names = append(names, x.probableNames(operand)...)
			}
		}
		return names
	}
	first := innermostName(f.Items[1])
	if first != nil && !first.Named("quote") {
		names = append(names, first)
	}
	if !containsAny(head, "record", "struct", "class", "-values", "enum", "condition-type") {
		return names
	}
	// A type's constructor and accessors are named further in.
	add := func(name *form) {
		if name.IsSymbol() && name != first {
			if m := x.resolve(name).meaning; m == unknownName || m == builtinName {
				names = append(names, name)
			}
		}
	}
	for i, operand := range f.Items[1:] {
		add(operand)
		switch {
		case operand.Kind != syntax.List || len(operand.Items) == 0:
		case i == 1:
			add(operand.Items[0])
		default:
			for _, name := range operand.Items[1:] {
				add(name)
			}
		}
	}
	return names
}
