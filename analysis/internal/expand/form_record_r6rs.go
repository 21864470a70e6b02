package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

func (x *expander) parseR6RSRecord(f *form) (spec recordSpec, ok bool) {
	switch names := f.Items[1]; {
	case names.IsSymbol():
		spec.name = names
		spec.constructor, spec.predicate = x.derivedName("make-"+names.Text), x.derivedName(names.Text+"?")
	case names.IsTuple(3) && tree.All(names.Items, (*form).IsSymbol):
		spec.name, spec.constructor, spec.predicate = names.Items[0], names.Items[1], names.Items[2]
	default:
		return spec, false
	}
	// The names derived from one that a macro made up would need renaming too.
	if spec.name.ID.Base != nil || !tree.All(f.Items[2:], func(clause *form) bool { return x.parseRecordClause(&spec, clause) }) {
		return spec, false
	}
	// A child must have a protocol if its parent does.
	return spec, spec.parent == nil || spec.parent.record.builder == nil || spec.protocol != nil
}

func (x *expander) parseRecordClause(spec *recordSpec, clause *form) bool {
	if !clause.IsList(1) {
		return false
	}
	switch clause.HeadName() {
	case "fields":
		return tree.All(clause.Items[1:], func(field *form) bool { return x.parseField(spec, field) })
	case "parent":
		if clause.IsTuple(2) && clause.Items[1].IsSymbol() {
			spec.parent = x.resolve(clause.Items[1])
		}
		return spec.parent != nil && spec.parent.record != nil
	case "protocol":
		if clause.IsTuple(2) {
			spec.protocol = clause.Items[1]
		}
		return spec.protocol != nil
	case "sealed", "opaque", "nongenerative":
		return true
	}
	return false
}

// parseField reads name, (immutable name [accessor]) or
// (mutable name [accessor modifier]).
func (x *expander) parseField(spec *recordSpec, f *form) bool {
	names, mutable := []*form{f}, f.HeadName() == "mutable"
	if !f.IsSymbol() {
		if !f.IsList(2) || !tree.All(f.Items, (*form).IsSymbol) || !mutable && f.HeadName() != "immutable" {
			return false
		}
		names = f.Items[1:]
	}
	usual := spec.name.Text + "-" + names[0].Text
	field := fieldSpec{name: names[0], accessor: x.derivedName(usual)}
	if len(names) > 1 {
		field.accessor = names[1]
	}
	if len(names) > 2 {
		field.modifier = names[2]
	} else if mutable {
		field.modifier = x.derivedName(usual + "-set!")
	}
	spec.fields = append(spec.fields, field)
	return true
}

// protocolBuilder makes a procedure from finish, which takes every field and
// returns the record, to the constructor that the protocol makes of it. A child
// passes its parent's builder a finish that adds the child's own fields.
func (x *expander) protocolBuilder(spec recordSpec) *ir.Node {
	return x.withValue(x.expression(spec.protocol), func(protocol *ir.Var) *ir.Node {
		finish := x.temporary("finish")
		return x.function(x.call(x.ref(protocol), x.protocolArgument(spec, finish)), finish)
	})
}

func (x *expander) protocolArgument(spec recordSpec, finish *ir.Var) *ir.Node {
	if spec.parent == nil {
		return x.ref(finish)
	}
	parent := spec.parent.record
	parentFields, own := x.temporaries("field", len(parent.fields)), x.temporaries("field", len(spec.fields))
	record := x.call(x.ref(finish), x.refs(slices.Concat(parentFields, own))...)
	if parent.builder == nil {
		return x.function(x.function(record, own...), parentFields...)
	}
	arguments := x.temporary("arguments")
	constructor := x.call(x.ref(parent.builder), x.function(record, parentFields...))
	return x.variadic(x.function(x.primitive("apply", constructor, x.ref(arguments)), own...), arguments)
}
