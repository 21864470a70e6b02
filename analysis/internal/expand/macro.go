package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/rules"
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// A macro is one that the program defines.
type macro struct {
	env environment
	// unit is the definition that its uses need.
	unit ir.UnitID
	home bool
	// transformer is the text that defines it.
	transformer []*form
	rewrite     rules.Macro
	// procedural reports that it has no rewrite, so that its uses are opaque.
	procedural bool
	// template reports that it is code that only fills a template. A use that this
	// fails on is opaque, and may be no error.
	template bool
	// defines reports that an opaque use may be a definition.
	// Its helpers count once helpersRead is set.
	defines, helpersRead bool
	// leaked reports that a let-syntax bound it in the scope around itself.
	leaked bool

	// These are worked out when an opaque form first mentions the macro.
	digest                *digest
	assigns, assignsKnown bool
}

// newMacro makes a macro that has no rules yet.
func (x *expander) newMacro(transformer []*form, env environment) *macro {
	m := &macro{env: env, home: x.home, transformer: transformer, procedural: true}
	for _, part := range transformer {
		x.spend(int(part.Size))
		part.PinAll()
		m.defines = m.defines || quotesDefinition(part, false)
	}
	return m
}

// transformerMacro makes the macro that a transformer expression stands for.
func (x *expander) transformerMacro(transformer []*form, env environment) *macro {
	m := x.newMacro(transformer, env)
	if head := transformer[0].Head(); head != nil && len(transformer) == 1 {
		if b := x.resolveIn(head.ID, env); b.free && b.id.Name == "syntax-rules" {
			m.rewrite = rules.SyntaxRules(transformer[0])
			m.procedural = m.rewrite == nil
		} else {
			m.fills(macroNames{x, env}.transformer(transformer[0]))
		}
	}
	return m
}

// bindMacro binds a name in the scope being scanned.
func (x *expander) bindMacro(name *form, m *macro) {
	name.Pin()
	rival := x.declared(name.ID)
	b := x.install(name.ID, macroName)
	b.macro, m.unit = m, x.definition
	if x.uncertain && rival != nil && (rival.macro == nil || !rival.macro.leaked) {
		b.rival, m.procedural = rival, true
	}
}

func (x *expander) defineMacro(f, name *form, m *macro) {
	x.scanDefinition(f, func() {
		x.bindMacro(name, m)
		x.reshapeMacro(name, m)
	})
}

func (x *expander) scanDefineSyntax(f *form) bool {
	if header := f.Items[1]; header.Head() != nil {
		return x.scanProceduralMacro(f, x.macroNames().procedure(header.Items[1:], header.Tail, f.Items[2:]))
	} else if !header.IsSymbol() {
		return x.scanOpaqueMacro(f)
	}
	x.defineMacro(f, f.Items[1], x.transformerMacro(f.Items[2:], x.here()))
	return true
}

func (x *expander) scanDefineSyntaxRule(f *form) bool {
	name := f.Items[1].Head()
	if name == nil {
		return false
	}
	m := x.newMacro(f.Items[1:], x.here())
	m.rewrite = rules.Single(f.Items[1], f.Items[len(f.Items)-1])
	m.procedural = m.rewrite == nil
	x.defineMacro(f, name, m)
	return true
}

func (x *expander) scanDefineMacroPublic(f *form) bool {
	if !x.scanDefineMacro(f) {
		return false
	}
	x.exportOwnName(innermostName(f.Items[1]))
	return true
}

func isSyntaxBinding(f *form) bool { return f.IsTuple(2) && f.Head() != nil }

func (x *expander) letSyntax(f *form) *ir.Node {
	if !tree.ListOf(f.Items[1], isSyntaxBinding) {
		return nil
	}
	f.Items[1].PinAll()
	env, recursive := x.here(), x.keywordOf(f) == "letrec-syntax"
	defer x.closeTo(x.open())
	if recursive {
		env = x.here()
	}
	for _, binding := range f.Items[1].Items {
		m := x.transformerMacro(binding.Items[1:], env)
		x.install(binding.Items[0].ID, macroName).macro = m
	}
	return x.body(f.Items[2:])
}

// scanLetSyntax splices a let-syntax that may hold definitions, as R6RS does.
// Its macros outlive it, which is harmless as long as they hide nothing.
func (x *expander) scanLetSyntax(f *form) bool {
	if !tree.ListOf(f.Items[1], isSyntaxBinding) {
		return false
	}
	bindings, forms := f.Items[1].Items, f.Items[2:]
	mayDefine := func(g *form) bool { return quotesDefinition(g, false) }
	isDefinition := func(g *form) bool { return soundsLikeDefinition(g.HeadName()) }
	if f == x.final || !slices.ContainsFunc(forms, isDefinition) && !slices.ContainsFunc(bindings, mayDefine) {
		return false
	}
	hidesNothing := func(binding *form) bool {
		b := x.resolve(binding.Items[0])
		return b.meaning == unknownName || x.depth == 0 && b.meaning == macroName && b.macro.leaked
	}
	if !tree.All(bindings, hidesNothing) {
		x.defineOpaquely(f, unsupported, nil)
		return true
	}
	f.Items[1].PinAll()
	x.scanAsOne(f, func() {
		for _, binding := range bindings {
			m := x.transformerMacro(binding.Items[1:], x.here())
			m.leaked = true
			x.bindMacro(binding.Items[0], m)
		}
		x.scanAll(forms)
	})
	return true
}

// unfold expands the macro use f until something else is at its head. If no rule
// matches, it returns the use that failed and false.
func (x *expander) unfold(f *form) (*form, bool) {
	for b := x.resolveHead(f); x.spend(1); {
		x.need(x.owner, b.macro.unit)
		result := b.macro.rewrite(&macroHost{x, b.macro}, f)
		if result == nil {
			if x.spend(0) && !f.Has(tree.HasIrregular) && !b.macro.template {
				x.fault(f, "malformed "+f.HeadName()+": no rule of the macro matches")
			}
			return f, false
		}
		f = result
		if b = x.resolveHead(f); f.Has(tree.Written) || b == nil || b.meaning != macroName || b.macro.procedural {
			return f, true
		}
	}
	return f, false
}

func (x *expander) macroUse(f *form) *ir.Node {
	result, ok := x.unfold(f)
	if !ok {
		return x.opaque(result, x.whyUnexpanded(result))
	}
	return x.expression(result)
}

// whyUnexpanded is the cause for a use that its macro did not rewrite.
func (x *expander) whyUnexpanded(use *form) cause {
	if b := x.resolveHead(use); b != nil && b.macro != nil && b.macro.template {
		return notExpanded
	}
	return malformed
}

func (x *expander) scanMacroUse(f *form) {
	x.scanAsOne(f, func() {
		start := len(x.items)
		if !x.metered(f, func() { x.scanUnfolded(f) }) {
			x.abandon(f, x.takeItems(start))
		}
	})
}

func (x *expander) scanUnfolded(f *form) {
	result, ok := x.unfold(f)
	switch {
	case ok:
		x.scanInPlace(f, result)
	case x.whyUnexpanded(result) == notExpanded && x.writesDefinition(x.resolveHead(result)) && f != x.final && x.spend(0):
		x.defineOpaquely(result, notExpanded, nil)
	case soundsLikeDefinition(f.HeadName()) && f != x.final && x.spend(0):
		x.defineOpaquely(result, x.whyUnexpanded(result), nil)
	default:
		x.queue(item{produce: func() *ir.Node { return x.opaque(result, x.whyUnexpanded(result)) }})
	}
}

// abandon replaces the items of a use that passed a limit by an opaque one.
func (x *expander) abandon(f *form, items []item) {
	if slices.ContainsFunc(items, func(it item) bool { return it.target != nil }) || soundsLikeDefinition(f.HeadName()) {
		x.defineOpaquely(f, tooLarge, items)
		return
	}
	x.queue(item{produce: func() *ir.Node { return x.opaque(f, tooLarge) }})
}
