package rules

import "schemeslice/analysis/internal/expand/tree"

// This file compiles the names that a macro on plain lists makes out of its operands,
// as in (string->symbol (string-append "make-" (symbol->string name))).

// A spelling gives a part of a name, and whether there is one.
type spelling func(*filling) (string, bool)

// newName compiles a call of string->symbol or symbol-append.
func (c *fillCompiler) newName(maker string, operands []*tree.Form) filler {
	// The other kinds would rename it.
	c.failed = c.failed || c.renaming != Unhygienic && c.renaming != Explicit || maker == "string->symbol" && len(operands) != 1
	compile := c.text
	if maker == "symbol-append" {
		compile = c.symbolText
	}
	text := joined(operands, compile)
	return func(f *filling) *tree.Form {
		if name, ok := text(f); ok && f.Spend(len(name)) {
			return f.Plain(name)
		}
		return nil
	}
}

func (c *fillCompiler) text(f *tree.Form) spelling {
	switch {
	case f.IsString():
		text := f.OwnText()
		return func(*filling) (string, bool) { return text, true }
	case f.IsList(1) && c.standard(f.Items[0]) == "string-append":
		return joined(f.Items[1:], c.text)
	case f.IsTuple(2) && c.standard(f.Items[0]) == "symbol->string":
		return c.symbolText(f.Items[1])
	}
	c.failed = true
	return nil
}

func (c *fillCompiler) symbolText(f *tree.Form) spelling {
	fill := c.compile(f)
	return func(f *filling) (string, bool) {
		g := fill(f)
		// A name from gensym is not the one that is spelt like it.
		if g == nil || !g.IsSymbol() || g.ID != f.Plain(g.Text).ID {
			return "", false
		}
		g.Pin()
		return g.Text, true
	}
}

func joined(forms []*tree.Form, compile func(*tree.Form) spelling) spelling {
	parts := make([]spelling, len(forms))
	for i, f := range forms {
		parts[i] = compile(f)
	}
	return func(f *filling) (text string, ok bool) {
		for _, part := range parts {
			more, ok := part(f)
			if !ok {
				return "", false
			}
			text += more
		}
		return text, true
	}
}
