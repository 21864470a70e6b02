package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
)

// reserveUnit gives a datum of the source its unit, whose kind is not known yet.
func (x *expander) reserveUnit(f *form) ir.UnitID {
	if f.unit == ir.NoUnit && f.has(written) {
		f.unit = x.skippedLabels + ir.UnitID(len(x.sources))
		x.sources = append(x.sources, f)
		x.program.Units = append(x.program.Units, ir.Unit{Span: f.span})
	}
	return f.unit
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
	case !f.has(classified):
		f.marks |= classified
		unit.Kind = kind
	case unit.Kind != kind:
		f.pinAll()
		if unit.Kind == ir.Name {
			unit.Kind = kind
		}
	}
	return id
}

// pin records that a hole in place of f would change the form around it.
func (f *form) pin() { f.marks |= pinned }

// pinAll pins f and everything in it.
func (f *form) pinAll() {
	f.pin()
	f.pinContents()
}

func (f *form) pinContents() {
	if f.has(pinnedInside) {
		return
	}
	f.marks |= pinnedInside
	// What is inside a written datum is pinned when the units are linked.
	if !f.has(written) {
		for part := range f.parts {
			part.pinAll()
		}
	}
}

// linkUnits sets the parents and pins of the units in f, and reports whether
// there are any.
func (x *expander) linkUnits(f *form, parent ir.UnitID, pin bool) bool {
	inner := parent
	if f.unit != ir.NoUnit {
		inner = f.unit
	}
	holdsUnits := false
	for part := range f.parts {
		holdsUnits = x.linkUnits(part, inner, pin || f.has(pinnedInside)) || holdsUnits
	}
	if f.unit == ir.NoUnit {
		return holdsUnits
	}
	unit := x.unitAt(f.unit)
	unit.Parent = parent
	unit.Opaque = f.has(whole) && !holdsUnits
	// A dimmed name or group stays in the text, so it needs no pin. Deleting a
	// macro's argument would change which rule matches.
	removable := unit.Kind != ir.Name && unit.Kind != ir.Group
	unit.Pinned = removable && (pin || f.has(pinned) || unit.Kind == ir.Definition && f.has(argument))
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
	if f.has(written) {
		return f.span
	}
	return x.unitAt(x.owner).Span
}

// note tells of something that holds for every slice.
func (x *expander) note(span ir.Span, message string) {
	x.program.Notes = append(x.program.Notes, ir.Note{Span: span, Message: message})
}

// assume tells of something that holds for the slices that keep f.
func (x *expander) assume(f *form, message string) {
	appendOnce(&x.program.Notes, ir.Note{Span: x.locate(f), Message: message, Unit: x.owner})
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
