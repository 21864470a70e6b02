package rules

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

// This file compiles the tests by which a macro on plain lists chooses a template.

// A condition tests the operands of a use. It is not sure if they cannot be inspected.
type condition func(*filling) (holds, sure bool)

var shapeTests = map[string]func(*tree.Form) bool{
	"null?":   func(f *tree.Form) bool { return f.IsTuple(0) },
	"pair?":   func(f *tree.Form) bool { return f.Kind == syntax.List && len(f.Items) > 0 },
	"list?":   func(f *tree.Form) bool { return f.IsList(0) },
	"symbol?": (*tree.Form).IsSymbol, "string?": (*tree.Form).IsString, "number?": (*tree.Form).IsNumber,
}

func (c *fillCompiler) condition(test *tree.Form) condition {
	if !test.IsList(2) {
		c.failed = true
		return nil
	}
	switch name, operands := c.standard(test.Items[0]), test.Items[1:]; {
	case name == "and" || name == "or":
		return c.connective(operands, name == "or")
	case name == "not" && len(operands) == 1:
		inner := c.condition(operands[0])
		return func(f *filling) (holds, sure bool) {
			holds, sure = inner(f)
			return !holds, sure
		}
	case shapeTests[name] != nil && len(operands) == 1:
		return inspect(c.compile(operands[0]), shapeTests[name])
	case slices.Contains([]string{"eq?", "eqv?", "equal?"}, name) && len(operands) == 2 && c.renaming == Unhygienic && c.isQuotedName(operands[1]):
		word := operands[1].Items[1].Text
		return inspect(c.compile(operands[0]), func(g *tree.Form) bool { return g.Named(word) })
	}
	c.failed = true
	return nil
}

func (c *fillCompiler) isQuotedName(f *tree.Form) bool {
	return f.IsTuple(2) && c.standard(f.Items[0]) == "quote" && f.Items[1].IsSymbol()
}

// connective stops at the first test that gives the decisive answer.
func (c *fillCompiler) connective(tests []*tree.Form, decisive bool) condition {
	parts := make([]condition, len(tests))
	for i, test := range tests {
		parts[i] = c.condition(test)
	}
	return func(f *filling) (holds, sure bool) {
		for _, part := range parts {
			if holds, sure = part(f); holds == decisive || !sure {
				break
			}
		}
		return holds, sure
	}
}

// inspect pins what it tests, since a hole could change the answer.
func inspect(operand filler, test func(*tree.Form) bool) condition {
	return func(f *filling) (holds, sure bool) {
		g := operand(f)
		if g == nil || g.IsSymbol() && g.ID.Base != nil {
			return false, false
		}
		g.Pin()
		return test(g), true
	}
}

func choice(test condition, then, otherwise filler) filler {
	return func(f *filling) *tree.Form {
		switch holds, sure := test(f); {
		case !sure:
			return nil
		case holds:
			return then(f)
		}
		return otherwise(f)
	}
}

// cond compiles clauses of one expression each. A use that none accepts is opaque.
func (c *fillCompiler) cond(clauses []*tree.Form) filler {
	switch {
	case len(clauses) == 0:
		return noForm
	case !clauses[0].IsTuple(2):
		return c.reject()
	case c.standard(clauses[0].Items[0]) == "else":
		return c.compile(clauses[0].Items[1])
	}
	return choice(c.condition(clauses[0].Items[0]), c.compile(clauses[0].Items[1]), c.cond(clauses[1:]))
}

func noForm(*filling) *tree.Form { return nil }
