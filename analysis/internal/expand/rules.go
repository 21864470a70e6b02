package expand

import (
	"slices"

	"schemeslice/analysis/internal/syntax"
)

// A rule is one compiled clause of syntax-rules. It holds no form, since forms are
// marked as they are used and do not outlast the expansion.
type rule struct {
	pattern  *pattern
	template *template
	// slots counts the pattern variables, and the elements that the template's
	// ellipses step through.
	slots int
	// names are the identifiers that the template introduces.
	names []*identifier
}

// ruleSyntax is what the rules of one macro share.
type ruleSyntax struct {
	// ellipsis is nil for the usual one.
	ellipsis *identifier
	literals []*form
}

func (s ruleSyntax) isLiteral(f *form) bool {
	return slices.ContainsFunc(s.literals, func(literal *form) bool { return literal.id == f.id })
}

func (s ruleSyntax) isEllipsis(f *form) bool {
	return f.isSymbol() && (f.id == s.ellipsis || s.ellipsis == nil && f.text == "...") && !s.isLiteral(f)
}

// A ruleCompiler compiles one rule.
type ruleCompiler struct {
	*expander
	ruleSyntax
	rule
	variables map[*identifier]patternVariable
	nameIndex map[*identifier]int
	failed    bool
}

// A patternVariable has a slot, and stands under depth ellipses.
type patternVariable struct{ slot, depth int }

// syntaxRules compiles (syntax-rules [ellipsis] (literal …) rule …), or reports
// that it is beyond plain rules, as one with R6RS's fenders is.
func (x *expander) syntaxRules(f *form) (rules []*rule, failed bool) {
	var shared ruleSyntax
	items := f.items[1:]
	if len(items) > 0 && items[0].isSymbol() {
		shared.ellipsis, items = items[0].id, items[1:]
	}
	if len(items) == 0 || !listOf(items[0], (*form).isSymbol) {
		return nil, true
	}
	shared.literals = items[0].items
	for _, clause := range items[1:] {
		if clause.isString() {
			continue
		}
		if !clause.isTuple(2) {
			return nil, true
		}
		r := x.compileRule(clause.items[0], clause.items[1], shared)
		if r == nil {
			return nil, true
		}
		rules = append(rules, r)
	}
	return rules, false
}

func (x *expander) compileRule(left, right *form, shared ruleSyntax) *rule {
	if left.kind != syntax.List || len(left.items) == 0 || (left.marks|right.marks)&hasIrregular != 0 {
		return nil
	}
	c := &ruleCompiler{
		expander: x, ruleSyntax: shared,
		variables: map[*identifier]patternVariable{}, nameIndex: map[*identifier]int{},
	}
	c.pattern = c.compileSequence(syntax.List, left.items[1:], left.tail, 0)
	c.template = c.compileTemplate(right, nil, false)
	if c.failed {
		return nil
	}
	compiled := c.rule
	return &compiled
}

// transcribe rewrites a use by the first rule that matches it, or returns nil.
func (x *expander) transcribe(m *macro, use *form) *form {
	if use.kind != syntax.List {
		return nil
	}
	t := transcription{expander: x, macro: m}
	for _, r := range m.rules {
		if !x.spend(1 + r.slots) {
			return nil
		}
		t.slots, t.inspected = append(t.slots[:0], make([]capture, r.slots)...), t.inspected[:0]
		if !t.matchSequence(r.pattern, use.items[1:], use.tail) {
			continue
		}
		// A hole matches nothing but a variable, so it cannot make an earlier rule
		// match; it could only stop this one.
		for _, f := range t.inspected {
			f.pin()
		}
		t.names, t.aliases = r.names, make([]*form, len(r.names))
		return t.instantiate(r.template)
	}
	return nil
}

// A transcription is the matching and rewriting of one use.
type transcription struct {
	*expander
	macro *macro
	slots []capture
	// inspected lists the data whose shape the match relied on.
	inspected []*form
	// aliases holds the new symbol for each of the rule's names.
	names   []*identifier
	aliases []*form
}

// A capture is what a pattern variable matched: a form or, under an ellipsis,
// one capture for each repeat.
type capture struct {
	form    *form
	repeats []capture
}
