// Package rules compiles macros into patterns and templates, and rewrites their
// uses. It knows nothing of scopes: a Host says what names mean and makes new forms.
package rules

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

// A Host is the expander, as one use of a macro sees it.
type Host interface {
	// Spend accounts for work, and reports whether to go on.
	Spend(cost int) bool
	// IsLiteral reports whether a name of the use means what a literal of the macro does.
	IsLiteral(name *tree.Form, literal *tree.Identifier) bool
	// Capture is told of each datum that a pattern variable stands for.
	Capture(argument *tree.Form)
	// Alias renames a name of the macro for this use.
	Alias(name *tree.Identifier) *tree.Form
	// Plain is a name as the use would write it, and Fresh one that nothing else has.
	Plain(name string) *tree.Form
	Fresh() *tree.Form
	// Constant and Compound make forms, and Room an empty list for that many.
	Constant(kind syntax.Kind, text string) *tree.Form
	Compound(kind syntax.Kind, items []*tree.Form, tail *tree.Form) *tree.Form
	Room(count int) []*tree.Form
}

// A Macro rewrites a use, or gives nil. It holds no form, since forms are marked as
// they are used and do not outlast the expansion.
type Macro func(host Host, use *tree.Form) *tree.Form

// A Rule is one compiled clause of syntax-rules or syntax-case.
type Rule struct {
	// pattern is for the operands, and keyword, if it is not nil, for the macro's name.
	pattern, keyword *pattern
	// fender, which may be nil, decides whether the rule applies. Bindings are those of with-syntax.
	fender   step
	bindings []step
	template *template
	// registers counts the pattern variables, and the elements that the template's
	// ellipses step through.
	registers int
	// introduced are the identifiers that the templates introduce.
	introduced []*tree.Identifier
}

// ruleSyntax is what the rules of one macro share.
type ruleSyntax struct {
	// ellipsis is nil for the usual one.
	ellipsis *tree.Identifier
	literals []*tree.Form
	// names is nil for syntax-rules, and use is the transformer's parameter.
	names Names
	use   *tree.Identifier
	// classes reports that patterns are syntax-parse's, with name:id and ...+.
	classes bool
}

func (s ruleSyntax) isLiteral(f *tree.Form) bool {
	return slices.ContainsFunc(s.literals, func(literal *tree.Form) bool { return literal.ID == f.ID })
}

func (s ruleSyntax) isEllipsis(f *tree.Form) bool {
	return f.IsSymbol() && (f.ID == s.ellipsis || s.ellipsis == nil && (f.Text == "..." || s.classes && f.Text == "...+")) && !s.isLiteral(f)
}

// A ruleCompiler compiles one rule.
type ruleCompiler struct {
	ruleSyntax
	Rule
	variables map[*tree.Identifier]patternVariable
	nameIndex map[*tree.Identifier]int
	failed    bool
}

// A patternVariable has a register, and stands under depth ellipses.
type patternVariable struct{ register, depth int }

// SyntaxRules compiles (syntax-rules [ellipsis] (literal …) rule …), or gives
// nil if it is beyond plain rules, as one with R6RS's fenders is.
func SyntaxRules(f *tree.Form) Macro {
	var shared ruleSyntax
	var rules []*Rule
	items := f.Items[1:]
	if len(items) > 0 && items[0].IsSymbol() {
		shared.ellipsis, items = items[0].ID, items[1:]
	}
	if len(items) == 0 || !tree.ListOf(items[0], (*tree.Form).IsSymbol) {
		return nil
	}
	shared.literals = items[0].Items
	for _, clause := range items[1:] {
		if clause.IsString() {
			continue
		}
		if !clause.IsTuple(2) {
			return nil
		}
		r := compileRule(clause.Items[0], clause.Items[1], shared)
		if r == nil {
			return nil
		}
		rules = append(rules, r)
	}
	return transcriber(rules)
}

// Single compiles the pattern and template of define-syntax-rule, or gives nil.
func Single(left, right *tree.Form) Macro { return single(left, right, ruleSyntax{}) }

func single(left, right *tree.Form, shared ruleSyntax) Macro {
	if r := compileRule(left, right, shared); r != nil {
		return transcriber([]*Rule{r})
	}
	return nil
}

// newCompiler starts a rule with its pattern, or gives nil.
func (s ruleSyntax) newCompiler(left, right *tree.Form) *ruleCompiler {
	if left.Kind != syntax.List || len(left.Items) == 0 || (left.Marks|right.Marks)&tree.HasIrregular != 0 {
		return nil
	}
	c := &ruleCompiler{ruleSyntax: s, variables: map[*tree.Identifier]patternVariable{}, nameIndex: map[*tree.Identifier]int{}}
	if s.names != nil {
		c.keyword = c.compilePattern(left.Items[0], 0)
	}
	c.pattern = c.compileSequence(syntax.List, left.Items[1:], left.Tail, 0)
	return c
}

func compileRule(left, right *tree.Form, shared ruleSyntax) *Rule {
	c := shared.newCompiler(left, right)
	if c == nil {
		return nil
	}
	if c.template = c.compileTemplate(right, nil, false); c.failed {
		return nil
	}
	return new(c.Rule)
}

// transcriber rewrites a use by the first rule that matches it.
func transcriber(rules []*Rule) Macro {
	return func(host Host, use *tree.Form) *tree.Form {
		t := transcription{Host: host, use: use}
		for _, r := range rules {
			if use.Kind != syntax.List || !host.Spend(1+r.registers) {
				return nil
			}
			if t.applies(r) {
				return t.fill(r)
			}
		}
		return nil
	}
}

func (t *transcription) applies(r *Rule) bool {
	t.registers, t.inspected = append(t.registers[:0], make([]capture, r.registers)...), t.inspected[:0]
	if r.keyword != nil && !t.match(r.keyword, t.use.Items[0]) || !t.matchSequence(r.pattern, t.use.Items[1:], t.use.Tail) {
		return false
	}
	t.introduced, t.aliases = r.introduced, make([]*tree.Form, len(r.introduced))
	return r.fender == nil || r.fender(t)
}

func (t *transcription) fill(r *Rule) *tree.Form {
	for _, bind := range r.bindings {
		if !bind(t) {
			return nil
		}
	}
	// A hole matches nothing but a variable, so it cannot make an earlier rule
	// match; it could only stop this one.
	for _, f := range t.inspected {
		f.Pin()
	}
	return t.instantiate(r.template)
}

// A transcription is the matching and rewriting of one use.
type transcription struct {
	Host
	use       *tree.Form
	registers []capture
	// inspected lists the data whose shape the match relied on.
	inspected []*tree.Form
	// aliases holds the new symbol for each of the rule's names.
	introduced []*tree.Identifier
	aliases    []*tree.Form
}

// A capture is what a pattern variable matched: a form or, under an ellipsis,
// one capture for each repeat.
type capture struct {
	form    *tree.Form
	repeats []capture
}
