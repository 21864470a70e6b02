package expand

import (
	"schemeslice/analysis/internal/expand/library"
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

var chezKeywords = splitNames(map[string]*keyword{
	"exclusive-cond":   {expand: (*expander).cond, chains: true},
	"record-case":      derived("record-case", keyword{chains: true}),
	"critical-section": {expand: (*expander).begin, body: 1},
	"file-options buffer-mode eol-style error-handling-mode endianness": derived("option-words", keyword{}),

	"define-type": nil,
})

// scanModule handles the module forms of Chez and Chicken, which are
// (module [name] exports form …), and Racket's in a file of another dialect.
func (x *expander) scanModule(f *form) bool {
	operands := f.Items[1:]
	// Only a module of Chicken's must start by importing its language.
	isolated := len(operands) > 2 && (operands[1].Named("*") || operands[1].IsList(0)) && x.importsLanguage(operands[2:])
	named := len(operands) > 1 && (operands[0].IsSymbol() || isolated)
	switch {
	case x.depth == 0 && named && !operands[1].IsList(0) && !operands[1].Named("*"):
		return !operands[1].Named("=") && x.scanRacketModule(f)
	case x.depth > 0 || !named && !operands[0].IsList(0):
		x.defineOpaquely(f, unsupported, nil)
		return true
	}
	outer, name := x.module, library.Name{"module"}
	if named {
		name, operands = library.NameOf(operands[0]), operands[1:]
	}
	x.declareModule(f, name)
	m := x.module
	if !isolated {
		m.enclose(outer)
	}
	x.scanAll(operands[1:])
	x.exportListed(operands[0])
	if m.scanning, x.module = false, outer; !named {
		outer.imports = append(outer.imports, exportsOf(m))
		delete(x.libraries, name.String())
	}
	return true
}

func (x *expander) importsLanguage(forms []*form) bool {
	for _, f := range forms {
		if x.keywordOf(f) == "import" && (f.Find("scheme") != nil || f.Find("chicken") != nil) {
			return true
		}
	}
	return false
}

// exportListed exports *, or a list of names in which (macro name …) also has
// those that the macro uses.
func (x *expander) exportListed(list *form) {
	list.PinAll()
	if list.Named("*") {
		for _, name := range x.allDefined().names {
			x.module.export(name.outer, name.inner)
		}
	}
	for _, item := range list.Items {
		if item.Kind == list.Kind && len(item.Items) > 1 && optionName(item.Items[0]) != "" {
			item = item.Items[1]
		}
		if name := parameterName(item); name != nil {
			x.module.export(name.Text, name.ID)
		}
	}
}

// scanDefineRecord handles Chicken's (define-record name field …) and Chez's
// (define-record name [parent] (field …)).
func (x *expander) scanDefineRecord(f *form) bool {
	name, rest := f.Items[1], f.Items[2:]
	if !name.IsSymbol() {
		return false
	}
	spec := x.usualRecord(name)
	if tree.All(rest, (*form).IsSymbol) {
		for _, field := range rest {
			accessor := x.nameLike(name, "", "-"+field.Text)
			spec.fields = append(spec.fields, fieldSpec{name: field, accessor: accessor, modifier: x.nameLike(accessor, "", "-set!")})
		}
		return x.defineIf(true, f, name, spec)
	}
	if len(rest) == 2 && x.recordNamed(rest[0]) != nil {
		spec.parent, rest = x.resolve(rest[0]), rest[1:]
	}
	if len(rest) != 1 || !rest[0].IsList(0) || rest[0].HeadName() == "setter" {
		return false
	}
	spec.name, spec.readable = name, true
	for _, field := range rest[0].Items {
		words := field.Items
		if field.IsSymbol() {
			words = []*form{field}
		} else if !field.IsList(1) || !tree.All(words, (*form).IsSymbol) || len(words) > 2 {
			return false
		}
		own := words[len(words)-1]
		accessor := x.nameLike(name, "", "-"+own.Text)
		spec.fields = append(spec.fields, fieldSpec{name: own, accessor: accessor})
		if field.HeadName() != "immutable" {
			spec.fields[len(spec.fields)-1].modifier = x.nameLike(accessor, "set-", "!")
		}
	}
	return x.defineIf(true, f, name, spec)
}

// scanVectorStructure handles Chez's (define-structure (name field …)), whose
// instances are vectors that start with the name.
func (x *expander) scanVectorStructure(f *form) bool {
	header := f.Items[1]
	if !tree.ListOf(header, (*form).IsSymbol) || header.Head().ID.Base != nil {
		return false
	}
	name, fields := header.Head(), header.Items[1:]
	x.scanDefinition(f, func() {
		x.defineOperation(x.nameLike(name, "make-", ""), len(fields), func(a []*ir.Var) *ir.Node {
			return x.node(ir.Vector, append([]*ir.Node{x.constant(ir.Symbol, name.Text)}, x.refs(a)...)...)
		})
		x.defineOperation(x.nameLike(name, "", "?"), 1, func(a []*ir.Var) *ir.Node {
			return x.primitive("%stop?", x.conjunction([]*ir.Node{
				x.primitive("vector?", x.ref(a[0])), x.primitive("vector-ref", x.ref(a[0]), x.number(0)),
			}))
		})
		for i, field := range fields {
			accessor := x.nameLike(name, "", "-"+field.Text)
			x.defineOperation(accessor, 1, func(a []*ir.Var) *ir.Node { return x.primitive("vector-ref", x.ref(a[0]), x.number(i+1)) })
			x.defineOperation(x.nameLike(accessor, "set-", "!"), 2, func(a []*ir.Var) *ir.Node {
				return x.primitive("vector-set!", x.ref(a[0]), x.number(i+1), x.ref(a[1]))
			})
		}
	})
	return true
}
