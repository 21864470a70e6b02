package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/syntax"
)

// scanStructure handles MIT Scheme's (define-structure name field …), with the
// options that only choose names. Gambit's has the same shape and other setters.
func (x *expander) scanStructure(f *form) bool {
	name := parameterName(f.Items[1])
	if name == nil {
		return false
	}
	if len(f.Items) == 2 && len(f.Items[1].Items) > 1 {
		return x.scanVectorStructure(f)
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
		case kind == "print-procedure" && len(words) == 2:
			spec.behaviour = append(spec.behaviour, words[1])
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
