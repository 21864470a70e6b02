package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/naming"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// This file guesses what a form that is not understood defines. A name that is
// missed stays unknown, which costs little, unless it is also a builtin: its uses
// would then be sliced by the wrong meaning.

// soundsLikeDefinition reports whether a head is named as definers are.
func soundsLikeDefinition(head string) bool { return naming.Defines(head) }

// scanOpaque queues a form that is not understood, as a definition if it may be one.
func (x *expander) scanOpaque(f *form, head *binding, why cause) {
	named := soundsLikeDefinition(f.HeadName()) && len(f.Items) > 1 && f.Items[1].HeadName() != "quote"
	if f != x.final && (named || x.writesDefinition(head) || len(x.probableNames(f))+len(x.hiddenBuiltins(f, head)) > 0) {
		x.defineOpaquely(f, why, nil)
	} else {
		x.queueExpression(f)
	}
}

// defineOpaquely queues an opaque definition. The names that it probably
// defines, and the targets of the abandoned items, take their values from it.
func (x *expander) defineOpaquely(f *form, why cause, abandoned []item) {
	// The names that are missed stay in their own module, unless it exports them.
	visible := x.home || !x.module.declared
	x.scanDefinition(f, func() {
		value := x.queueTemporary("definitions", func() *ir.Node {
			n := x.opaque(f, why)
			// It may define other names, or add to a table, for other unknown code.
			n.Flags |= ir.Effectful
			if n.Hints |= ir.Fresh; visible && (n.Hints&ir.Defers != 0 || why != unknown) {
				n.Hints |= ir.Pervasive
			}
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
		define := func(name *form) {
			before := x.resolve(name)
			b := x.queueDefinition(x.symbol(name.ID), produce)
			if b.mayBeMacro = b.mayBeMacro || !plain[name]; before.meaning == builtinName && !plain[name] {
				// The guess may be wrong, or the form only add to the builtin.
				setRival(b, before)
			}
		}
		head := x.resolveHead(f)
		for _, name := range x.probableNames(f) {
			define(name)
		}
		for _, name := range x.hiddenBuiltins(f, head) {
			define(name)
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
	if !definesType(head) {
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

func definesType(head string) bool {
	return containsAny(head, "record", "struct", "class", "-values", "enum", "condition-type")
}

// everyday are the builtins that an operand is far likelier to use than to redefine.
var everyday = splitNames(map[string]bool{
	"+ - * / = < > <= >= eq? eqv? equal? not cons car cdr list vector values display write newline": true,
})

// hiddenBuiltins lists the names of builtins that a form may define.
func (x *expander) hiddenBuiltins(f *form, head *binding) (names []*form) {
	definer := x.writesDefinition(head)
	add := func(name *form) {
		if name != nil && name.IsSymbol() && x.resolve(name).meaning == builtinName &&
			(x.config.WorstCase || !everyday[name.Text] || definer && slices.Contains(f.Items, name)) && !slices.ContainsFunc(names, func(n *form) bool { return n.ID == name.ID }) {
			names = append(names, name)
		}
	}
	switch {
	case len(f.Items) == 0:
	case x.config.WorstCase:
		visitForms(f, add)
	case definer || soundsLikeDefinition(f.HeadName()):
		for _, operand := range f.Items[1:] {
			x.visitNamings(operand, 2, add)
		}
	case len(f.Items) > 1 && head != nil && head.meaning == unknownName && !naming.Asserts(f.HeadName()):
		add(f.Items[1])
	}
	forges := definesType(f.HeadName()) && soundsLikeDefinition(f.HeadName())
	if definer {
		for _, part := range head.macro.transformer {
			visitForms(part, func(g *form) {
				if forges = forges || forgesNames(g); soundsLikeDefinition(g.HeadName()) && len(g.Items) > 1 {
					add(innermostName(g.Items[1]))
				}
			})
		}
	}
	if forges && len(f.Items) > 1 {
		x.visitForgeable(innermostName(f.Items[1]), add)
	}
	return names
}

// writesDefinition reports whether a name is that of a macro whose transformer, or a
// procedure that the transformer calls, quotes a definition.
func (x *expander) writesDefinition(head *binding) bool {
	if head == nil || head.meaning != macroName {
		return false
	}
	if m := head.macro; m.procedural && !m.defines && !m.helpersRead && !x.revising {
		// A digest is kept only once all the helpers are defined.
		digest := m.digest
		m.defines, m.helpersRead = x.digestOf(m).defines, true
		m.digest = digest
	}
	return head.macro.defines
}

func visitForms(f *form, visit func(*form)) {
	visit(f)
	for part := range f.Parts {
		visitForms(part, visit)
	}
}

// visitNamings visits the symbols in an operand that stand as defined names do:
// alone, or in a flat list that uses nothing of the program's.
func (x *expander) visitNamings(f *form, depth int, visit func(*form)) {
	visit(f)
	if f.Kind != syntax.List || depth == 0 || x.keywordOf(f) != "" {
		return
	}
	isCode := func(item *form) bool {
		return item.Kind == syntax.List || item.IsString() || item.IsSymbol() && x.resolve(item).meaning == variableName
	}
	if isSpecs := f.Head() == nil; isSpecs || !slices.ContainsFunc(f.Items, isCode) {
		for _, item := range f.Items {
			x.visitNamings(item, depth-1, visit)
		}
	}
}

// visitForgeable visits the symbols of the program that may be made out of a
// name, as make-box and box? are out of box.
func (x *expander) visitForgeable(name *form, visit func(*form)) {
	if name == nil || !x.spend(len(x.symbols)) {
		return
	}
	// An edit anywhere may add such a symbol.
	x.entangled, x.trace.incomplete = true, true
	stem := "-" + strings.Trim(name.Text, "<>") + "-"
	var forgeable []string
	for symbol := range x.symbols {
		if strings.Contains("-"+strings.TrimRight(symbol, "?!")+"-", stem) && symbol != name.Text {
			forgeable = append(forgeable, symbol)
		}
	}
	slices.Sort(forgeable)
	for _, symbol := range forgeable {
		visit(x.symbol(x.symbols[symbol]))
	}
}
