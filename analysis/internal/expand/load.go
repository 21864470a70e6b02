package expand

import (
	"strings"

	"schemeslice/analysis/internal/ir"
)

// includedFiles reads the files that an include names, or returns nil if one is
// missing, is being included already, or is too much on top of the others.
func (x *expander) includedFiles(f *form) (sources []*sourceFile) {
	for _, operand := range f.items[1:] {
		if !operand.isString() {
			return nil
		}
		source := x.findFile(x.folders(), operand.text, "", ".scm")
		if source == nil || source.active || x.reserve() < allocationCost*source.size {
			return nil
		}
		x.spent += allocationCost * (source.size + 1)
		sources = append(sources, source)
	}
	f.pinContents()
	return sources
}

// includeLocally makes the forms of a file part of the unit of f.
func (x *expander) includeLocally(f *form, source *sourceFile) {
	if !f.has(written) {
		f = x.sources[x.owner]
	}
	if source.includer == nil && !source.loaded {
		source.includer = f
	} else if source.includer != nil && f != nil {
		x.need(source.includer.unit, f.unit)
	}
}

func (x *expander) scanInclude(f *form) bool {
	sources := x.includedFiles(f)
	switch {
	case sources == nil:
		x.noteMissing(f)
		x.defineOpaquely(f, notLoaded, nil)
	case x.depth == 0:
		x.markDeclaration(f)
		for _, source := range sources {
			x.scanFile(source)
		}
	default:
		x.scanAsOne(f, func() {
			for _, source := range sources {
				x.includeLocally(f, source)
				x.scanFile(source)
			}
		})
	}
	return true
}

func (x *expander) include(f *form) *ir.Node {
	// As a body of one form, whose copy has no unit to be classified again.
	return x.body([]*form{x.compound(f.kind, f.items, nil)})
}

func (x *expander) noteMissing(f *form) {
	x.note(x.locate(f), "The file of this "+f.headName()+" was not read, or is being read already; what it defines is unknown.")
}

// load expands a load or require that is not followed where it stands.
func (x *expander) load(f *form) *ir.Node {
	units, preloaded := x.preloaded[f]
	why := notLoaded
	if preloaded {
		why = loadedEarly
	}
	for _, unit := range units {
		x.need(unit, x.owner)
	}
	if loadedName(f) != nil {
		// Builtins may stand for what it loads, and nothing else would keep it.
		f.pin()
	}
	n := x.opaque(f, why)
	n.Flags |= ir.Effectful
	return n
}

// loadedName is the string or feature that a load or require names, or nil.
func loadedName(f *form) *form {
	if !f.isList(2) {
		return nil
	}
	operand := f.items[1]
	if strings.HasPrefix(f.headName(), "require") {
		operand = f.items[len(f.items)-1]
		if operand.isTuple(2) && operand.headName() == "quote" && operand.items[1].isSymbol() {
			return operand.items[1]
		}
	}
	if operand.isTuple(3) && operand.headName() == "in-vicinity" {
		operand = operand.items[2]
	}
	if !operand.isString() {
		return nil
	}
	return operand
}

// filesToLoad reads what a load or require names, and reports whether it could.
func (x *expander) filesToLoad(f *form) ([]*sourceFile, bool) {
	name := loadedName(f)
	switch {
	case name == nil:
		return nil, false
	case name.isSymbol():
		return x.featureFiles(name.text, map[string]bool{})
	}
	source := x.findFile(x.folders(), name.text, "", ".scm", ".ss", ".sls", ".sld")
	return []*sourceFile{source}, source != nil
}

// loadFiles scans into the current module the files that have not been.
func (x *expander) loadFiles(f *form, sources []*sourceFile, uncertain bool) {
	for _, source := range sources {
		if source.active && !strings.HasPrefix(f.headName(), "require") {
			x.note(x.locate(f), "This "+f.headName()+" is cyclic; assumed that it does nothing.")
		}
		if !source.loaded {
			x.scanElsewhere(place{module: x.module}, func() {
				x.uncertain = uncertain
				x.scanFile(source)
			})
		}
	}
}

func (x *expander) scanLoad(f *form) bool {
	sources, ok := x.filesToLoad(f)
	if !ok {
		if loadedName(f) != nil {
			x.noteMissing(f)
		}
		return false
	}
	f.pinContents()
	x.markDeclaration(f)
	x.loadFiles(f, sources, x.uncertain)
	return true
}

// preload scans the files that are loaded from inside a top-level form, since
// they define top-level names.
func (x *expander) preload(f *form) {
	if x.depth > 0 || !f.has(hasLoad) || x.keywordOf(f) == "quote" {
		return
	}
	if b := x.resolveHead(f); b == nil || b.meaning != keywordName || !b.keyword.loads {
		for _, item := range f.items {
			x.preload(item)
		}
		return
	}
	sources, ok := x.filesToLoad(f)
	if !ok {
		return
	}
	start := len(x.items)
	x.loadFiles(f, sources, true)
	if len(x.items) > start {
		// The new items must not be collapsed into the expression around them.
		x.declarations++
	}
	x.preloaded[f] = nil
	for _, source := range sources {
		for _, loaded := range source.forms {
			if source.index != 0 && x.unitAt(loaded.unit).Kind == ir.Definition {
				x.preloaded[f] = append(x.preloaded[f], loaded.unit)
			}
		}
	}
}
