package expand

import (
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// innermostName is the name in name, (name …) or ((name …) …), or nil.
func innermostName(header *form) *form {
	for (header.kind == syntax.List || header.kind == syntax.Broken) && len(header.items) > 0 {
		header = header.items[0]
	}
	if !header.isSymbol() {
		return nil
	}
	return header
}

// definedName is the name that a well-formed define defines, or nil.
func definedName(f *form) *form {
	if !f.isList(2) {
		return nil
	}
	header := f.items[1]
	if header.isSymbol() && len(f.items) > 3 || !header.isSymbol() && len(f.items) < 3 {
		return nil
	}
	for depth := 0; !header.isSymbol(); depth++ {
		if len(header.items) == 0 || depth > maxCurrying {
			return nil
		}
		if _, ok := parseFormals(header, 1); !ok {
			return nil
		}
		header = header.items[0]
	}
	return header
}

// definedValue expands the value of a well-formed define.
func (x *expander) definedValue(f *form) *ir.Node {
	switch {
	case !f.items[1].isSymbol():
		return x.curried(f.items[1], func() *ir.Node { return x.body(f.items[2:]) })
	case len(f.items) == 2:
		return x.unspecified()
	}
	return x.expression(f.items[2])
}

// curried makes a procedure for each level of a header such as ((f a) b).
func (x *expander) curried(header *form, body func() *ir.Node) *ir.Node {
	if header.isSymbol() {
		return body()
	}
	return x.curried(header.items[0], func() *ir.Node {
		x.nesting += levelsPerForm
		p, _ := parseFormals(header, 1)
		n := x.procedure(p, body)
		x.nesting -= levelsPerForm
		return n
	})
}

// queueDefinition binds a name in the scope being scanned, unless that has
// bound it already, and queues its value.
func (x *expander) queueDefinition(name *form, produce func() *ir.Node) *binding {
	name.pin()
	b := x.declared(name.id)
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
	standsAlone := x.depth == 0 && x.file == 0 && x.use == nil && x.definition == ir.NoUnit && !f.has(hasLoad)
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
	if !f.items[1].isSymbol() {
		return looks{procedure: true}
	}
	maker := f.items[len(f.items)-1].headName()
	return looks{procedure: maker == "lambda", macro: maker == "make-syntax-transformer"}
}

// markHeader records where the header of a define is, if it has one.
func (x *expander) markHeader(f *form) {
	if header := f.items[1]; !header.isSymbol() && f.has(written) {
		unit := x.unitAt(f.unit)
		unit.Header, unit.HeaderEnd = header.span.Start, header.span.End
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
	p, ok := parseFormals(f.items[1], 0)
	if !ok || len(p.optional)+len(p.keyed) > 0 {
		return false
	}
	x.scanDefinition(f, func() {
		list := x.queueTemporary("values", func() *ir.Node {
			return x.primitive("%values->list", x.expression(f.items[2]))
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
