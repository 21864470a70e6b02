package rules

import (
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

type patternKind uint8

const (
	anyPattern patternKind = iota
	variablePattern
	literalPattern
	constantPattern
	sequencePattern
)

// A pattern is the left side of a syntax rule, or a part of it.
type pattern struct {
	kind patternKind
	// shape is the kind of a constant or a sequence, text the text of a constant,
	// and id a literal.
	shape syntax.Kind
	text  string
	id    *tree.Identifier
	// register is that of a variable. Those inside repeated run from register to endRegister.
	register, endRegister int
	// A sequence is (before … repeated <ellipsis> after … . tail).
	before, after  []*pattern
	repeated, tail *pattern
	// These are the demands of syntax-parse's name:id and its kin, name:expr and ...+.
	class                  func(*tree.Form) bool
	isExpression, nonEmpty bool
}

var atomClasses = map[string]func(*tree.Form) bool{
	"id": (*tree.Form).IsSymbol, "identifier": (*tree.Form).IsSymbol, "str": (*tree.Form).IsString,
	"string": (*tree.Form).IsString, "number": (*tree.Form).IsNumber, "keyword": (*tree.Form).IsKeyword,
}

func (c *ruleCompiler) compilePattern(f *tree.Form, depth int) *pattern {
	switch {
	case f.Kind == syntax.List || f.Kind == syntax.Vector:
		return c.compileSequence(f.Kind, f.Items, f.Tail, depth)
	case !f.IsSymbol():
		return &pattern{kind: constantPattern, shape: f.Kind, text: f.OwnText()}
	case c.isLiteral(f):
		return &pattern{kind: literalPattern, id: f.ID}
	}
	id, p := f.ID, &pattern{kind: anyPattern}
	if name, class, ok := strings.Cut(f.Text, ":"); ok && c.classes {
		// A name that a macro made up cannot be cut in two.
		c.failed = c.failed || f.ID.Base != nil || name == "" || atomClasses[class] == nil && class != "expr"
		id, p.class, p.isExpression = c.names.Intern(name), atomClasses[class], class == "expr"
	}
	if id.Name != "_" {
		c.failed = c.failed || c.isEllipsis(f) || c.classes && strings.HasPrefix(f.Text, "~")
		c.variables[id] = patternVariable{register: c.registers, depth: depth}
		p.kind, p.register = variablePattern, c.registers
		c.registers++
	}
	return p
}

func (c *ruleCompiler) compileSequence(kind syntax.Kind, items []*tree.Form, tail *tree.Form, depth int) *pattern {
	p := &pattern{kind: sequencePattern, shape: kind}
	for i := 0; i < len(items); i++ {
		switch {
		case p.repeated != nil:
			p.after = append(p.after, c.compilePattern(items[i], depth))
		case i+1 < len(items) && c.isEllipsis(items[i+1]):
			p.register = c.registers
			p.repeated = c.compilePattern(items[i], depth+1)
			p.endRegister, p.nonEmpty = c.registers, items[i+1].Text == "...+"
			i++
		default:
			p.before = append(p.before, c.compilePattern(items[i], depth))
		}
	}
	if tail != nil {
		p.tail = c.compilePattern(tail, depth)
	}
	return p
}

func (t *transcription) match(p *pattern, f *tree.Form) bool {
	if p.kind == anyPattern || p.kind == variablePattern {
		if p.class != nil && !p.class(f) || p.isExpression && f.IsKeyword() {
			return false
		}
		if t.Capture(f); p.class != nil {
			t.inspected = append(t.inspected, f)
		}
		if p.kind == variablePattern {
			t.registers[p.register] = capture{form: f}
		}
		return true
	}
	t.inspected = append(t.inspected, f)
	if p.kind == literalPattern {
		return f.IsSymbol() && t.IsLiteral(f, p.id)
	}
	if p.kind == constantPattern {
		return f.Kind == p.shape && f.Text == p.text
	}
	if p.repeated != nil && p.tail != nil {
		// This is the one shape that a hole can match where f does not.
		f.Pin()
	}
	if f.Kind == p.shape {
		return t.matchSequence(p, f.Items, f.Tail)
	}
	// (x ... . tail) also matches what is not a list at all.
	return p.shape == syntax.List && t.matchSequence(p, nil, f)
}

func (t *transcription) matchSequence(p *pattern, items []*tree.Form, tail *tree.Form) bool {
	spare := len(items) - len(p.before) - len(p.after)
	if spare < 0 || spare == 0 && p.nonEmpty || p.tail == nil && (tail != nil || spare > 0 && p.repeated == nil) || !t.Spend(len(p.before)) {
		return false
	}
	if !t.matchEach(p.before, items) {
		return false
	}
	items = items[len(p.before):]
	if p.repeated != nil {
		if !t.matchEach(p.after, items[spare:]) || !t.matchRepeats(p, items[:spare]) {
			return false
		}
		items = nil
	}
	if p.tail == nil {
		return true
	}
	for _, item := range items {
		t.Capture(item)
	}
	return t.match(p.tail, t.Compound(syntax.List, items, tail))
}

func (t *transcription) matchEach(patterns []*pattern, items []*tree.Form) bool {
	for i, p := range patterns {
		if !t.match(p, items[i]) {
			return false
		}
	}
	return true
}

func (t *transcription) matchRepeats(p *pattern, items []*tree.Form) bool {
	registers, count := t.registers[p.register:p.endRegister], len(items)
	if !t.Spend(count * max(len(registers), 1)) {
		return false
	}
	repeats := make([]capture, len(registers)*count)
	for i, item := range items {
		if !t.match(p.repeated, item) {
			return false
		}
		for s, captured := range registers {
			repeats[s*count+i] = captured
		}
	}
	for s := range registers {
		registers[s] = capture{repeats: repeats[s*count : (s+1)*count]}
	}
	return true
}
