// Package outline keeps a program's text as a tree of units, and turns a set of units
// into the regions that an editor dims or marks.
//
// A unit's place is its position in the tree's preorder. The units inside one follow it
// there, and a kept unit is inside no dimmed one, so the regions are the gaps in a set of
// places. Finding them takes no look at what is kept.
package outline

import (
	"cmp"
	"slices"
	"sort"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/text"
)

// An Outline is what is kept of a program's text.
type Outline struct {
	Files []*source.File
	Units []ir.Unit
	// Children lists the units directly inside each, in the order of the text.
	Children digraph.Index[ir.UnitID]
	// Preorder lists every unit before those inside it.
	Preorder []Entry
	// Places gives each unit's place in the preorder, or one past the last if it has none.
	Places []int32
	// Expressions counts those of file 0.
	Expressions int

	// LastExpression is the last top-level expression, or NoUnit.
	LastExpression ir.UnitID
	TopLevel       []Named
	// Exported lists the units that a module's exports name, and Offered the
	// definitions of the macros that other files can use.
	Exported, Offered []ir.UnitID
	// Needs are those that the expander found. Every use of a macro has one.
	Needs []ir.Need
}

// An Entry is a unit at its place.
type Entry struct {
	Unit ir.UnitID
	// Next is the first place that is not inside this one.
	Next int32
	// Counted is IsCounted, kept here so that a pick reads only the preorder.
	Counted bool
}

// Named is a variable, with the unit that binds it.
type Named struct {
	Name string
	Unit ir.UnitID
}

// New outlines a program that was read from some files.
func New(core *ir.Program, files []*source.File) *Outline {
	o := &Outline{
		Files: files, Units: core.Units, Needs: core.Needs,
		LastExpression: core.LastExpression, Offered: core.ExportUnits, TopLevel: make([]Named, 0, len(core.TopLevel)),
	}
	children := make(digraph.Entries[ir.UnitID], 0, len(o.Units))
	for id := ir.UnitID(1); int(id) < len(o.Units); id++ {
		children.Add(int32(o.Units[id].Parent), id)
		if IsCounted(&o.Units[id]) {
			o.Expressions++
		}
	}
	o.Children = children.Index(len(o.Units))
	o.Preorder = make([]Entry, 0, len(o.Units))
	o.list(ir.NoUnit)
	o.Places = slices.Repeat([]int32{int32(len(o.Preorder))}, len(o.Units))
	for at, entry := range o.Preorder {
		o.Places[entry.Unit] = int32(at)
	}

	for _, v := range core.TopLevel {
		o.TopLevel = append(o.TopLevel, Named{v.Name, core.Number(v.Unit)})
	}
	for _, v := range core.Exports {
		o.Exported = append(o.Exported, core.Number(v.Unit))
	}
	return o
}

func (o *Outline) list(parent ir.UnitID) {
	children := o.Children.Of(int32(parent))
	slices.SortFunc(children, func(a, b ir.UnitID) int {
		return cmp.Or(cmp.Compare(o.Units[a].File, o.Units[b].File), cmp.Compare(o.Units[a].Start, o.Units[b].Start))
	})
	for _, child := range children {
		at := len(o.Preorder)
		o.Preorder = append(o.Preorder, Entry{Unit: child, Counted: IsCounted(&o.Units[child])})
		o.list(child)
		o.Preorder[at].Next = int32(len(o.Preorder))
	}
}

// Span is where a unit is.
func (o *Outline) Span(unit ir.UnitID) source.Span { return source.SpanOf(o.Units[unit].Span) }

// Text is what a span covers.
func (o *Outline) Text(s source.Span) string { return o.Files[s.File].Text()[s.Start:s.End] }

// UnitAt is the innermost unit at an offset, or NoUnit.
func (o *Outline) UnitAt(file, offset int) ir.UnitID {
	found := ir.NoUnit
	for {
		children := o.ChildrenFrom(found, file, offset)
		if len(children) == 0 || o.Span(children[0]).File != file || o.Span(children[0]).Start > offset {
			return found
		}
		found = children[0]
	}
}

// ChildrenFrom lists the units directly inside one that end after an offset.
func (o *Outline) ChildrenFrom(parent ir.UnitID, file, offset int) []ir.UnitID {
	children := o.Children.Of(int32(parent))
	return children[sort.Search(len(children), func(i int) bool {
		s := o.Span(children[i])
		return s.File > file || s.File == file && s.End > offset
	}):]
}

// IsCounted reports whether a unit counts in "kept 24 of 31".
func IsCounted(unit *ir.Unit) bool { return unit.Kind == ir.Expression && unit.File == 0 }

// maxExcerpt is how many characters a description quotes, with the mark of a cut.
const maxExcerpt = 41

// Excerpt is the start of a unit, on one line.
func (o *Outline) Excerpt(unit ir.UnitID) string {
	return text.Excerpt(o.Text(o.Span(unit)), maxExcerpt)
}

// NoRegion is the cause of an error at an offset where RegionAt finds nothing.
const NoRegion = "there is no expression here"

// RegionAt is the innermost unit at an offset that can be dimmed by itself, or NoUnit.
func (o *Outline) RegionAt(file, offset int) ir.UnitID {
	unit := o.UnitAt(file, offset)
	for unit != ir.NoUnit && !IsRegion(o.Units[unit].Kind) {
		unit = o.Units[unit].Parent
	}
	return unit
}

// Encloses reports whether a unit is another or holds it.
func (o *Outline) Encloses(outer, inner ir.UnitID) bool {
	at := o.Places[outer]
	return int(at) < len(o.Preorder) && at <= o.Places[inner] && o.Places[inner] < o.Preorder[at].Next
}

// IsOperator reports whether a unit is the f of (f x).
func (o *Outline) IsOperator(id ir.UnitID) bool {
	unit := &o.Units[id]
	parent := &o.Units[unit.Parent]
	return unit.Parent != ir.NoUnit && parent.Kind == ir.Expression && unit.Start == parent.Start+1 && len(o.Children.Of(int32(id))) == 0
}
