package rules

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

type templateKind uint8

const (
	constantTemplate templateKind = iota
	variableTemplate
	nameTemplate
	sequenceTemplate
)

// A template is the right side of a syntax rule, or a part of it.
type template struct {
	kind templateKind
	// index is a variable's register, or a name's place among those of the rule.
	index int
	// shape is the kind of a constant or a sequence, and text the text of a constant.
	shape syntax.Kind
	text  string
	items []*template
	tail  *template
	// loops are the ellipses that follow the template, outermost first.
	loops []*loop
}

// A loop is an ellipsis: it puts each repeat of some registers into others in turn.
type loop struct{ from, to []int }

// compileTemplate compiles f, which stands under loops. If escaped is set,
// ellipses are plain names.
func (c *ruleCompiler) compileTemplate(f *tree.Form, loops []*loop, escaped bool) *template {
	switch {
	case f.IsSymbol():
		return c.compileName(f, loops)
	case f.Kind != syntax.List && f.Kind != syntax.Vector:
		return &template{kind: constantTemplate, shape: f.Kind, text: f.OwnText()}
	case !escaped && f.IsTuple(2) && c.isEllipsis(f.Items[0]):
		return c.compileTemplate(f.Items[1], loops, true)
	}
	t := &template{kind: sequenceTemplate, shape: f.Kind}
	for i := 0; i < len(f.Items); i++ {
		item, inner := f.Items[i], loops[:len(loops):len(loops)]
		for !escaped && i+1 < len(f.Items) && c.isEllipsis(f.Items[i+1]) {
			inner, i = append(inner, &loop{}), i+1
		}
		compiled := c.compileTemplate(item, inner, escaped)
		compiled.loops = inner[len(loops):]
		for _, l := range compiled.loops {
			c.failed = c.failed || len(l.from) == 0
		}
		t.items = append(t.items, compiled)
	}
	if f.Tail != nil {
		t.tail = c.compileTemplate(f.Tail, loops, escaped)
	}
	return t
}

func (c *ruleCompiler) compileName(f *tree.Form, loops []*loop) *template {
	// Racket's templates have forms of their own.
	c.failed = c.failed || f.Text == "~?" || f.Text == "~@"
	v, ok := c.variables[f.ID]
	if !ok {
		index, seen := c.nameIndex[f.ID]
		if !seen {
			index = len(c.introduced)
			c.nameIndex[f.ID], c.introduced = index, append(c.introduced, f.ID)
		}
		return &template{kind: nameTemplate, index: index}
	}
	if v.depth > len(loops) {
		c.failed = true
		return &template{}
	}
	// A variable repeats with the innermost ellipses, and is constant in the others.
	register := v.register
	for _, l := range loops[len(loops)-v.depth:] {
		register = c.elementRegister(l, register)
	}
	return &template{kind: variableTemplate, index: register}
}

// elementRegister is the register in which a loop puts each repeat of another.
func (c *ruleCompiler) elementRegister(l *loop, register int) int {
	for i, from := range l.from {
		if from == register {
			return l.to[i]
		}
	}
	l.from, l.to = append(l.from, register), append(l.to, c.registers)
	c.registers++
	return c.registers - 1
}

// instantiate fills in a template. It returns nil if an ellipsis steps through
// sequences of different lengths, or the fuel runs out.
func (t *transcription) instantiate(p *template) *tree.Form {
	switch p.kind {
	case constantTemplate:
		return t.Constant(p.shape, p.text)
	case variableTemplate:
		return t.registers[p.index].form
	case nameTemplate:
		return t.alias(p.index)
	case sequenceTemplate:
	}
	items := t.Room(len(p.items))
	for _, item := range p.items {
		var ok bool
		if items, ok = t.repeat(items, item, item.loops); !ok {
			return nil
		}
	}
	var tail *tree.Form
	if p.tail != nil {
		if tail = t.instantiate(p.tail); tail == nil {
			return nil
		}
	}
	return t.Compound(p.shape, items, tail)
}

// repeat appends the instances of a template under its ellipses.
func (t *transcription) repeat(items []*tree.Form, p *template, loops []*loop) (_ []*tree.Form, ok bool) {
	if len(loops) == 0 {
		f := t.instantiate(p)
		return append(items, f), f != nil
	}
	l := loops[0]
	count := len(t.registers[l.from[0]].repeats)
	for _, from := range l.from {
		if len(t.registers[from].repeats) != count {
			return nil, false
		}
	}
	ok = t.Spend(count * len(l.from))
	for i := 0; i < count && ok; i++ {
		for k, from := range l.from {
			t.registers[l.to[k]] = t.registers[from].repeats[i]
		}
		items, ok = t.repeat(items, p, loops[1:])
	}
	return items, ok
}

func (t *transcription) alias(index int) *tree.Form {
	if t.aliases[index] == nil {
		t.aliases[index] = t.Alias(t.introduced[index])
	}
	return t.aliases[index]
}
