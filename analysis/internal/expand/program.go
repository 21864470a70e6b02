package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// expandProgram runs both passes over file 0 and what it imports.
func (x *expander) expandProgram(file *syntax.File) {
	x.project = newProject()
	script := x.module
	x.scanFile(x.addFile(0, x.config.Path, file))
	x.scanned = true

	items := x.items
	x.items = nil
	forms := make([]*ir.Node, 0, len(items))
	for i, it := range items {
		if x.stopped {
			return
		}
		x.position = int32(i)
		lastRun := x.lastRun
		value := x.valueOf(it)
		if it.target != nil && !it.again {
			it.again = x.keepOutsideValue(it, lastRun)
		}
		forms = append(forms, x.emit(it, value))
	}
	x.position = int32(len(items))
	x.collectExports(script)
	x.defineEvaluator()
	x.program.Forms = slices.Concat(x.prologue, forms)
	for _, source := range x.fileOrder {
		x.linkFile(source)
	}
}

// keepOutsideValue handles a top-level definition of a name that the program
// may use before it, as in (define old-car car) (define (car x) …). It gives the
// variable its earlier value too, and reports that the item only assigns it.
func (x *expander) keepOutsideValue(it item, lastRun int32) bool {
	b := it.target
	if b.id == nil || b.id.base != nil || b.mayBeMacro {
		return false
	}
	mayRunEarlier := b.firstRead != 0 && b.firstRead <= lastRun
	if !b.readAtOnce && !mayRunEarlier && !it.uncertain {
		return false
	}
	outside := x.imported(b.module, b.id)
	if !b.readAtOnce && outside.meaning != builtinName && outside.meaning != variableName {
		return false
	}
	x.prologue = append(x.prologue, x.define(b.variable, x.outsideValue(outside)))
	return true
}

// collectExports lists what file 0 offers to others. A file with no module
// offers all its macros.
func (x *expander) collectExports(script *module) {
	var offered []*binding
	for _, m := range x.modules {
		if m.home {
			x.program.HasModule = true
			for _, name := range m.exportOrder {
				offered = append(offered, x.exported(m, name))
			}
		}
	}
	if !x.program.HasModule {
		for _, b := range x.globals {
			if b.meaning == macroName && b.module == script && b.macro.home {
				offered = append(offered, b)
			}
		}
	}
	s := x.newSurvey()
	s.exporting = true
	for _, b := range offered {
		s.mention(b)
	}
	x.program.ExportUnits = s.macroUnits
	if !x.program.HasModule {
		return
	}
	for _, n := range s.node.Kids {
		if n.Op == ir.Ref {
			x.program.Exports = append(x.program.Exports, n.Var)
		}
	}
	// The users of an exported macro assign what it assigns.
	for _, v := range s.node.Vars {
		x.prologue = append(x.prologue, x.set(v, x.unknownValue()))
	}
}
