package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
)

var gambitKeywords = splitNames(map[string]*keyword{
	"define-structure": {scan: (*expander).scanDefineType, least: 1},
})

// withGambitSpellings adds ##if and its kin, which no program can rebind.
func withGambitSpellings(table map[string]*keyword) map[string]*keyword {
	for name := range strings.FieldsSeq("quote lambda if set! begin define define-macro define-syntax let let* letrec cond case and or include") {
		table["##"+name] = table[name]
	}
	return table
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
	spec.arguments = []int{}
	for i, field := range spec.fields {
		if !field.defaulted {
			spec.arguments = append(spec.arguments, i)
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
	// The constructor does not take a field that has a first value, here a constant.
	at := slices.IndexFunc(names, func(word *form) bool { return optionName(word) == "init" })
	if at >= 0 {
		if at+1 == len(names) || names[at+1].IsSymbol() || names[at+1].IsList(0) && x.keywordOf(names[at+1]) != "quote" {
			return false
		}
		names = slices.Delete(names, at, at+2)
	}
	if len(names) == 0 || len(names) > 3 || !tree.All(names, func(word *form) bool { return word.IsSymbol() && optionName(word) == "" }) {
		return false
	}
	field := fieldSpec{name: names[0], defaulted: at >= 0, accessor: x.nameLike(record, "", "-"+names[0].Text)}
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

// isSystemHeader reports whether an included file only lists Gambit's built-in names.
func isSystemHeader(name string) bool {
	return slices.Contains([]string{"~~lib/gambit#.scm", "~~lib/r5rs#.scm", "~~lib/r4rs#.scm", "~~/lib/gambit#.scm"}, name)
}
