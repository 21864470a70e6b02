package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// EOPL's SLLGEN makes datatypes, and a parser that builds them, from a quoted
// grammar. A production is (datatype (item …) variant), and each symbol among its
// items is a field, at any depth of arbno and separated-list.

// productions reads the grammar in (sllgen:… tokens grammar), or gives nil. It is
// taken apart here, so all of it must stay with f.
func (x *expander) productions(f *form) []*form {
	// The definition of a name is not kept for a revision.
	x.trace.incomplete = true
	grammar := f.Items[2]
	if grammar.IsSymbol() {
		source := x.resolve(grammar).source
		if source == nil || !source.IsTuple(3) {
			return nil
		}
		grammar, x.digested[source] = source.Items[2], true
	}
	isProduction := func(p *form) bool {
		return p.IsTuple(3) && p.Items[0].IsSymbol() && p.Items[1].IsList(0) && p.Items[2].IsSymbol()
	}
	if !grammar.IsTuple(2) || x.keywordOf(grammar) != "quote" || !tree.ListOf(grammar.Items[1], isProduction) {
		return nil
	}
	grammar.PinAll()
	return grammar.Items[1].Items
}

// grammarFields lists a field for each symbol among the items.
func grammarFields(items []*form) (fields []*ir.Field) {
	for _, item := range items {
		if item.IsSymbol() {
			fields = append(fields, &ir.Field{Accessor: item.Text})
		} else if item.IsList(1) {
			fields = append(fields, grammarFields(item.Items[1:])...)
		}
	}
	return fields
}

// scanGrammarTypes handles sllgen:make-define-datatypes.
func (x *expander) scanGrammarTypes(f *form) bool {
	productions := x.productions(f)
	if productions == nil {
		return false
	}
	x.scanDefinition(f, func() {
		for _, operand := range f.Items[1:] {
			x.keepWhole(operand)
		}
		datatypes := map[string]*recordType{}
		for _, p := range productions {
			name := p.HeadName()
			if datatypes[name] == nil {
				datatypes[name] = x.defineDatatype(x.derivedName(name), x.derivedName(name+"?"))
			}
			record := &recordType{fields: grammarFields(p.Items[1].Items)}
			datatypes[name].variants[p.Items[2].Text] = record
			x.defineOperation(x.derivedName(p.Items[2].Text), len(record.fields), func(a []*ir.Var) *ir.Node {
				values := x.refs(a)
				for i := range values {
					values[i] = x.seq(x.ensure(x.primitive("%boolean", x.ref(a[i]))), values[i])
				}
				return x.access(ir.Make, record.fields, values...)
			})
		}
	})
	return true
}

// keepWhole keeps an operand that a macro reads, and the constant that it names.
func (x *expander) keepWhole(operand *form) {
	if operand.PinAll(); !operand.IsSymbol() {
		return
	}
	if b := x.resolve(operand); b.source != nil {
		b.source.Items[len(b.source.Items)-1].PinAll()
		x.digested[b.source] = true
		x.need(x.owner, b.variable.Unit)
	}
}

// grammarParser expands the makers of parsers: unknown code that calls the constructors.
func (x *expander) grammarParser(f *form) *ir.Node {
	mentions := slices.Clone(f.Items)
	for _, p := range x.productions(f) {
		mentions = append(mentions, x.derivedName(p.Items[2].Text))
	}
	f.Marks |= tree.Whole
	f.PinContents()
	return x.opaque(x.compound(syntax.List, mentions, nil), unknown)
}
