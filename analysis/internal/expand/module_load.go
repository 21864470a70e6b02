package expand

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// includedFiles reads the files that an include names, or returns nil if one is
// missing, is being included already, or is too much on top of the others.
func (x *expander) includedFiles(f *form) []*sourceFile {
	sources := []*sourceFile{}
	for _, operand := range f.Items[1:] {
		if !operand.IsString() {
			return nil
		}
		if isSystemHeader(operand.Text) {
			continue
		}
		source := x.findFile(x.folders(), operand.Text, "", ".scm")
		if source == nil || source.active || x.reserve() < allocationCost*source.size {
			return nil
		}
		x.spent += allocationCost * (source.size + 1)
		sources = append(sources, source)
	}
	f.PinContents()
	return sources
}

// includeLocally makes the forms of a file part of the unit of f.
func (x *expander) includeLocally(f *form, source *sourceFile) {
	if !f.Has(tree.Written) {
		f = x.sources[x.owner]
	}
	if source.includer == nil && !source.loaded {
		source.includer = f
	} else if source.includer != nil && f != nil {
		x.need(source.includer.Unit, f.Unit)
	}
}

func (x *expander) scanInclude(f *form) bool {
	sources := x.includedFiles(f)
	switch {
	case sources == nil:
		x.noteMissing(f)
		x.defineOpaquely(f, notLoaded, nil)
		if x.depth == 0 {
			x.within(f, func() { x.queue(item{produce: func() *ir.Node { return x.laterUse(f) }}) })
		}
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
	return x.body([]*form{x.compound(f.Kind, f.Items, nil)})
}

func (x *expander) noteMissing(f *form) {
	name := "The file of this " + f.HeadName()
	if loaded := loadedName(f); loaded != nil {
		name = "The file " + strconv.Quote(loaded.Text)
	}
	x.noteUnread(f, name+" was not read, or is being read already, so what it defines is unknown")
}

// noteUnread tells of a file or library that was not found.
func (x *expander) noteUnread(f *form, fact string) {
	assumption := "; assumed that it does not redefine standard names."
	if x.unread = true; x.config.WorstCase {
		assumption = "; assumed that it may redefine any built-in procedure."
	}
	x.advise(x.locate(f), fact+assumption, loadPathRemedy)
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
		f.Pin()
	}
	n := x.opaque(f, why)
	if why == notLoaded && isFileLoad(f) && !x.loadsUnseenUser(f) {
		return x.seq(x.laterUse(f), n)
	}
	return n
}

func isFileLoad(f *form) bool { return !strings.Contains(cmp.Or(f.HeadName(), f.Text), "require") }

// loadsUnseenUser reports whether a load or include that is not followed may at once
// run code that uses the program's own names. A feature is a library, which does
// not, and nor does a file that is named before the program defines anything.
func (x *expander) loadsUnseenUser(f *form) bool {
	if _, followed := x.preloaded[f]; followed || !isFileLoad(f) {
		return false
	}
	return loadedName(f) == nil || x.depth > 0 || x.home && slices.ContainsFunc(x.globals, func(b *binding) bool {
		return b.definedAt != 0 && b.definedAt <= x.position && x.unitAt(b.variable.Unit).File == 0
	})
}

// laterUse stands for the procedures of such a file. Any unknown code may be a call
// of one, and use the names that the program goes on to define.
func (x *expander) laterUse(f *form) *ir.Node {
	x.noteReach(f, "What this "+f.HeadName()+" defines", looksUp)
	n := x.node(ir.Opaque, x.reflect(looksUp))
	n.Hints = ir.Quiet | ir.Fresh | ir.Ambient | ir.Pervasive
	return n
}

// walkLoad accounts for a load or an include that is not followed where it stands.
func (s *guess) walkLoad(f *form) {
	// Later code may need it for the names that builtins stand for.
	s.node.Flags |= ir.Effectful
	s.node.Hints |= ir.Jumps | ir.Pervasive
	if s.loadsUnseenUser(f) {
		s.unread = true
		s.noteReach(f, cmp.Or(f.HeadName(), f.Text), evaluates)
		s.node.Kids = append(s.node.Kids, s.reflect(evaluates))
		s.node.Hints |= ir.Defers
	}
}

// loadedName is the string or feature that a load or require names, or nil.
func loadedName(f *form) *form {
	if !f.IsList(2) {
		return nil
	}
	operand := f.Items[1]
	if strings.HasPrefix(f.HeadName(), "require") {
		operand = f.Items[len(f.Items)-1]
		if operand.IsTuple(2) && operand.HeadName() == "quote" && operand.Items[1].IsSymbol() {
			return operand.Items[1]
		}
	}
	if operand.IsTuple(3) && operand.HeadName() == "in-vicinity" {
		operand = operand.Items[2]
	}
	if !operand.IsString() {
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
	case name.IsSymbol():
		return x.featureFiles(name.Text, map[string]bool{})
	}
	source := x.findFile(x.folders(), name.Text, "", ".scm", ".ss", ".sls", ".sld")
	return []*sourceFile{source}, source != nil
}

// loadFiles scans into the current module the files that have not been.
func (x *expander) loadFiles(f *form, sources []*sourceFile, uncertain bool) {
	for _, source := range sources {
		if source.active && !strings.HasPrefix(f.HeadName(), "require") {
			x.note(x.locate(f), "This "+f.HeadName()+" is cyclic; assumed that it does nothing.")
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
	f.PinContents()
	x.markDeclaration(f)
	x.loadFiles(f, sources, x.uncertain)
	return true
}

// preload scans the files that are loaded from inside a top-level form, since
// they define top-level names.
func (x *expander) preload(f *form) {
	if x.depth > 0 || !f.Has(tree.HasLoad) || x.keywordOf(f) == "quote" {
		return
	}
	if b := x.resolveHead(f); b == nil || b.meaning != keywordName || !b.keyword.loads {
		for _, item := range f.Items {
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
			if source.index != 0 && x.unitAt(loaded.Unit).Kind == ir.Definition {
				x.preloaded[f] = append(x.preloaded[f], loaded.Unit)
			}
		}
	}
}
