package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/library"
	"schemeslice/analysis/internal/expand/rules"
	"schemeslice/analysis/internal/expand/tree"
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
	// formBindings holds those of the sets of forms, and derivedRules the derived
	// forms that have been used. Those have their environment in core.
	formBindings map[formName]*binding
	derivedRules map[string]rules.Macro
	core         *macro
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
	found := x.search(m.imports, id)
	if found == nil {
		found = x.freeBinding(id)
	}
	// A remembered answer would not leave its mark on a later trace.
	if x.scanned && !x.trace.incomplete {
		x.resolved[moduleName{m, id}] = found
	}
	return found
}

// search is what the latest of some imports gives, or nil.
func (x *expander) search(sets []importSet, id *identifier) (found *binding) {
	for _, set := range slices.Backward(sets) {
		// What the program defines wins over what is only presumed.
		if b := set(x, id.Name, false); b != nil && (found == nil || found == x.meanings[id.Number].free || found.free && !b.free) {
			found = b
		}
	}
	return found
}

func (x *expander) addImport(i library.Import) {
	all := x.libraryImport(i.Library)
	if i.Unknown != nil {
		x.note(x.locate(i.Unknown), "This renamer is not understood; the names that it makes are unknown.")
		return
	}
	x.module.imports = append(x.module.imports, filter(i, all))
}

// filter is the part of all that an import lets through.
func filter(i library.Import, all importSet) importSet {
	source := i.Source
	return func(x *expander, name string, listedOutside bool) *binding {
		if original, listed, ok := source(name); ok {
			return all(x, original, listed || listedOutside)
		}
		return nil
	}
}

func orElse(first, second importSet) importSet {
	return func(x *expander, name string, listed bool) *binding {
		if b := first(x, name, listed); b != nil {
			return b
		}
		return second(x, name, listed)
	}
}

func exportsOf(m *module) importSet {
	return func(x *expander, name string, _ bool) *binding { return x.exported(m, name) }
}

// standardNames is the import set of a library that builtins stand for.
func standardNames(x *expander, name string, listed bool) *binding {
	if b := x.freeBinding(x.intern(name)); listed || b.meaning != unknownName {
		return b
	}
	return nil
}

func (x *expander) scanImport(f *form) bool     { return x.scanImports(f, library.ParseImport) }
func (x *expander) scanUseModules(f *form) bool { return x.scanImports(f, library.ParseGuileImport) }

func (x *expander) scanImports(f *form, parse func(*form) library.Import) bool {
	x.markDeclaration(f)
	for _, spec := range f.Items[1:] {
		spec.PinAll()
		x.addImport(parse(spec))
	}
	return true
}

// scanRequireExtension handles SRFI 55, whose extensions are all built in.
func (x *expander) scanRequireExtension(f *form) bool {
	x.markDeclaration(f)
	if !tree.All(f.Items[1:], func(extension *form) bool { return extension.HeadName() == "srfi" }) {
		x.note(x.locate(f), "These extensions were not read, so their names are unknown; assumed that they do not redefine standard ones.")
	}
	return true
}

// libraryImport imports all that the library with this name exports.
func (x *expander) libraryImport(f *form) importSet {
	name := library.NameOf(f)
	if m := x.findLibrary(f, name); m != nil {
		return exportsOf(m)
	}
	if forms := libraryForms[strings.Join(name, "/")]; forms != "" {
		return orElse(x.importForms(x.module, forms), standardNames)
	}
	if name.IsStandard() {
		return standardNames
	}
	return x.missingLibrary(f, name.String())
}

// missingLibrary is the import set of a library that was not read.
func (x *expander) missingLibrary(f *form, key string) importSet {
	// The user cannot help what an installed library imports, and its unknown names have notes.
	if !x.files[x.file].installed {
		x.noteUnread(f, "The library "+key+" was not read, so its names are unknown")
	}
	return func(x *expander, name string, listed bool) *binding {
		if !listed {
			return nil
		}
		return x.missingBinding(missingName{key, name})
	}
}

func (x *expander) missingBinding(missing missingName) *binding {
	b := x.missing[missing]
	if like := x.declaredLike(missing.name); like != nil {
		return like
	}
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
func (x *expander) findLibrary(f *form, name library.Name) *module {
	key := name.String()
	if x.libraries[key] == nil {
		if ahead, ok := x.ahead[key]; ok && !x.started[ahead.form] {
			// Its form is scanned twice, and may have changed its meaning in between.
			x.entangled = x.entangled || ahead.place.file == 0
			x.scanElsewhere(ahead.place, func() { x.scan(ahead.form) })
		} else if libraryForms[strings.Join(name, "/")] == "" || !name.IsStandard() {
			x.loadLibrary(name)
		}
	} else if x.libraries[key].scanning {
		x.note(x.locate(f), "The import of "+key+" is cyclic; the macros that it defines later are not expanded at the top level here.")
	}
	return x.libraries[key]
}
