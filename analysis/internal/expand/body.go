package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// An item is an expression, or the definition of one variable, that scanning has
// left to be emitted.
type item struct {
	place
	// unit is the Definition that the item is part of, if any.
	unit ir.UnitID
	// An item's value is that of form, or else what produce makes.
	form    *form
	produce func() *ir.Node
	// target is what the item defines, or if again is set defines once more.
	target *binding
	again  bool
	// uncertain reports that another Scheme may skip the item.
	uncertain bool
	// prints reports that its module prints its value.
	prints bool
	// written is the define form, if the item is all that it stands for.
	written *form
}

// A scanner holds the state of the first pass over a body.
type scanner struct {
	// items is a stack: those of the innermost body are on top.
	items []item
	scanState
	// definitions and declarations count those scanned so far.
	definitions, declarations int
}

// A scanState describes the forms of one body around the form being scanned.
type scanState struct {
	// definition is the unit to delete to be rid of what the form defines.
	definition ir.UnitID
	// final is the last form of a local body, which must be an expression.
	final     *form
	uncertain bool
	// moduleScan is nil outside a Racket module.
	moduleScan *moduleScan
}

// sequence expands the body of a clause. Most Schemes give it a scope of its
// own; at the top level older ones let it define global variables.
func (x *expander) sequence(forms []*form) *ir.Node {
	if x.depth == 0 && !x.module.has(innerDefinitions) {
		return x.seqOf(x.expressions(forms))
	}
	return x.body(forms)
}

func (x *expander) seqOf(kids []*ir.Node) *ir.Node {
	if len(kids) == 1 {
		return x.seq(kids[0])
	}
	return x.adopt(ir.Seq, kids)
}

// body expands forms in a new scope.
func (x *expander) body(forms []*form) *ir.Node {
	defer x.closeTo(x.open())
	if !slices.ContainsFunc(forms, x.needsScan) {
		return x.seqOf(x.expressions(forms))
	}
	outer, start := x.scanState, len(x.items)
	x.scanState = scanState{final: forms[len(forms)-1]}
	x.scanAll(forms)
	if last := x.final; x.unitAt(last.Unit).Kind == ir.Definition {
		// Deleting it could leave the body empty.
		last.Pin()
	}
	x.scanState = outer
	n := x.emitAll(x.items[start:])
	x.items = x.items[:start]
	return n
}

// bodyBefore expands forms in a new scope, and then what last makes.
func (x *expander) bodyBefore(forms []*form, last func() *ir.Node) *ir.Node {
	defer x.closeTo(x.open())
	outer, start := x.scanState, len(x.items)
	x.scanState = scanState{}
	x.scanAll(forms)
	x.queue(item{produce: last})
	x.scanState = outer
	return x.emitAll(x.takeItems(start))
}

// needsScan reports whether f may be something other than an expression.
func (x *expander) needsScan(f *form) bool {
	b := x.resolveHead(f)
	if b == nil || b.meaning == builtinName || b.meaning == variableName && !b.mayBeMacro || b.meaning == evalName || x.isDeclaredProcedure(b) || x.isUnmodelled(b) {
		return false
	}
	return b.meaning != keywordName || b.keyword.scan != nil
}

func (x *expander) scanAll(forms []*form) {
	for _, f := range forms {
		x.scan(f)
	}
}

// scanInPlace scans forms that stand in place of f.
func (x *expander) scanInPlace(f *form, forms ...*form) {
	final := x.final
	if f == final && len(forms) > 0 {
		x.final = forms[len(forms)-1]
	}
	x.scanAll(forms)
	x.final = final
}

// scan binds what f defines and queues its items.
func (x *expander) scan(f *form) {
	if !x.spend(allocationCost) {
		return
	}
	if !x.needsScan(f) || !x.descend(1) {
		x.queueExpression(f)
		return
	}
	switch b := x.resolveHead(f); {
	case f.Kind == syntax.Broken:
		x.scanOpaque(f, b, unreadable)
	case b.meaning == keywordName:
		x.scanSpecialForm(f, b)
	case b.meaning == macroName && !b.macro.procedural:
		x.scanMacroUse(f)
	case b.meaning == unknownName:
		x.scanOpaque(f, b, unknown)
	default:
		x.scanOpaque(f, b, notExpanded)
	}
	x.nesting--
}

func (x *expander) scanSpecialForm(f *form, b *binding) {
	k := b.keyword
	switch {
	case k.declares && x.depth > 0:
		x.queueExpression(f)
	case k.fits(f) && k.scan(x, f):
	case soundsLikeDefinition(f.HeadName()):
		x.defineOpaquely(f, x.reject(f, k), nil)
	default:
		x.queueExpression(f)
	}
}

func (x *expander) queue(it item) {
	it.place, it.unit, it.uncertain = x.place, x.definition, x.uncertain
	it.prints = it.target == nil && x.depth == 0 && x.module.prints
	x.items = append(x.items, it)
}

func (x *expander) queueExpression(f *form) {
	x.preload(f)
	x.queue(item{form: f})
}

// within runs scan with f as the definition, and the unit, around what it finds.
func (x *expander) within(f *form, scan func()) {
	owner, definition := x.owner, x.definition
	if unit := x.reserveUnit(f); unit != ir.NoUnit {
		x.owner, x.definition = unit, unit
	}
	scan()
	x.owner, x.definition = owner, definition
}

// scanDefinition is within for a form that is known to be a definition.
func (x *expander) scanDefinition(f *form, scan func()) {
	x.definitions++
	x.unit(f, ir.Definition)
	x.within(f, scan)
}

// markDeclaration records that f always stays.
func (x *expander) markDeclaration(f *form) {
	x.declarations++
	x.unit(f, ir.Declaration)
}

// classify runs scan and says what it found: a declaration, else a definition,
// else only expressions.
func (x *expander) classify(scan func()) ir.UnitKind {
	definitions, declarations := x.definitions, x.declarations
	scan()
	switch {
	case x.declarations > declarations:
		return ir.Declaration
	case x.definitions > definitions:
		return ir.Definition
	}
	return ir.Expression
}

// scanAsOne scans what f stands for, as one unit of whatever kind that is.
func (x *expander) scanAsOne(f *form, scan func()) {
	start := len(x.items)
	kind := x.classify(func() { x.within(f, scan) })
	if x.unit(f, kind); kind == ir.Expression && f.Has(tree.Written) {
		x.collapse(f, start)
	}
}

// markSplice classifies a form that only holds definitions together.
func (x *expander) markSplice(f *form) {
	f.Pin()
	if x.depth == 0 && x.definition == ir.NoUnit {
		x.unit(f, ir.Declaration)
	}
}

// takeItems removes the items from start on.
func (x *expander) takeItems(start int) []item {
	taken := slices.Clone(x.items[start:])
	x.items = x.items[:start]
	return taken
}

// collapse replaces the items from start on by one, the expression f.
func (x *expander) collapse(f *form, start int) {
	parts, unit := x.takeItems(start), x.unit(f, ir.Expression)
	for i := range parts {
		parts[i].unit, parts[i].prints = ir.NoUnit, parts[i].prints && i < len(parts)-1
	}
	x.queue(item{produce: func() *ir.Node {
		x.nesting++
		n := x.emitAll(parts)
		x.nesting--
		return x.label(n, unit)
	}})
}

func (x *expander) scanBegin(f *form) bool {
	start := len(x.items)
	if x.classify(func() { x.scanInPlace(f, f.Items[1:]...) }) == ir.Expression {
		x.collapse(f, start)
	} else {
		x.markSplice(f)
	}
	return true
}

func (x *expander) scanEvalWhen(f *form) bool {
	f.Items[1].PinAll()
	// It cannot be left empty, so it is deleted with its last definition.
	x.scanAsOne(f, func() {
		start := len(x.items)
		x.scanInPlace(f, f.Items[2:]...)
		// Whether an expression runs depends on how the file is run.
		for i, it := range x.items[start:] {
			if it.target == nil {
				x.items[start+i].produce = func() *ir.Node { return x.sometimes(x.ownValue(it)) }
			}
		}
	})
	return true
}

func (x *expander) emitAll(items []item) *ir.Node {
	nodes := x.nodeLists.Take(len(items))
	for i, it := range items {
		if nodes[i] = x.emit(it, x.valueOf(it)); it.prints {
			nodes[i] = x.printed(nodes[i])
		}
	}
	return x.seqOf(nodes)
}

// valueOf expands an item in the place where it was scanned.
func (x *expander) valueOf(it item) *ir.Node {
	outer := x.place
	defer func() { x.place = outer }()
	x.place, x.use = it.place, outer.use
	if it.use != nil {
		return x.bounded(it.use, func() *ir.Node { return x.ownValue(it) })
	}
	return x.ownValue(it)
}

func (x *expander) ownValue(it item) *ir.Node {
	if it.produce != nil {
		return it.produce()
	}
	return x.expression(it.form)
}

// emit makes the node of an item that has this value.
func (x *expander) emit(it item, value *ir.Node) *ir.Node {
	n := value
	if it.again {
		n = x.set(it.target.variable, value)
	} else if it.target != nil {
		n = x.define(it.target.variable, value)
	}
	if n.Unit == ir.NoUnit {
		n.Unit = it.unit
	}
	return n
}
