package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
)

// This file puts a revised definition in the place of the old one, so that every
// list has the order, and every unit the number, that a full expansion gives it.

// ownUnits is how many units of a revision's part are not inside the definition:
// the placeholder and the definition itself.
const ownUnits = 2

// growth is how much longer the revision makes each list.
func (r *revision) growth() tally {
	return tallyOf(r.part).plus(-1, tally{units: ownUnits}).plus(-1, r.was.end).plus(1, r.was.start)
}

// A move says where the text and the units outside the definition end up.
type move struct {
	rest, shift int32
	// The units from after on are that many further on.
	after, further ir.UnitID
}

func (m move) offset(offset int32) int32 {
	if offset >= m.rest {
		return offset + m.shift
	}
	return offset
}

func (m move) span(s ir.Span) ir.Span {
	if s.File == 0 {
		s.Start, s.End = m.offset(s.Start), m.offset(s.End)
	}
	return s
}

func (m move) number(unit ir.UnitID) ir.UnitID {
	if unit >= m.after {
		return unit + m.further
	}
	return unit
}

func (m move) unit(u *ir.Unit) {
	if u.Parent = m.number(u.Parent); u.File == 0 && u.End >= m.rest {
		u.Span, u.Header, u.HeaderEnd = m.span(u.Span), m.offset(u.Header), m.offset(u.HeaderEnd)
	}
}

func (m move) need(n *ir.Need) { n.From, n.To = m.number(n.From), m.number(n.To) }
func (m move) note(n *ir.Note) { n.Span, n.Unit = m.span(n.Span), m.number(n.Unit) }

func (r *revision) splice(old *ir.Program, prologue int) *ir.Program {
	was, part := r.was, r.part
	m := move{r.change.Rest, r.change.Shift, ir.UnitID(was.end.units), ir.UnitID(r.growth().units)}
	p := *old
	p.Forms, p.Variables, p.Labels = slices.Clone(old.Forms), part.Variables, r.labels(old, m)
	p.Forms[prologue+int(was.position)] = r.node
	p.LastExpression = m.number(old.LastExpression)

	placeNote := func(n *ir.Note) { n.Unit = p.Labels[n.Unit] }
	p.Notes = replace(old.Notes, was.start.notes, was.end.notes, part.Notes, m.note, placeNote)
	p.Errors = replace(old.Errors, was.start.errors, was.end.errors, part.Errors, m.note, placeNote)
	p.Needs = replace(old.Needs, was.start.needs, was.end.needs, part.Needs, m.need, func(n *ir.Need) {
		n.From, n.To = p.Labels[n.From], p.Labels[n.To]
	})
	p.Units = replace(old.Units, was.start.units, was.end.units, part.Units[ownUnits:], m.unit, func(u *ir.Unit) {
		u.Parent = p.Labels[u.Parent]
	})
	p.Units[was.unit] = part.Units[ownUnits-1]
	p.Units[was.unit].Parent = old.Units[was.unit].Parent
	return &p
}

// labels numbers the old labels anew, and adds those of the revision. The labels
// of the old definition are left to mean anything, since nothing holds them.
func (r *revision) labels(old *ir.Program, m move) []ir.UnitID {
	first := r.now.labels[0]
	labels := make([]ir.UnitID, r.now.labels[1])
	for label := range ir.UnitID(first) {
		labels[label] = m.number(old.Number(label))
	}
	labels[first] = r.was.unit
	for i := range labels[first+1:] {
		labels[int(first)+1+i] = ir.UnitID(int(r.was.start.units) + i)
	}
	return labels
}

// replace copies a list with others for its items from start to end. It applies
// move to each item that stays, and place to each new one.
func replace[T any](items []T, start, end int32, others []T, move, place func(*T)) []T {
	replaced := slices.Concat(items[:start], others, items[end:])
	for i := range replaced {
		if i < int(start) || i >= int(start)+len(others) {
			move(&replaced[i])
		} else {
			place(&replaced[i])
		}
	}
	return replaced
}

// moveDefinitions copies the definitions, of which the one at index was revised.
func (r *revision) moveDefinitions(definitions []definition, index int) []definition {
	moved, growth := slices.Clone(definitions), r.growth()
	d := &moved[index]
	*d = r.now
	d.source, d.unit, d.start, d.end = nil, r.was.unit, r.was.start, r.was.end.plus(1, growth)
	for i := index + 1; i < len(moved); i++ {
		moved[i].start, moved[i].end = moved[i].start.plus(1, growth), moved[i].end.plus(1, growth)
	}
	return moved
}
