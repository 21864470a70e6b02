package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// reserveUnit gives a datum of the source its unit, whose kind is not known yet.
func (x *expander) reserveUnit(f *form) ir.UnitID {
	if f.Unit == ir.NoUnit && f.Has(tree.Written) {
		f.Unit = x.skippedLabels + ir.UnitID(len(x.sources))
		x.sources = append(x.sources, f)
		x.program.Units = append(x.program.Units, ir.Unit{Span: f.Span})
	}
	return f.Unit
}

// unitAt is the unit with a label that this expander gave, or the placeholder.
func (x *expander) unitAt(label ir.UnitID) *ir.Unit {
	return &x.program.Units[max(label-x.skippedLabels, ir.NoUnit)]
}

// unit is the unit of f, or NoUnit if a macro made f. A datum that a macro uses
// in two roles is pinned.
func (x *expander) unit(f *form, kind ir.UnitKind) ir.UnitID {
	id := x.reserveUnit(f)
	if id == ir.NoUnit {
		return id
	}
	unit := x.unitAt(id)
	switch {
	case !f.Has(tree.Classified):
		f.Marks |= tree.Classified
		unit.Kind = kind
	case unit.Kind != kind:
		f.PinAll()
		if unit.Kind == ir.Name {
			unit.Kind = kind
		}
	}
	return id
}

// linkUnits sets the parents and pins of the units in f, and reports whether
// there are any.
func (x *expander) linkUnits(f *form, parent ir.UnitID, pin bool) bool {
	inner := parent
	if f.Unit != ir.NoUnit {
		inner = f.Unit
	}
	holdsUnits := false
	for part := range f.Parts {
		holdsUnits = x.linkUnits(part, inner, pin || f.Has(tree.PinnedInside)) || holdsUnits
	}
	if f.Unit == ir.NoUnit {
		return holdsUnits
	}
	unit := x.unitAt(f.Unit)
	unit.Parent = parent
	unit.Opaque = f.Has(tree.Whole) && !holdsUnits
	// A dimmed name or group stays in the text, so it needs no pin. Deleting a
	// macro's argument would change which rule matches.
	removable := unit.Kind != ir.Name && unit.Kind != ir.Group
	unit.Pinned = removable && (pin || f.Has(tree.Pinned) || unit.Kind == ir.Definition && f.Has(tree.Argument))
	return true
}

// need records that keeping one unit keeps another.
func (x *expander) need(from, to ir.UnitID) {
	need := ir.Need{From: from, To: to}
	if from != ir.NoUnit && to != ir.NoUnit && from != to && !x.needs[need] {
		x.needs[need] = true
		x.program.Needs = append(x.program.Needs, need)
	}
}

// locate is the span of f, or of the nearest source around it.
func (x *expander) locate(f *form) ir.Span {
	if f.Has(tree.Written) {
		return f.Span
	}
	return x.unitAt(x.owner).Span
}

// note tells of something that holds for every slice.
func (x *expander) note(span ir.Span, message string) { x.advise(span, message, "") }

// advise is note, with what the user can do about it.
func (x *expander) advise(span ir.Span, message, remedy string) {
	x.program.Notes = append(x.program.Notes, ir.Note{Span: span, Message: message, Remedy: remedy})
}

// assume tells of something that holds for the slices that keep f, or in which it could run.
func (x *expander) assume(f *form, message, remedy string) {
	appendOnce(&x.program.Notes, ir.Note{Span: x.locate(f), Message: message, Remedy: remedy, Unit: x.owner})
}

// fault reports an error in the text.
func (x *expander) fault(f *form, message string) {
	appendOnce(&x.program.Errors, ir.Note{Span: x.locate(f), Message: message})
}

// appendOnce adds a note unless it is among the last few, as it is when a macro
// copies the form that it is about.
func appendOnce(notes *[]ir.Note, note ir.Note) {
	if !slices.Contains((*notes)[max(len(*notes)-recentNotes, 0):], note) {
		*notes = append(*notes, note)
	}
}
