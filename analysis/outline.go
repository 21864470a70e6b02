package analysis

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/ir"
)

// An outline is what is kept of a program's text: its units, as a tree.
type outline struct {
	files []*Source
	// reading is nil if the next edit must be read in full.
	reading *reading
	units   []ir.Unit
	// children lists the units directly inside each, in the order of the text.
	children digraph.Index[ir.UnitID]
	// preorder lists every unit before those inside it.
	preorder []outlineEntry
	// places gives each unit's place in the preorder, or one past the last if it has none.
	places []int32
	// expressions counts those of file 0.
	expressions int
	errors      []Note
	notes       []ir.Note

	// lastExpression is the last top-level expression, or NoUnit.
	lastExpression ir.UnitID
	topLevel       []namedUnit
	// exported lists the units that a module's exports name, and offered the
	// definitions of the macros that other files can use.
	exported, offered []ir.UnitID
	// needs are those that the expander found. Every use of a macro has one.
	needs []ir.Need
}

type outlineEntry struct {
	unit ir.UnitID
	// next is the index of the first entry that is not inside this one.
	next int32
	// counted is isCounted, kept here so that a pick reads only this list.
	counted bool
}

type namedUnit struct {
	name string
	unit ir.UnitID
}

func newOutline(core *ir.Program, files *project) *outline {
	o := &outline{
		files: files.sources, reading: files.reading, units: core.Units, notes: core.Notes, needs: core.Needs,
		lastExpression: core.LastExpression, offered: core.ExportUnits, topLevel: make([]namedUnit, 0, len(core.TopLevel)),
	}
	children := make(digraph.Entries[ir.UnitID], 0, len(o.units))
	for id := ir.UnitID(1); int(id) < len(o.units); id++ {
		children.Add(int32(o.units[id].Parent), id)
		if isCounted(&o.units[id]) {
			o.expressions++
		}
	}
	o.children = children.Index(len(o.units))
	o.preorder = make([]outlineEntry, 0, len(o.units))
	o.list(ir.NoUnit)
	o.places = slices.Repeat([]int32{int32(len(o.preorder))}, len(o.units))
	for at, entry := range o.preorder {
		o.places[entry.unit] = int32(at)
	}

	for _, fault := range core.Errors {
		o.errors = append(o.errors, Note{Span: spanOf(fault.Span), Message: fault.Message})
	}
	for _, v := range core.TopLevel {
		o.topLevel = append(o.topLevel, namedUnit{v.Name, core.Number(v.Unit)})
	}
	for _, v := range core.Exports {
		o.exported = append(o.exported, core.Number(v.Unit))
	}
	return o
}

func (o *outline) list(parent ir.UnitID) {
	children := o.children.Of(int32(parent))
	slices.SortFunc(children, func(a, b ir.UnitID) int {
		return cmp.Or(cmp.Compare(o.units[a].File, o.units[b].File), cmp.Compare(o.units[a].Start, o.units[b].Start))
	})
	for _, child := range children {
		at := len(o.preorder)
		o.preorder = append(o.preorder, outlineEntry{unit: child, counted: isCounted(&o.units[child])})
		o.list(child)
		o.preorder[at].next = int32(len(o.preorder))
	}
}

func spanOf(s ir.Span) Span { return Span{int(s.File), int(s.Start), int(s.End)} }

func (o *outline) span(unit ir.UnitID) Span { return spanOf(o.units[unit].Span) }

func (o *outline) text(s Span) string { return o.files[s.File].Text()[s.Start:s.End] }

// unitAt is the innermost unit at an offset, or NoUnit.
func (o *outline) unitAt(file, offset int) ir.UnitID {
	found := ir.NoUnit
	for {
		children := o.childrenFrom(found, file, offset)
		if len(children) == 0 || o.span(children[0]).File != file || o.span(children[0]).Start > offset {
			return found
		}
		found = children[0]
	}
}

// childrenFrom lists the units directly inside one that end after an offset.
func (o *outline) childrenFrom(parent ir.UnitID, file, offset int) []ir.UnitID {
	children := o.children.Of(int32(parent))
	return children[sort.Search(len(children), func(i int) bool {
		s := o.span(children[i])
		return s.File > file || s.File == file && s.End > offset
	}):]
}

// maxExcerpt is how many characters of source a description quotes.
const maxExcerpt = 40

// excerpt is the start of some source, on one line.
func (o *outline) excerpt(s Span) string {
	var out strings.Builder
	length := 0
	for word := range strings.FieldsSeq(o.text(s)) {
		for _, r := range " " + word {
			if length++; length > maxExcerpt+1 {
				return out.String()[1:] + "…"
			}
			out.WriteRune(r)
		}
	}
	return strings.TrimPrefix(out.String(), " ")
}

// isCounted reports whether a unit counts in "kept 24 of 31".
func isCounted(unit *ir.Unit) bool { return unit.Kind == ir.Expression && unit.File == 0 }
