package expand

import (
	"schemeslice/analysis/internal/expand/rules"
	"schemeslice/analysis/internal/expand/tree"
)

// This file finds the procedural macros that only fill a template, and so can be
// expanded without running them. Package rules says which those are.

// macroNames is the rules.Names of a macro that is being defined.
type macroNames struct {
	x   *expander
	env environment
}

func (n macroNames) Intern(name string) *identifier { return n.x.intern(name) }

func (n macroNames) Standard(f *form) string {
	if f.IsSymbol() {
		if b := n.x.resolveIn(f.ID, n.env); b.free && b.meaning != variableName {
			return b.id.Name
		}
	}
	return ""
}

// renamings are the makers of transformers that work on lists.
var renamings = map[string]rules.Renaming{
	"er-macro-transformer": rules.Explicit, "rsc-macro-transformer": rules.Explicit,
	"ir-macro-transformer": rules.Implicit, "sc-macro-transformer": rules.Closing,
}

// transformer compiles the expression in a define-syntax, or gives nil.
func (n macroNames) transformer(f *form) rules.Macro {
	if !f.IsList(2) {
		return nil
	}
	switch maker := n.Standard(f.Items[0]); {
	case maker == "syntax-parser":
		return rules.SyntaxParser(n, f.Items[1:])
	case n.isLambda(f):
		return n.procedure(f.Items[1].Items, f.Items[1].Tail, f.Items[2:])
	case renamings[maker] != rules.Unhygienic && f.IsTuple(2) && n.isLambda(f.Items[1]):
		parameters, body := f.Items[1].Items[1], onlyExpression(f.Items[1].Items[2:])
		if body != nil && parameters.IsList(2) {
			return rules.Quasi(n, renamings[maker], parameters.Items, nil, body)
		}
	}
	return nil
}

func (n macroNames) isLambda(f *form) bool {
	return f.IsList(3) && (n.Standard(f.Items[0]) == "lambda" || n.Standard(f.Items[0]) == "λ")
}

// procedure compiles a transformer that is a plain procedure. One of three
// parameters is Chicken's, with explicit renaming.
func (n macroNames) procedure(parameters []*form, rest *form, forms []*form) rules.Macro {
	switch body := onlyExpression(forms); {
	case body == nil || rest != nil:
	case len(parameters) == 1 && parameters[0].IsSymbol():
		return rules.SyntaxCase(n, parameters[0], body)
	case len(parameters) == 3:
		return rules.Quasi(n, rules.Explicit, parameters, nil, body)
	}
	return nil
}

// unhygienic compiles the operands of define-macro or defmacro, or gives nil.
func (n macroNames) unhygienic(operands []*form) rules.Macro {
	list, skip, forms := operands[0], 1, operands[1:]
	switch {
	case list.IsSymbol() && len(forms) == 1 && n.isLambda(forms[0]):
		list, skip, forms = forms[0].Items[1], 0, forms[0].Items[2:]
	case list.IsSymbol():
		list, skip, forms = forms[0], 0, forms[1:]
	case list.Head() == nil:
		return nil
	}
	body := onlyExpression(forms)
	switch {
	case body == nil:
		return nil
	case list.IsSymbol():
		return rules.Quasi(n, rules.Unhygienic, nil, []*form{list}, body)
	case list.Tail != nil:
		return rules.Quasi(n, rules.Unhygienic, list.Items[skip:], []*form{list.Tail}, body)
	case list.IsList(0):
		return rules.Quasi(n, rules.Unhygienic, list.Items[skip:], nil, body)
	}
	return nil
}

// onlyExpression is the one form of a body, after any documentation, or nil.
func onlyExpression(body []*form) *form {
	if len(body) == 2 && body[0].IsString() {
		body = body[1:]
	}
	if len(body) != 1 {
		return nil
	}
	return body[0]
}

// fills gives m a way to expand its uses, unless that is nil.
func (m *macro) fills(template rules.Macro) *macro {
	if template != nil {
		m.rewrite, m.procedural, m.template = template, false, true
	}
	return m
}

func (x *expander) macroNames() macroNames { return macroNames{x, x.here()} }

// scanDefineMacro handles define-macro and defmacro.
func (x *expander) scanDefineMacro(f *form) bool {
	return x.scanProceduralMacro(f, x.macroNames().unhygienic(f.Items[1:]))
}

// scanParseRule handles Racket's define-syntax-parse-rule.
func (x *expander) scanParseRule(f *form) bool {
	if !f.IsTuple(3) {
		return x.scanOpaqueMacro(f)
	}
	return x.scanProceduralMacro(f, rules.ParseRule(x.macroNames(), f.Items[1], f.Items[2]))
}

func (x *expander) scanOpaqueMacro(f *form) bool { return x.scanProceduralMacro(f, nil) }

// scanProceduralMacro defines the macro that f names first. Its template may be nil.
func (x *expander) scanProceduralMacro(f *form, template rules.Macro) bool {
	name := innermostName(f.Items[1])
	if name != nil {
		f.Items[1].PinAll()
		x.defineMacro(f, name, x.newMacro(f.Items[2:], x.here()).fills(template))
	}
	return name != nil
}

// scanDefineSyntaxes handles Racket's (define-syntaxes (name …) transformers).
func (x *expander) scanDefineSyntaxes(f *form) bool {
	names := f.Items[1]
	if !tree.ListOf(names, (*form).IsSymbol) {
		return false
	}
	x.scanDefinition(f, func() {
		for _, name := range names.Items {
			m := x.newMacro(f.Items[2:], x.here())
			if len(names.Items) == 1 {
				m = x.transformerMacro(f.Items[2:], x.here())
			}
			x.bindMacro(name, m)
		}
	})
	return true
}

// scanMacroCode handles definitions for macros' own use. They stay as they are, and
// what they quote may be in the output of any opaque macro of the module.
func (x *expander) scanMacroCode(f *form) bool {
	x.markDeclaration(f)
	x.macroCode[x.module] = append(x.macroCode[x.module], f)
	return true
}
