package demand

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// world holds the states that stand for code and data outside the program.
type world struct {
	// outside is a value that a caller outside the file made, which may be any
	// escaped object. Exposed is an exported object, which may be changed through
	// such a value. Foreign is any value that the program may write to without
	// knowing what it is. Each is noState if nothing is written that way.
	outside, exposed, foreign state
	// aliased lists the written objects that other code can reach.
	aliased []inclusion.Object
	// parts lists the selectors, one of which starts any demand for a part of a value.
	// The first commonParts of them leave out the fields of the program's records.
	parts       []flat.Selector
	commonParts int
	unknownCode
	// hiddenReads leads from each read of a hidden field, such as a port's, to its writes.
	hiddenReads map[flat.ExprID]state
}

func (q *equations) worldRules() {
	q.output = q.newShared()
	var own []flat.Selector
	for selector := range q.program.Selectors() {
		switch {
		case selector >= flat.FirstField && !q.program.Fields[selector-flat.FirstField].Library:
			own = append(own, selector)
		// The read of a slot sees Filled too.
		case q.visible(selector) && (!selector.IsSlot() || selector == flat.Filled):
			q.parts = append(q.parts, selector)
		}
	}
	q.parts, q.commonParts = append(q.parts, own...), len(q.parts)
	q.groupRules()
	q.aliasRules()
	q.effectRules()
	q.hiddenRules()
	q.exportRules()
}

// exportRules applies a criterion to what the file offers: its data, the results
// of its procedures, and what those do to their arguments.
func (q *equations) exportRules() {
	q.exports = q.newShared()
	q.pass(data, q.exports, q.outside)
	for _, id := range q.program.Open {
		q.pass(data, q.exports, q.value(id))
		q.push(q.exports, flat.Result, q.value(id))
	}
}

// whenInspected is a state that passes on any demand for some parts, less its first step.
func (q *equations) whenInspected(parts []flat.Selector, to state) state {
	s := q.newShared()
	for _, selector := range parts {
		q.pop(s, selector, to)
	}
	return s
}

// popCells leads from a state to the visible cells of an object.
func (q *equations) popCells(from state, object inclusion.Object) {
	for _, selector := range q.cellsOf[object] {
		if q.visible(selector) {
			q.pop(from, selector, q.cells[cell{object, selector}])
		}
	}
}

func (q *equations) aliasRules() {
	visible := false
	for _, object := range q.writtenObjects() {
		if o := &q.facts.Objects[object]; flow.IsWorld(object) || o.Escape != 0 || o.Global {
			q.aliased = append(q.aliased, object)
			visible = visible || slices.ContainsFunc(q.cellsOf[object], q.visible)
		}
	}
	if slices.ContainsFunc(q.cellsOf[flow.Foreign], q.visible) {
		part := q.newShared()
		q.foreign = q.whenInspected(q.parts, part)
		q.pass(unknown, part, q.foreign)
		q.popCells(q.foreign, flow.Foreign)
	}
	mutators := q.groups[flow.Outsiders].mutators
	if mutators == noState && !visible {
		return
	}
	part := q.newShared()
	q.outside, q.exposed = q.newShared(), q.whenInspected(q.parts, part)
	q.need(unknown, part, mutators)
	q.pass(unknown, part, q.outside)
	q.popCells(q.exposed, flow.Foreign)
	q.pass(unknown, q.outside, q.exposed)
	for _, object := range q.aliased {
		q.popCells(q.outside, object)
	}
}

// escapedState leads from an object to what other code may write into it.
func (q *equations) escapedState(object inclusion.Object) state {
	o := &q.facts.Objects[object]
	if o.Escape == 0 || o.Kinds == ir.Procedure || o.Global {
		return noState
	}
	aliased := q.foreign
	if o.Escape&flow.Exported != 0 {
		aliased = q.exposed
	}
	var changes []state
	for _, g := range q.facts.Reachers.Of(object) {
		changes = append(changes, q.groups[g].changed)
	}
	changed := q.union(changes)
	if changed == noState {
		return aliased
	}
	return q.union([]state{aliased, q.whenInspected(q.partsOf(object), changed)})
}

// partsOf lists the selectors, one of which starts any demand for a part of an object.
func (q *equations) partsOf(object inclusion.Object) (parts []flat.Selector) {
	switch o := &q.facts.Objects[object]; {
	case o.Kinds == ir.Pair:
		return q.parts[:flat.Cdr+1]
	case o.Kinds == ir.Record && o.Site != flat.None && q.program.Exprs[o.Site].Op == flat.Make:
		parts = slices.Clone(q.program.MadeFields(o.Site))
		for selector := range q.facts.Parts(object) {
			parts = append(parts, selector)
		}
		parts = append(slices.DeleteFunc(parts, func(s flat.Selector) bool { return s == flat.Size || !q.visible(s) }), q.parts[:q.commonParts]...)
		slices.Sort(parts)
		return slices.Compact(parts)
	}
	return q.parts[:q.commonParts]
}

// union is a state that passes its demand to some others.
func (q *equations) union(states []state) state {
	switch states = slices.DeleteFunc(states, func(s state) bool { return s == noState }); len(states) {
	case 0:
		return noState
	case 1:
		return states[0]
	}
	s := q.newShared()
	for _, to := range states {
		q.pass(unknown, s, to)
	}
	return s
}

// incoming is the state of a value that other code passes to an escaped procedure.
func (q *equations) incoming(procedure inclusion.Object) state {
	switch escape := q.facts.Objects[procedure].Escape; {
	case escape&flow.Exported != 0:
		return q.outside
	case escape != 0:
		return q.foreign
	}
	return noState
}
