package demand

import (
	"maps"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// A cell is one field of the objects of one site. Its state passes a demand on
// to every write that may fill it. Demand finds a cell as it finds the field's
// first value: by travelling to the allocation and popping the selector there.
type cell struct {
	object   inclusion.Object
	selector flat.Selector
}

func (q *equations) cellRules() {
	type writeKey struct {
		targets  *inclusion.Set
		selector int32
	}
	writes := map[writeKey]state{}
	for id := range flat.ExprID(len(q.program.Exprs)) {
		switch e, operands := &q.program.Exprs[id], q.program.Operands(id); e.Op {
		case flat.Set:
			q.writeRules(q.variableCell(e.Arg), id, operands[0])
		case flat.Put:
			key := writeKey{q.facts.Values(operands[0]), e.Arg}
			if writes[key] == noState {
				writes[key] = q.newShared()
				q.fill(key.targets, flat.Selector(e.Arg), writes[key])
			}
			q.writeRules(writes[key], id, operands[1])
		}
	}
}

func (q *equations) writeRules(from state, write, value flat.ExprID) {
	q.needRun(from, write, up)
	q.link(from, automata.Epsilon, q.value(value), up)
}

func (q *equations) variableCell(v flat.VarID) state {
	if q.variableCells[v] == noState {
		q.variableCells[v] = q.newShared()
	}
	return q.variableCells[v]
}

// fill makes the cells of some objects depend on a group of writes.
func (q *equations) fill(targets *inclusion.Set, selector flat.Selector, writes state) {
	for object := range targets.All() {
		if !q.facts.Objects[object].Supports(selector) {
			continue
		}
		if flow.IsWorld(object) {
			object = flow.Foreign
		}
		for s := range selector.Written() {
			key := cell{object, s}
			if q.cells[key] == noState {
				q.cells[key] = q.newShared()
				q.cellsOf[object] = append(q.cellsOf[object], s)
			}
			q.pass(q.cells[key], writes)
		}
	}
}

// objectState leads from an allocation to what may be written into it later. It
// is noState if nothing is. A list stands for all its pairs.
func (q *equations) objectState(object inclusion.Object, list bool) state {
	o := &q.facts.Objects[object]
	exposed := noState
	if o.Escape != 0 && o.Kinds != ir.Procedure && !o.Global {
		exposed = q.exposed
	}
	if !slices.ContainsFunc(q.cellsOf[object], q.visible) {
		return exposed
	}
	if s, made := q.objects[object]; made {
		return s
	}
	s := q.newShared()
	q.objects[object] = s
	for _, selector := range q.cellsOf[object] {
		if q.visible(selector) {
			q.pop(s, selector, q.cells[cell{object, selector}])
		}
	}
	if list {
		q.pop(s, flat.Cdr, s)
	}
	if o.IsTree() {
		for _, selector := range []flat.Selector{flat.Car, flat.Cdr, flat.Filled, flat.Irritants} {
			q.pop(s, selector, s)
		}
	}
	q.pass(s, exposed)
	return s
}

func (q *equations) visible(selector flat.Selector) bool { return !q.program.Hidden(selector) }

// writtenObjects lists the objects that have cells, in order.
func (q *equations) writtenObjects() []inclusion.Object {
	return slices.Sorted(maps.Keys(q.cellsOf))
}
