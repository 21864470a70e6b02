package expand

import (
	"path/filepath"
	"slices"

	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand/library"
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A sourceFile is a file that has been read.
type sourceFile struct {
	index  int32
	path   string
	forms  []*form
	size   int
	choice dialect.Choice
	// module is the one that it was the first file of.
	module *module
	// includer is the first form to include it other than at the top level.
	includer *form
	// active reports that it is being scanned, and loaded that it has been.
	active, loaded bool
	// installed reports that it came with the system.
	installed bool
}

// A project holds the files and modules of a program.
type project struct {
	files     map[int32]*sourceFile
	fileOrder []*sourceFile
	// byPath remembers each path that was tried; the file is nil if it failed.
	byPath  map[string]*sourceFile
	modules []*module
	// ahead holds the libraries that the files define, which an import may need
	// before scanning has started them.
	ahead   map[string]placedForm
	started map[*form]bool
	// preloaded holds, for each load that is not at the top level, the units of
	// what it loads.
	preloaded map[*form][]ir.UnitID
	// macroCode holds the definitions that only the macros of a module see.
	macroCode map[*module][]*form
	// catalogs holds the features of each SLIB catalog that was read.
	catalogs    map[*sourceFile]map[string]*form
	importDepth int
	// addedFolders are those that the program puts on the load path.
	addedFolders []string
	// dataRead sums the sizes of the files, as the reader counts them.
	dataRead int
	// installedData sums those of the installed files.
	installedData int
	// scanned reports that the first pass over the top level has ended.
	scanned bool
}

type placedForm struct {
	place place
	form  *form
}

func newProject() project {
	return project{
		files: map[int32]*sourceFile{}, byPath: map[string]*sourceFile{},
		ahead: map[string]placedForm{}, started: map[*form]bool{}, preloaded: map[*form][]ir.UnitID{},
		macroCode: map[*module][]*form{}, catalogs: map[*sourceFile]map[string]*form{},
	}
}

func (x *expander) addFile(index int32, path string, file *syntax.File) *sourceFile {
	source := &sourceFile{index: index, path: path, choice: file.Choice, forms: make([]*form, len(file.Forms))}
	for i, d := range file.Forms {
		source.forms[i] = x.convert(d, index, tree.Written)
		source.size += int(source.forms[i].Size)
	}
	x.grant(source.size)
	x.dataRead += file.Size
	x.items = slices.Grow(x.items, len(file.Forms))
	expected := min(expectedUnits(source.forms), maxReservedUnits)
	x.sources, x.program.Units = slices.Grow(x.sources, expected), slices.Grow(x.program.Units, expected)
	for _, e := range file.Errors {
		x.program.Errors = append(x.program.Errors, ir.Note{Span: ir.Span{File: index, Start: e.Start, End: e.End}, Message: e.Message})
	}
	if file.Folded {
		x.note(ir.Span{File: index}, "This file is written in upper case, so it was read as if it began with #!fold-case.")
	}
	x.files[index], x.fileOrder = source, append(x.fileOrder, source)
	if path != "" {
		x.byPath[filepath.Clean(path)] = source
	}
	return source
}

// expectedUnits guesses how many units the forms will have. In code nearly every
// datum gets one; in a large table none does.
func expectedUnits(forms []*form) (count int) {
	for _, f := range forms {
		if f.Size <= maxConstant {
			count += int(f.Size)
		} else if count++; f.HeadName() != "quote" {
			count += expectedUnits(f.Items)
		}
	}
	return count
}

func (x *expander) linkFile(source *sourceFile) {
	parent := ir.NoUnit
	if source.includer != nil {
		parent = source.includer.Unit
	}
	for _, f := range source.forms {
		// Datum labels tie all the constants of a form together.
		x.entangled = x.entangled || source.index == 0 && f.Has(tree.HasIrregular)
		x.keepLabels(f)
		x.linkUnits(f, parent, false)
	}
}

// scanFile scans a file's forms into the current module.
func (x *expander) scanFile(source *sourceFile) {
	outer, modules := x.place, len(x.modules)
	x.file, source.active, source.loaded = source.index, true, true
	for _, f := range source.forms {
		if head := f.HeadName(); x.depth == 0 && f.IsList(2) && (head == "define-library" || head == "library") {
			if name, ok := library.ParseName(f.Items[1]); ok {
				x.ahead[name.String()] = placedForm{x.place, f}
			}
		}
	}
	switch {
	case x.module.dialect != nil:
		x.scanAll(source.forms)
	case source.choice.Language != "" && source.choice.System == dialect.Racket:
		source.module = x.module
		x.scanLanguageFile(source)
	default:
		source.module = x.module
		x.speak(x.module, source.choice.Dialect)
		x.scanAll(source.forms)
	}
	// A Guile module ends with its file.
	for _, m := range x.modules[modules:] {
		m.scanning = false
	}
	x.place, source.active = outer, false
}

// scanElsewhere scans top-level forms that are no part of the current one.
func (x *expander) scanElsewhere(p place, scan func()) {
	outer, state, fuel, exhausted := x.place, x.scanState, x.fuel, x.exhausted
	x.place, x.scanState = place{module: p.module, file: p.file, home: p.home}, scanState{}
	x.exhausted = false
	x.importDepth++
	scan()
	x.importDepth--
	x.place, x.scanState, x.fuel, x.exhausted = outer, state, fuel, exhausted
}

// findFile reads the first file that exists, among a name with each extension in
// each folder.
func (x *expander) findFile(folders []string, name string, extensions ...string) *sourceFile {
	x.trace.incomplete = true
	if x.config.Load == nil || x.importDepth > maxImportDepth || name == "" {
		return nil
	}
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		folders = []string{""}
	}
	for _, folder := range folders {
		for _, extension := range extensions {
			if source := x.readFile(filepath.Join(folder, name+extension)); source != nil {
				x.entangled = x.entangled || source.index == 0
				return source
			}
		}
	}
	return nil
}

func (x *expander) readFile(path string) *sourceFile {
	source, tried := x.byPath[path]
	if !tried {
		if index, file, ok := x.config.Load(path); ok {
			if source = x.files[index]; source == nil {
				source = x.addFile(index, path, file)
			}
		}
		x.byPath[path] = source
	}
	return source
}

// ownFolder lists the folder of the current file, if it has one.
func (x *expander) ownFolder() []string {
	if source := x.files[x.file]; source != nil && source.path != "" {
		return []string{filepath.Dir(source.path)}
	}
	return nil
}

// loadPath lists where libraries and included files are looked for.
func (x *expander) loadPath() []string {
	return slices.Concat(x.addedFolders, x.config.LoadPath, x.config.Search.Folders)
}

// folders lists where the current file's imports are looked for.
func (x *expander) folders() []string { return slices.Concat(x.ownFolder(), x.loadPath()) }

// findLibraryFile reads the file that a library's name leads to.
func (x *expander) findLibraryFile(name library.Name, extensions []string) *sourceFile {
	roots := slices.Concat(name.Roots(x.files[x.file].path, x.module.firstWord), x.loadPath())
	for _, stem := range name.Stems() {
		if source := x.findNearby(roots, stem, extensions); source != nil {
			return source
		}
	}
	return x.findInstalled(name, extensions)
}

// loadLibrary scans the file of a library, unless builtins stand for it.
func (x *expander) loadLibrary(name library.Name) {
	var source *sourceFile
	if !name.IsStandard() {
		source = x.findLibraryFile(name, library.Extensions)
	} else if name.MayLackModels() {
		if source = x.findInstalled(name, []string{".scm"}); source != nil && x.isCovered(source) {
			return
		}
	}
	if source != nil && !source.loaded {
		x.scanElsewhere(place{module: newModule()}, func() { x.scanFile(source) })
	}
}
