package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// This file reads the record forms of Chez, Chicken, Gambit, Guile and MIT Scheme,
// which make most of their names up from the type's.

// optionName is the word in name: or #:name, or "".
func optionName(f *form) string {
	if name, ok := strings.CutSuffix(f.Text, ":"); ok && (f.IsSymbol() || f.IsKeyword()) {
		return name
	}
	if f.IsKeyword() {
		return f.Marker()
	}
	return ""
}

// usualRecord is a record with make-name and name?, whose own name is not bound.
func (x *expander) usualRecord(name *form) recordSpec {
	name.Pin()
	return recordSpec{name: x.nameLike(name, "rtd:", ""), constructor: x.nameLike(name, "make-", ""), predicate: x.nameLike(name, "", "?")}
}

// defineIf defines a record that was understood. The names made from one that a
// macro made up would need renaming too.
func (x *expander) defineIf(ok bool, f, name *form, spec recordSpec) bool {
	if ok = ok && name.ID.Base == nil; ok {
		x.defineRecord(f, spec)
	}
	return ok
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

// scanDefineType handles Gambit's (define-type name option: value … field …).
func (x *expander) scanDefineType(f *form) bool {
	name := f.Items[1]
	if !name.IsSymbol() {
		return false
	}
	spec, ok := x.usualRecord(name), true
	spec.copier = x.nameLike(name, "", "-copy")
	for rest := f.Items[2:]; len(rest) > 0 && ok; rest = rest[1:] {
		switch option := optionName(rest[0]); {
		case option == "":
			ok = x.parseTypeField(&spec, name, rest[0])
		case isFieldHint(option) || option == "opaque":
		case len(rest) < 2 || !rest[1].IsSymbol():
			ok = false
		default:
			target := map[string]**form{"constructor": &spec.constructor, "predicate": &spec.predicate, "copier": &spec.copier, "id": new(*form)}[option]
			if rest, ok = rest[1:], target != nil; ok {
				*target = rest[0]
			}
		}
	}
	return x.defineIf(ok, f, name, spec)
}

// isFieldHint reports whether an attribute only takes away from what a field does.
func isFieldHint(option string) bool {
	return slices.Contains([]string{"read-only", "read-write", "printable", "unprintable", "equality-test", "equality-skip"}, option)
}

// parseTypeField reads name or (name [accessor [modifier]] attribute: …).
func (x *expander) parseTypeField(spec *recordSpec, record, f *form) bool {
	names := []*form{f}
	if f.IsList(1) {
		names = slices.DeleteFunc(slices.Clone(f.Items), func(word *form) bool { return isFieldHint(optionName(word)) })
	}
	if len(names) == 0 || len(names) > 3 || !tree.All(names, func(word *form) bool { return word.IsSymbol() && optionName(word) == "" }) {
		return false
	}
	field := fieldSpec{name: names[0], accessor: x.nameLike(record, "", "-"+names[0].Text)}
	if len(names) == 1 {
		field.modifier, field.updater = x.nameLike(field.accessor, "", "-set!"), x.nameLike(field.accessor, "", "-set")
	} else {
		field.accessor = names[1]
	}
	if len(names) == 3 {
		field.modifier = names[2]
	}
	spec.fields = append(spec.fields, field)
	return true
}

// scanStructure handles MIT Scheme's (define-structure name field …), with the
// options that only choose names. Gambit's has the same shape and other setters.
func (x *expander) scanStructure(f *form) bool {
	name := parameterName(f.Items[1])
	if name == nil || len(f.Items) == 2 && len(f.Items[1].Items) > 0 {
		// Chez's is (define-structure (name field …)), and makes vectors.
		return false
	}
	spec, prefix := x.usualRecord(name), name.Text+"-"
	spec.copier = x.nameLike(name, "copy-", "")
	var arguments *form
	constructors := 0
	for _, option := range f.Items[1].Items[min(1, len(f.Items[1].Items)):] {
		words := option.Items
		switch kind := option.HeadName(); {
		case option.Named("copier") || option.Named("safe-accessors") || kind == "safe-accessors":
		case kind == "conc-name" && len(words) == 2 && words[1].Kind != syntax.List:
			prefix = strings.TrimPrefix(words[1].OwnText(), "#f")
		case kind == "copier" && len(words) == 2:
			spec.copier = parameterName(words[1])
		case kind == "predicate" && len(words) == 2:
			spec.predicate = parameterName(words[1])
		case kind == "constructor" && constructors == 0 && len(words) > 1 && len(words) < 4 && words[1].IsSymbol():
			if constructors, spec.constructor = 1, words[1]; len(words) == 3 {
				arguments = words[2]
			}
		default:
			return false
		}
	}
	for _, field := range f.Items[2:] {
		own := parameterName(field)
		// A default that is code would be run by the constructor.
		if own == nil || field.IsList(2) && (field.Items[1].IsSymbol() || field.Items[1].Kind == syntax.List) && arguments != nil {
			return false
		}
		accessor := x.nameLike(own, prefix, "")
		spec.fields = append(spec.fields, fieldSpec{
			name: own, accessor: accessor, defaulted: field.IsList(2),
			modifier: x.nameLike(accessor, "set-", "!"), otherModifier: x.nameLike(accessor, "", "-set!"),
		})
	}
	return x.defineIf(arguments == nil || spec.takes(arguments), f, name, spec)
}

// takes makes the constructor take the fields in a list, and reports whether they are fields.
func (spec *recordSpec) takes(list *form) bool {
	spec.arguments = []int{}
	for _, argument := range list.Items {
		spec.arguments = append(spec.arguments, slices.IndexFunc(spec.fields, func(field fieldSpec) bool { return field.name.ID == argument.ID }))
	}
	return list.IsList(0) && !slices.Contains(spec.arguments, -1)
}

// scanImmutableRecord handles Guile's form, whose setters make a new record.
func (x *expander) scanImmutableRecord(f *form) bool {
	spec, ok := x.parseR7RSRecord(f)
	if ok {
		for i, field := range spec.fields {
			spec.fields[i].modifier, spec.fields[i].updater = nil, field.modifier
		}
		x.defineRecord(f, spec)
	}
	return ok
}

// updatedRecord is a copy of a record with another value in one field.
func (x *expander) updatedRecord(record *recordType, index int, original, value *ir.Var) *ir.Node {
	made := x.copyRecord(record, original)
	made.Kids[index] = x.ref(value)
	return x.branch(x.primitive("%record?", x.ref(original)), made, nil)
}
