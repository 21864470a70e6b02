package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// This file has the forms of Racket's match that Wright's lacks.

// scanMatchDefine handles (match-define pattern value), and with several set
// (match-define-values (pattern …) values).
func (x *expander) scanMatchDefine(f *form, several bool) bool {
	p := f.Items[1]
	if several {
		p = x.listPattern(p)
	}
	r := patternReader{expander: x}
	if !r.read(p) || p.Size > maxPattern {
		x.defineUnknown(f, r.variables)
		return true
	}
	x.scanDefinition(f, func() {
		list := x.queueTemporary("matched", func() *ir.Node {
			value := x.expression(f.Items[2])
			if several {
				value = x.primitive("%values->list", value)
			}
			defer x.closeTo(x.open())
			m := matcher{expander: x, grammar: racketPatterns}
			m.part(p, value)
			parts := make([]*ir.Node, len(r.variables))
			for i, name := range r.variables {
				// One under a not is bound to nothing.
				if parts[i] = x.falsehood(); findVariable(m.bound, name) != nil {
					parts[i] = x.ref(findVariable(m.bound, name))
				}
			}
			return x.branch(x.conjunction(m.steps), x.node(ir.List, append(parts, x.null())...), x.failure())
		})
		for i, name := range r.variables {
			x.queueDefinition(name, func() *ir.Node { return x.nth(x.ref(list), i) })
		}
	})
	return true
}

// listPattern makes (list pattern …) of (pattern …), or (list* …) of a dotted one.
func (x *expander) listPattern(patterns *form) *form {
	patterns.Pin()
	if patterns.Kind != syntax.List {
		return patterns
	}
	head := "list"
	if patterns.Tail != nil {
		head = "list*"
	}
	return x.compound(syntax.List, slices.AppendSeq([]*form{x.coreName(head)}, patterns.Parts), nil)
}

// matchLists expands (head value [(pattern …) body …] …), whose value is a list.
func (x *expander) matchLists(f *form) *ir.Node {
	items := slices.Clone(f.Items)
	for i, clause := range items[2:] {
		if !clause.IsList(2) {
			return nil
		}
		clause.Pin()
		items[i+2] = x.compound(syntax.List, slices.Concat([]*form{x.listPattern(clause.Items[0])}, clause.Items[1:]), nil)
	}
	return racketPatterns.match(x, x.compound(syntax.List, items, nil))
}

// scanDefineMatch handles (define/match (name parameter …) [(pattern …) body …] …).
func (x *expander) scanDefineMatch(f *form) bool {
	header := f.Items[1]
	if header.Head() == nil || slices.ContainsFunc(header.Items, (*form).IsKeyword) {
		return false
	}
	p, ok := parseFormals(header, 1)
	if !ok {
		return false
	}
	subject := []*form{x.coreName("list")}
	for part := range header.Parts {
		if part != header.Head() {
			subject = append(subject, x.symbol(parameterName(part).ID))
		}
	}
	body := x.compound(f.Kind, append([]*form{x.coreName("%match-lists"), x.compound(f.Kind, subject, nil)}, f.Items[2:]...), nil)
	x.scanDefinition(f, func() {
		b := x.queueDefinition(header.Head(), func() *ir.Node {
			return x.procedure(p, func() *ir.Node { return x.expression(body) })
		})
		b.source, b.procedure = f, true
		x.markHeader(f)
	})
	return true
}
