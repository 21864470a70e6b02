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
	// Constant and Compound make forms, and Room an empty list for that many.
	Constant(kind syntax.Kind, text string) *tree.Form
	Compound(kind syntax.Kind, items []*tree.Form, tail *tree.Form) *tree.Form
	Room(count int) []*tree.Form
}

// A Rule is one compiled clause of syntax-rules. It holds no form, since forms are
// marked as they are used and do not outlast the expansion.
type Rule struct {
	pattern  *pattern
	template *template
	// slots counts the pattern variables, and the elements that the template's
	// ellipses step through.
	slots int
	// names are the identifiers that the template introduces.
	names []*tree.Identifier
}

// ruleSyntax is what the rules of one macro share.
type ruleSyntax struct {
	// ellipsis is nil for the usual one.
	ellipsis *tree.Identifier
	literals []*tree.Form
}

func (s ruleSyntax) isLiteral(f *tree.Form) bool {
	return slices.ContainsFunc(s.literals, func(literal *tree.Form) bool { return literal.ID == f.ID })
}

func (s ruleSyntax) isEllipsis(f *tree.Form) bool {
	return f.IsSymbol() && (f.ID == s.ellipsis || s.ellipsis == nil && f.Text == "...") && !s.isLiteral(f)
}

// A ruleCompiler compiles one rule.
type ruleCompiler struct {
	ruleSyntax
	Rule
	variables map[*tree.Identifier]patternVariable
	nameIndex map[*tree.Identifier]int
	failed    bool
}

// A patternVariable has a slot, and stands under depth ellipses.
type patternVariable struct{ slot, depth int }

// SyntaxRules compiles (syntax-rules [ellipsis] (literal …) rule …), or reports
// false if it is beyond plain rules, as one with R6RS's fenders is.
func SyntaxRules(f *tree.Form) (rules []*Rule, ok bool) {
	var shared ruleSyntax
	items := f.Items[1:]
	if len(items) > 0 && items[0].IsSymbol() {
		shared.ellipsis, items = items[0].ID, items[1:]
	}
	if len(items) == 0 || !tree.ListOf(items[0], (*tree.Form).IsSymbol) {
		return nil, false
	}
	shared.literals = items[0].Items
	for _, clause := range items[1:] {
		if clause.IsString() {
			continue
		}
		if !clause.IsTuple(2) {
			return nil, false
		}
		r := compileRule(clause.Items[0], clause.Items[1], shared)
		if r == nil {
			return nil, false
		}
		rules = append(rules, r)
	}
	return rules, true
}

// Single compiles the pattern and template of define-syntax-rule, or gives nil.
func Single(left, right *tree.Form) *Rule { return compileRule(left, right, ruleSyntax{}) }

func compileRule(left, right *tree.Form, shared ruleSyntax) *Rule {
	if left.Kind != syntax.List || len(left.Items) == 0 || (left.Marks|right.Marks)&tree.HasIrregular != 0 {
		return nil
	}
	c := &ruleCompiler{
		ruleSyntax: shared,
		variables:  map[*tree.Identifier]patternVariable{}, nameIndex: map[*tree.Identifier]int{},
	}
	c.pattern = c.compileSequence(syntax.List, left.Items[1:], left.Tail, 0)
	c.template = c.compileTemplate(right, nil, false)
	if c.failed {
		return nil
	}
	compiled := c.Rule
	return &compiled
}

// Transcribe rewrites a use by the first rule that matches it, or returns nil.
func Transcribe(host Host, rules []*Rule, use *tree.Form) *tree.Form {
	if use.Kind != syntax.List {
		return nil
	}
	t := transcription{Host: host}
	for _, r := range rules {
		if !host.Spend(1 + r.slots) {
			return nil
		}
		t.slots, t.inspected = append(t.slots[:0], make([]capture, r.slots)...), t.inspected[:0]
		if !t.matchSequence(r.pattern, use.Items[1:], use.Tail) {
			continue
		}
		// A hole matches nothing but a variable, so it cannot make an earlier rule
		// match; it could only stop this one.
		for _, f := range t.inspected {
			f.Pin()
		}
		t.names, t.aliases = r.names, make([]*tree.Form, len(r.names))
		return t.instantiate(r.template)
	}
	return nil
}

// A transcription is the matching and rewriting of one use.
type transcription struct {
	Host
	slots []capture
	// inspected lists the data whose shape the match relied on.
	inspected []*tree.Form
	// aliases holds the new symbol for each of the rule's names.
	names   []*tree.Identifier
	aliases []*tree.Form
}

// A capture is what a pattern variable matched: a form or, under an ellipsis,
// one capture for each repeat.
type capture struct {
	form    *tree.Form
	repeats []capture
}
