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
	x.settleFallbacks()
	x.scanned, x.program.Worst = true, x.config.WorstCase
	items := x.items
	forms := x.emitTopLevel()
	if x.stopped {
		return
	}
	x.collectExports(script)
	x.defineReflectors()
	x.program.Forms = slices.Concat(x.prologue, forms)
	for _, source := range x.fileOrder {
		x.linkFile(source)
	}
	x.program.LastExpression = x.lastExpression()
	x.finishExpressions(items, x.program.Forms[len(x.prologue):])
}

func (x *expander) emitTopLevel() []*ir.Node {
	items := x.items
	x.items = nil
	mayRevise := !x.entangled && x.dataRead <= x.config.MaxRevisable
	if mayRevise {
		x.revisable = make([]definition, 0, x.definitions)
	}
	forms := make([]*ir.Node, 0, len(items))
	past := history{first: map[effect]int32{}}
	for i, it := range items {
		if x.stopped {
			break
		}
		x.position = int32(i)
		start, spent, lastRun := tallyOf(x.program), x.spent, past.lastRun
		value, t := x.traced(it)
		x.trace = trace{}
		past.add(t, x.position)
		if it.target != nil && !it.again {
			it.target.definedAt = x.position + 1
			it.again = x.keepOutsideValue(it, past.first, lastRun)
		}
		if mayRevise && it.written != nil && !t.incomplete {
			x.revisable = append(x.revisable, x.describe(it, t, start, spent))
		}
		forms = append(forms, x.emit(it, value))
	}
	x.position = int32(len(items))
	return forms
}

// keepOutsideValue handles a top-level definition of a name that the program
// may use before it, as in (define old-car car) (define (car x) …). It gives the
// variable its earlier value too, and reports that the item only assigns it.
func (x *expander) keepOutsideValue(it item, first map[effect]int32, lastRun int32) bool {
	b := it.target
	if b.id == nil || b.id.Base != nil || b.mayBeMacro || it.module.declared && it.module.has(wholeShadowing) {
		return false
	}
	firstRead := first[effect{b.variable, readsLater}]
	mayRunEarlier := firstRead != 0 && firstRead <= lastRun
	if first[effect{b.variable, readsAtOnce}] == 0 && !mayRunEarlier && (!it.uncertain || !x.hidesValue(b)) {
		return false
	}
	x.prologue = append(x.prologue, x.define(b.variable, x.outsideValue(x.imported(b.module, b.id))))
	return true
}

// loadingForms are expressions in form only: nobody wants their value.
var loadingForms = splitNames(map[string]bool{"load load-from-library require require-if provide use": true})

func (x *expander) lastExpression() ir.UnitID {
	for _, n := range slices.Backward(x.program.Forms) {
		unit, f := x.unitAt(n.Unit), x.sources[n.Unit]
		if f == nil || unit.Kind != ir.Expression || unit.File != 0 || x.program.HasModule && unit.Parent != ir.NoUnit {
			continue
		}
		if f.Kind != syntax.Broken && !loadingForms[f.HeadName()] && checkExpectKeywords[f.HeadName()] == nil {
			return n.Unit
		}
	}
	return ir.NoUnit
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
	s := x.newGuess(nil)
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
