package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// eoplKeywords are the forms of "Essentials of Programming Languages".
var eoplKeywords = splitNames(map[string]*keyword{
	"define-datatype": {scan: (*expander).scanDatatype, least: 2},
	"cases":           {expand: (*expander).cases, least: 2, chains: true, calls: "error"},

	"sllgen:make-define-datatypes":                        {scan: (*expander).scanGrammarTypes, least: 2, most: 2},
	"sllgen:make-string-parser sllgen:make-stream-parser": {expand: (*expander).grammarParser, least: 2, most: 2},
})

// scanDatatype handles (define-datatype name predicate (variant (field test) …) …).
// Each variant is a record, whose constructor tests its arguments.
func (x *expander) scanDatatype(f *form) bool {
	name, predicate, variants := f.Items[1], f.Items[2], f.Items[3:]
	isVariant := func(v *form) bool { return v.IsList(1) && v.Head() != nil && tree.All(v.Items[1:], isSyntaxBinding) }
	if !name.IsSymbol() || !predicate.IsSymbol() || !tree.All(variants, isVariant) {
		return false
	}
	x.scanDefinition(f, func() {
		datatype := x.defineDatatype(name, predicate)
		for _, variant := range variants {
			record, fields := &recordType{}, variant.Items[1:]
			for _, field := range fields {
				record.fields = append(record.fields, &ir.Field{Accessor: field.HeadName()})
			}
			datatype.variants[variant.HeadName()] = record
			x.defineOperation(variant.Head(), len(fields), func(a []*ir.Var) *ir.Node {
				values := x.refs(a)
				for i, field := range fields {
					x.unit(field, ir.Group)
					test := x.later(func() *ir.Node { return x.expression(field.Items[1]) })
					values[i] = x.seq(x.ensure(x.call(test, x.ref(a[i]))), values[i])
				}
				return x.access(ir.Make, record.fields, values...)
			})
		}
	})
	return true
}

// defineDatatype binds a datatype that has no variants yet.
func (x *expander) defineDatatype(name, predicate *form) *recordType {
	datatype := &recordType{variants: map[string]*recordType{}, foreign: true}
	x.queueDefinition(name, x.unspecified).record = datatype
	x.defineOperation(predicate, 1, func(a []*ir.Var) *ir.Node { return x.primitive("%record?", x.refs(a)...) })
	return datatype
}

// cases expands (cases datatype value (variant (name …) body …) … [(else body …)]).
// The fields of a datatype that is not known come from unknown code.
func (x *expander) cases(f *form) *ir.Node {
	if !f.Items[1].IsSymbol() {
		return nil
	}
	datatype, clauses := x.recordNamed(f.Items[1]), f.Items[3:]
	if !tree.All(clauses, func(clause *form) bool {
		if !clause.IsList(2) || x.is(clause.Items[0], "else") {
			return clause.IsList(2)
		}
		fits := datatype == nil || datatype.variants[clause.HeadName()] != nil &&
			len(datatype.variants[clause.HeadName()].fields) == len(clause.Items[1].Items)
		return fits && clause.IsList(3) && tree.ListOf(clause.Items[1], (*form).IsSymbol)
	}) {
		return nil
	}
	var steps []*ir.Node
	if datatype != nil {
		x.useRecord(f.Items[1])
	} else {
		// This keeps what may define it.
		f.Items[1].Pin()
		steps = append(steps, x.expression(f.Items[1]))
	}
	return x.withValue(x.expression(f.Items[2]), func(subject *ir.Var) *ir.Node {
		arms := make([]*ir.Node, len(clauses))
		for i, clause := range clauses {
			arms[i] = x.variantClause(datatype, clause, subject)
		}
		result := x.failure(x.ref(subject))
		for i, arm := range slices.Backward(arms) {
			if x.is(clauses[i].Items[0], "else") {
				// Even an else fails on a value of another type.
				result = x.branch(x.primitive("%record?", x.ref(subject)), arm, x.failure(x.ref(subject)))
			} else {
				result = x.branch(x.primitive("%stop?", x.ref(subject)), arm, result)
			}
		}
		return x.seq(append(steps, result)...)
	})
}

func (x *expander) variantClause(datatype *recordType, clause *form, subject *ir.Var) *ir.Node {
	x.unit(clause, ir.Group)
	if clause.Items[0].Pin(); x.is(clause.Items[0], "else") {
		return x.body(clause.Items[1:])
	}
	defer x.closeTo(x.open())
	names := clause.Items[1].Items
	return x.block(len(names), func(i int) *ir.Node {
		if datatype == nil {
			return x.define(x.bind(names[i]), x.node(ir.Opaque, x.ref(subject)))
		}
		return x.define(x.bind(names[i]), x.readField(datatype.variants[clause.HeadName()], i, subject))
	}, clause.Items[2:])
}
