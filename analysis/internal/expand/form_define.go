package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// innermostName is the name in name, (name …) or ((name …) …), or nil.
func innermostName(header *form) *form {
	for (header.Kind == syntax.List || header.Kind == syntax.Broken) && len(header.Items) > 0 {
		header = header.Items[0]
	}
	if !header.IsSymbol() {
		return nil
	}
	return header
}

// definedName is the name that a well-formed define defines, or nil.
func definedName(f *form) *form {
	if !f.IsList(2) {
		return nil
	}
	header := f.Items[1]
	if header.IsSymbol() && len(f.Items) > 3 || !header.IsSymbol() && len(f.Items) < 3 {
		return nil
	}
	for depth := 0; !header.IsSymbol(); depth++ {
		if len(header.Items) == 0 || depth > maxCurrying {
			return nil
		}
		_, plain := parseFormals(header, 1)
		if _, keyed := parseKeywordFormals(header, 1); !plain && !keyed {
			return nil
		}
		header = header.Items[0]
	}
	return header
}

// definedValue expands the value of a well-formed define.
func (x *expander) definedValue(f *form) *ir.Node {
	switch {
	case !f.Items[1].IsSymbol():
		return x.curried(f.Items[1], func() *ir.Node { return x.body(f.Items[2:]) })
	case len(f.Items) == 2:
		return x.unspecified()
	}
	return x.expression(f.Items[2])
}

// curried makes a procedure for each level of a header such as ((f a) b).
func (x *expander) curried(header *form, body func() *ir.Node) *ir.Node {
	if header.IsSymbol() {
		return body()
	}
	return x.curried(header.Items[0], func() *ir.Node {
		x.nesting += levelsPerForm
		p, _ := x.formalsOf(header, 1)
		n := x.procedure(p, body)
		x.nesting -= levelsPerForm
		return n
	})
}

// queueDefinition binds a name in the scope being scanned, unless that has
// bound it already, and queues its value.
func (x *expander) queueDefinition(name *form, produce func() *ir.Node) *binding {
	name.Pin()
	b := x.declared(name.ID)
	again := b != nil && b.meaning == variableName
	if again {
		if x.uncertain {
			x.need(b.variable.Unit, x.definition)
		}
	} else {
		rival := b
		b = x.bindVariable(name)
		if b.variable.Unit == ir.NoUnit {
			b.variable.Unit = x.definition
		}
		if x.uncertain && rival != nil {
			b.rival, b.mayBeMacro = rival, true
		}
		if x.depth == 0 && x.home {
			x.program.TopLevel = append(x.program.TopLevel, b.variable)
		}
	}
	x.queue(item{target: b, again: again, produce: produce})
	return b
}

// defineUnknown queues an opaque definition of these names.
func (x *expander) defineUnknown(f *form, names []*form) {
	x.scanDefinition(f, func() {
		start := len(x.items)
		for _, name := range names {
			x.queueDefinition(x.symbol(name.ID), nil)
		}
		x.defineOpaquely(f, unsupported, x.takeItems(start))
	})
}

// queueTemporary queues the value of a variable that the program cannot name.
func (x *expander) queueTemporary(name string, produce func() *ir.Node) *ir.Var {
	v := x.temporary(name)
	v.Unit = x.definition
	x.queue(item{target: &binding{variable: v}, produce: produce})
	return v
}

func (x *expander) scanDefine(f *form) bool {
	name := definedName(f)
	if name == nil {
		return false
	}
	x.preload(f)
	standsAlone := x.depth == 0 && x.file == 0 && x.use == nil && x.definition == ir.NoUnit && !f.Has(tree.HasLoad) && !x.module.isNested()
	x.scanDefinition(f, func() {
		b := x.queueDefinition(name, func() *ir.Node { return x.definedValue(f) })
		looks := looksOf(f)
		b.source, b.procedure, b.mayBeMacro = f, looks.procedure, b.mayBeMacro || looks.macro
		x.markHeader(f)
		if standsAlone {
			x.items[len(x.items)-1].written = f
		}
	})
	return true
}

// looks are all that scanning learns from the value of a define.
type looks struct{ procedure, macro bool }

func looksOf(f *form) looks {
	if !f.Items[1].IsSymbol() {
		return looks{procedure: true}
	}
	maker := f.Items[len(f.Items)-1].HeadName()
	return looks{procedure: maker == "lambda" || maker == "λ", macro: maker == "make-syntax-transformer"}
}

// markHeader records where the header of a define is, if it has one.
func (x *expander) markHeader(f *form) {
	if header := f.Items[1]; !header.IsSymbol() && f.Has(tree.Written) {
		unit := x.unitAt(f.Unit)
		unit.Header, unit.HeaderEnd = header.Span.Start, header.Span.End
	}
}

func (x *expander) scanDefinePublic(f *form) bool {
	if !x.scanDefine(f) {
		return false
	}
	x.exportOwnName(definedName(f))
	return true
}

// strayDefine expands a define that stands where an expression should, as in
// (if test (define …)). The Schemes that allow it assign a global variable.
func (x *expander) strayDefine(f *form) *ir.Node {
	name := definedName(f)
	if name == nil {
		return nil
	}
	v := x.assignable(name)
	if v == nil {
		return x.opaque(f, unsupported)
	}
	return x.set(v, x.definedValue(f))
}

func (x *expander) scanDefineValues(f *form) bool {
	p, ok := parseFormals(f.Items[1], 0)
	if !ok || len(p.optional)+len(p.keyed) > 0 {
		return false
	}
	x.scanDefinition(f, func() {
		list := x.queueTemporary("values", func() *ir.Node {
			return x.primitive("%values->list", x.expression(f.Items[2]))
		})
		for _, name := range p.required {
			from := list
			x.queueDefinition(name, func() *ir.Node { return x.primitive("car", x.ref(from)) })
			list = x.queueTemporary("values", func() *ir.Node { return x.primitive("cdr", x.ref(from)) })
		}
		if p.rest != nil {
			x.queueDefinition(p.rest, func() *ir.Node { return x.ref(list) })
		}
	})
	return true
}
