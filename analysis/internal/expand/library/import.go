package library

import (
	"iter"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
)

// An Import is one import set: a library, and the names that it is seen under.
type Import struct {
	// Library is the form that names it.
	Library *tree.Form
	Source  Filter
	// Unknown is a part that is not understood, so that no name is known.
	Unknown *tree.Form
}

// A Filter gives the library's own name for an imported one, or false if the name
// is not imported. It works backwards because the names of a standard or missing
// library cannot be listed. If listed is set, the import spells the name out, so
// it must exist. A Filter holds no form.
type Filter func(name string) (original string, listed, ok bool)

// Everything imports a whole library.
func Everything(library *tree.Form) Import {
	return Import{Library: library, Source: func(name string) (string, bool, bool) { return name, false, true }}
}

// through puts another filter outside those of the import.
func (i Import) through(outer Filter) Import {
	inner := i.Source
	i.Source = func(name string) (string, bool, bool) {
		middle, listedOutside, ok := outer(name)
		if !ok {
			return "", false, false
		}
		original, listed, ok := inner(middle)
		return original, listed || listedOutside, ok
	}
	return i
}

// ParseImport reads an import set of R6RS or R7RS.
func ParseImport(f *tree.Form) Import {
	if !f.IsList(2) || !f.Items[1].IsList(1) && (!f.Items[1].IsSymbol() || len(f.Items) == 2) {
		return Everything(f)
	}
	operands := f.Items[2:]
	switch f.HeadName() {
	case "only":
		return ParseImport(f.Items[1]).through(selected(operands))
	case "except":
		return ParseImport(f.Items[1]).through(without(operands))
	case "rename":
		return ParseImport(f.Items[1]).through(renamed(operands))
	case "prefix", "add-prefix":
		if len(operands) == 1 {
			return ParseImport(f.Items[1]).through(Prefixed(operands[0].Text))
		}
	case "for", "library":
		return ParseImport(f.Items[1])
	}
	return Everything(f)
}

// ParseGuileImport reads (name …) or ((name …) option …).
func ParseGuileImport(f *tree.Form) Import {
	if !f.IsList(1) || !f.Items[0].IsList(1) {
		return Everything(f)
	}
	set, prefix := Everything(f.Items[0]), ""
	for option, value := range Options(f.Items[1:]) {
		switch {
		case option == "select":
			set = set.through(selected(value.Items))
		case option == "hide":
			set = set.through(without(value.Items))
		case option == "prefix":
			prefix = value.Text
		case option != "renamer":
		case value.IsTuple(2) && value.HeadName() == "symbol-prefix-proc" && value.Items[1].IsTuple(2):
			prefix = value.Items[1].Items[1].Text
		default:
			set.Unknown = value
		}
	}
	return set.through(Prefixed(prefix))
}

// Options yields each keyword of a Guile option list with the form after it.
func Options(items []*tree.Form) iter.Seq2[string, *tree.Form] {
	return func(yield func(string, *tree.Form) bool) {
		for i := 0; i+1 < len(items); i++ {
			name := items[i].Marker()
			if items[i].IsSymbol() && strings.HasPrefix(items[i].Text, ":") {
				name = items[i].Text[1:]
			}
			if name != "" && !yield(name, items[i+1]) {
				return
			}
		}
	}
}

// selected imports only some names, each perhaps renamed.
func selected(specs []*tree.Form) Filter {
	original := map[string]string{}
	for _, spec := range specs {
		if from, to, ok := renaming(spec); ok {
			original[to.Text] = from.Text
		}
	}
	return func(name string) (string, bool, bool) {
		from, ok := original[name]
		return from, true, ok
	}
}

func without(specs []*tree.Form) Filter {
	hidden := map[string]bool{}
	for _, spec := range specs {
		if from, _, ok := renaming(spec); ok {
			hidden[from.Text] = true
		}
	}
	return func(name string) (string, bool, bool) { return name, false, !hidden[name] }
}

func renamed(specs []*tree.Form) Filter {
	named, others := selected(specs), without(specs)
	return func(name string) (string, bool, bool) {
		if original, _, ok := named(name); ok {
			return original, true, true
		}
		return others(name)
	}
}

// Prefixed sees each name with a prefix.
func Prefixed(prefix string) Filter {
	return func(name string) (string, bool, bool) {
		rest, ok := strings.CutPrefix(name, prefix)
		return rest, false, ok
	}
}
