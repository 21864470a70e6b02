package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A Basis is what is kept of an expansion, so that an edited definition can be
// expanded alone. It is immutable, and holds no form and none of the text.
type Basis struct {
	top      topLevel
	rereader *syntax.Rereader
	program  *ir.Program
	// definitions are those that can be revised, in the order that they run.
	definitions []definition
	// prologue counts the program's forms that come before the first item.
	prologue int
	// data bounds the size of all files, and spent the fuel of any one round.
	data, spent int
}

// Program is the program that was expanded.
func (b *Basis) Program() *ir.Program { return b.program }

// A definition is a top-level define of file 0, and what expanding it gave.
type definition struct {
	// source is its form, until the basis is made.
	source *form
	module *module
	target *binding
	again  bool
	looks  looks
	// position is its place among the items, and unit its own. That is numbered in
	// the first pass, before any unit that a revision can move.
	position int32
	unit     ir.UnitID
	// nameEnd is how far into its text the name ends, and size counts its data.
	nameEnd, size int32
	trace         trace
	rows          []row
	// Its part of each list of the program runs from start to end.
	start, end tally
	// labels and variables say where its labels and its variables' IDs start and end.
	labels, variables [2]int32
	spent             int
}

// A tally is how long the lists of a program are.
type tally struct{ units, needs, notes, errors int32 }

func tallyOf(p *ir.Program) tally {
	return tally{int32(len(p.Units)), int32(len(p.Needs)), int32(len(p.Notes)), int32(len(p.Errors))}
}

// plus is t with sign times u added.
func (t tally) plus(sign int32, u tally) tally {
	return tally{t.units + sign*u.units, t.needs + sign*u.needs, t.notes + sign*u.notes, t.errors + sign*u.errors}
}

// describe records an item that has just been expanded. Before it, the program
// had the tally start, and that much fuel was spent.
func (x *expander) describe(it item, t trace, start tally, spent int) definition {
	f, end, skipped := it.written, tallyOf(x.program), int32(x.skippedLabels)
	return definition{
		source: f, module: it.module, target: it.target, again: it.again, looks: looksOf(f),
		position: x.position, unit: f.Unit, nameEnd: definedName(f).Span.End - f.Span.Start, size: f.Size,
		trace: t, rows: x.tableRows(f, it.module), start: start, end: end, spent: x.spent - spent,
		labels:    [2]int32{skipped + start.units, skipped + end.units},
		variables: [2]int32{t.firstVariable, x.program.Variables},
	}
}

// newBasis ends an expansion. It is nil if nothing can be revised.
func (x *expander) newBasis(rereader *syntax.Rereader, spent int) *Basis {
	definitions := slices.DeleteFunc(x.revisable, func(d definition) bool {
		return x.digested[d.source] || x.unitAt(d.unit).Pinned
	})
	if x.entangled || rereader == nil || len(definitions) == 0 || spent > ampleFuel {
		return nil
	}
	// One form would keep them all, since they share their blocks of memory.
	for i := range definitions {
		definitions[i].source = nil
	}
	for _, b := range x.globals {
		if b.source = nil; b.macro != nil {
			b.macro.transformer = nil
		}
	}
	top := x.topLevel
	top.config.Load, top.globals = nil, slices.Clip(x.globals)
	top.knownSymbols, top.knownIdentifiers = x.symbols, len(x.meanings)
	return &Basis{top, rereader, x.program, definitions, len(x.prologue), x.dataRead, spent}
}
