package expand

import (
	"slices"
	"strings"
)

// An importSet gives what it imports under a name, or nil. Sets are searched
// rather than listed, because the names of a standard or missing library are not
// known. If listed is set, the import spells the name out, so it must exist.
type importSet func(x *expander, name string, listed bool) *binding

// lookups hold what an expansion has found out about imports.
type lookups struct {
	// resolved remembers what the imports gave, once they are all scanned.
	resolved map[moduleName]*binding
	// missing holds the names that are listed for libraries that were not read.
	missing map[missingName]*binding
	// searching lists the modules whose exports are being looked up, to end cycles.
	searching []*module
}

type moduleName struct {
	module *module
	id     *identifier
}

type missingName struct{ library, name string }

// imported is what a symbol means in a module that does not define it.
func (x *expander) imported(m *module, id *identifier) *binding {
	if len(m.imports) == 0 {
		return x.freeBinding(id)
	}
	if b := x.resolved[moduleName{m, id}]; b != nil {
		return b
	}
	var found *binding
	for _, set := range slices.Backward(m.imports) {
		// What the program defines wins over what is only presumed.
		if b := set(x, id.name, false); b != nil && (found == nil || found == x.meanings[id.number].free || found.free && !b.free) {
			found = b
		}
	}
	if found == nil {
		found = x.freeBinding(id)
	}
	// A remembered answer would not leave its mark on a later trace.
	if x.scanned && !x.trace.incomplete {
		x.resolved[moduleName{m, id}] = found
	}
	return found
}

func (x *expander) addImport(set importSet) {
	if set != nil {
		x.module.imports = append(x.module.imports, set)
	}
}

func (x *expander) scanImport(f *form) bool     { return x.scanImports(f, x.parseImportSet) }
func (x *expander) scanUseModules(f *form) bool { return x.scanImports(f, x.guileImport) }

func (x *expander) scanImports(f *form, parse func(*form) importSet) bool {
	x.markDeclaration(f)
	for _, spec := range f.items[1:] {
		spec.pinAll()
		x.addImport(parse(spec))
	}
	return true
}

// scanRequireExtension handles SRFI 55, whose extensions are all built in.
func (x *expander) scanRequireExtension(f *form) bool {
	x.markDeclaration(f)
	if !all(f.items[1:], func(extension *form) bool { return extension.headName() == "srfi" }) {
		x.note(x.locate(f), "These extensions were not read, so their names are unknown; assumed that they do not redefine standard ones.")
	}
	return true
}

// parseImportSet reads an import set of R6RS or R7RS.
func (x *expander) parseImportSet(f *form) importSet {
	if !f.isList(2) || !f.items[1].isList(1) {
		return x.libraryImport(f)
	}
	operands := f.items[2:]
	switch f.headName() {
	case "only":
		return selected(x.parseImportSet(f.items[1]), operands)
	case "except":
		return without(x.parseImportSet(f.items[1]), operands)
	case "rename":
		inner := x.parseImportSet(f.items[1])
		renamed, others := selected(inner, operands), without(inner, operands)
		return func(x *expander, name string, listed bool) *binding {
			if b := renamed(x, name, listed); b != nil {
				return b
			}
			return others(x, name, listed)
		}
	case "prefix":
		if len(operands) == 1 {
			return prefixed(x.parseImportSet(f.items[1]), operands[0].text)
		}
	case "for", "library":
		return x.parseImportSet(f.items[1])
	}
	return x.libraryImport(f)
}

// guileImport reads (name …) or ((name …) option …).
func (x *expander) guileImport(f *form) importSet {
	if !f.isList(1) || !f.items[0].isList(1) {
		return x.libraryImport(f)
	}
	set, prefix := x.libraryImport(f.items[0]), ""
	for option, value := range options(f.items[1:]) {
		switch {
		case option == "select":
			set = selected(set, value.items)
		case option == "hide":
			set = without(set, value.items)
		case option == "prefix":
			prefix = value.text
		case option != "renamer":
		case value.isTuple(2) && value.headName() == "symbol-prefix-proc" && value.items[1].isTuple(2):
			prefix = value.items[1].items[1].text
		default:
			x.note(x.locate(value), "This renamer is not understood; the names that it makes are unknown.")
			return nil
		}
	}
	return prefixed(set, prefix)
}

// selected imports only some names, each perhaps renamed.
func selected(inner importSet, specs []*form) importSet {
	original := map[string]string{}
	for _, spec := range specs {
		if from, to, ok := renaming(spec); ok {
			original[to.text] = from.text
		}
	}
	return func(x *expander, name string, _ bool) *binding {
		if from, ok := original[name]; ok {
			return inner(x, from, true)
		}
		return nil
	}
}

func without(inner importSet, specs []*form) importSet {
	hidden := map[string]bool{}
	for _, spec := range specs {
		if from, _, ok := renaming(spec); ok {
			hidden[from.text] = true
		}
	}
	return func(x *expander, name string, listed bool) *binding {
		if hidden[name] {
			return nil
		}
		return inner(x, name, listed)
	}
}

func prefixed(inner importSet, prefix string) importSet {
	return func(x *expander, name string, listed bool) *binding {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			return inner(x, rest, listed)
		}
		return nil
	}
}

// standardLibraries are the names, or first words of names, that builtins stand for.
var standardLibraries = splitNames(map[string]bool{
	"scheme rnrs srfi chezscheme guile ice-9 mit chicken gambit gauche chibi/ chibi/match": true,
})

func isStandard(name []string) bool {
	return standardLibraries[name[0]] || standardLibraries[name[0]+"/"+strings.Join(name[1:], "/")]
}

// libraryImport imports all that the library with this name exports.
func (x *expander) libraryImport(f *form) importSet {
	name, ok := libraryName(f)
	if !ok {
		name = []string{f.text}
	}
	if m := x.findLibrary(f, name); m != nil {
		return func(x *expander, name string, _ bool) *binding { return x.exported(m, name) }
	}
	if isStandard(name) {
		return func(x *expander, name string, listed bool) *binding {
			if b := x.freeBinding(x.intern(name)); listed || b.meaning != unknownName {
				return b
			}
			return nil
		}
	}
	key := libraryKey(name)
	x.note(x.locate(f), "The library "+key+" was not read, so its names are unknown; assumed that it does not redefine standard ones.")
	return func(x *expander, name string, listed bool) *binding {
		if !listed {
			return nil
		}
		return x.missingBinding(missingName{key, name})
	}
}

func (x *expander) missingBinding(missing missingName) *binding {
	b := x.missing[missing]
	if b == nil {
		b = &binding{id: x.intern(missing.name)}
		if x.missing[missing] = b; x.assignedFree[missing.name] {
			x.entangled = true
			x.makeVariable(b)
		}
	}
	return b
}

// findLibrary is the module with a name, scanned if it has not been, or nil.
func (x *expander) findLibrary(f *form, name []string) *module {
	key := libraryKey(name)
	if x.libraries[key] == nil {
		if ahead, ok := x.ahead[key]; ok && !x.started[ahead.form] {
			// Its form is scanned twice, and may have changed its meaning in between.
			x.entangled = x.entangled || ahead.place.file == 0
			x.scanElsewhere(ahead.place, func() { x.scan(ahead.form) })
		} else if !isStandard(name) {
			x.loadLibrary(name)
		}
	} else if x.libraries[key].scanning {
		x.note(x.locate(f), "The import of "+key+" is cyclic; the macros that it defines later are not expanded at the top level here.")
	}
	return x.libraries[key]
}
