package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

const (
	// Macros run on fuel: a step costs 1, and a new form or node allocationCost.
	allocationCost = 4
	// useFuel is for one use in the source with the uses inside it. It lets a
	// quadratic macro recurse over about 700 operands, and is gone in some 30 ms.
	useFuel = 1 << 20
	// programFuel is for all uses together. It holds their output near 100 MB.
	programFuel = 4 << 20
	// fuelPerDatum is added to both for each datum of source, so that size alone
	// exhausts neither.
	fuelPerDatum = 64

	// maxNesting bounds the depth of the nodes, which later passes recurse over.
	maxNesting = 10000
	// levelsPerForm is about how many nested nodes a derived form makes.
	levelsPerForm = 5

	// maxConstant is the size above which quoted data are a table that nobody
	// wants dimmed item by item.
	maxConstant = 512
	// maxPattern is the size of the largest match pattern, several times that of
	// any in Guile's compiler. Each datum of a pattern nests its test deeper.
	maxPattern = 512
	// maxCurrying bounds the levels of a header such as ((f a) b); three is many.
	maxCurrying = 32
	// maxImportDepth bounds a chain of imports; real ones stay under 30.
	maxImportDepth = 200
	// maxRounds bounds how often a program is expanded. The second round knows
	// the assigned free names; a third is needed only when their uses hid more.
	maxRounds = 4
	// maxEvalUses is how many uses of eval need each macro directly; the others
	// need the first use, so that the needs stay linear. SLIB has 25 in all.
	maxEvalUses = 64
	// maxReservedUnits is room for the units of a 100,000-line file.
	maxReservedUnits = 1 << 20
	// ampleFuel is the most that all uses can spend with none getting less than
	// its own share, so that the order in which they spend it makes no difference.
	ampleFuel = programFuel - useFuel
	// recentNotes is how far back a repeated note is looked for: more than one
	// template makes, and few enough for a linear search.
	recentNotes = 16
	// cancelInterval is the fuel spent between looks at the context, well under
	// a millisecond's worth.
	cancelInterval = 1 << 13
)

// A meter bounds the work of an expansion.
type meter struct {
	cancelled func() error
	// fuel is what is left for the current use. Granted is what all uses together
	// may spend beyond programFuel, and spent what they have.
	fuel, granted, spent int
	sinceCheck           int
	nesting              int
	// exhausted makes everything return at once, until the outermost use is left.
	// stopped is the same for good, after cancellation.
	exhausted, stopped bool
}

// grant adds the fuel for that many data of source.
func (m *meter) grant(data int) { m.granted += fuelPerDatum * data }

// reserve is the fuel that is left for all uses.
func (m *meter) reserve() int { return programFuel + m.granted - m.spent }

// spend accounts for work, and reports whether to go on.
func (x *expander) spend(cost int) bool {
	if x.sinceCheck += cost; x.sinceCheck > cancelInterval {
		x.sinceCheck = 0
		x.stopped = x.cancelled() != nil
	}
	if x.use != nil {
		x.fuel -= cost
		x.spent += cost
		x.exhausted = x.exhausted || x.fuel < 0
	}
	return !x.exhausted && !x.stopped
}

// limitSize stops a macro whose output is small only because it shares parts.
func (x *expander) limitSize(f *form) {
	if x.use != nil && int(f.Size) > useFuel+int(x.use.Size) {
		x.exhausted = true
	}
}

// descend adds to the nesting, unless that would pass the limit.
func (x *expander) descend(levels int) bool {
	if x.nesting+levels > maxNesting {
		x.exhausted = x.exhausted || x.use != nil
		return false
	}
	x.nesting += levels
	return true
}

// metered runs work on the fuel of a macro use. It reports false if use is the
// outermost one and the fuel ran out.
func (x *expander) metered(use *form, work func()) bool {
	if x.use != nil {
		work()
		return true
	}
	x.use, x.fuel = use, min(x.reserve(), useFuel+fuelPerDatum*int(use.Size))
	work()
	finished := !x.exhausted
	x.use, x.exhausted = nil, false
	return finished
}

// bounded is the node that produce makes for a macro use or, if that passes a
// limit, an Opaque node for the use.
func (x *expander) bounded(use *form, produce func() *ir.Node) *ir.Node {
	before := *x.program
	var n *ir.Node
	if x.metered(use, func() { n = produce() }) {
		return n
	}
	x.rollBack(&before)
	return x.opaque(use, tooLarge)
}

// rollBack forgets the units, needs and notes of an abandoned expansion.
func (x *expander) rollBack(before *ir.Program) {
	p, units := x.program, len(before.Units)
	for _, f := range x.sources[units:] {
		f.Unit, f.Marks = ir.NoUnit, f.Marks&^tree.Classified
	}
	for _, need := range p.Needs[len(before.Needs):] {
		delete(x.needs, need)
	}
	x.reached = nil
	for i := range x.reflectors {
		r := &x.reflectors[i]
		r.uses = slices.DeleteFunc(r.uses, func(use ir.UnitID) bool { return int(use) >= units })
	}
	x.sources, p.Units = x.sources[:units], p.Units[:units]
	p.Needs, p.Notes, p.Errors = p.Needs[:len(before.Needs)], p.Notes[:len(before.Notes)], p.Errors[:len(before.Errors)]
}
