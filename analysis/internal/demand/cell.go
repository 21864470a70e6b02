package demand

import (
	"maps"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// A cell is one field of the objects of one site. Its state passes a demand on
// to every write that may fill it. Demand finds a cell as it finds the field's
// first value: by travelling to the allocation and popping the selector there. Going by
// names would miss the write in (define q p) (set-car! q 1) (car p).
type cell struct {
	object   inclusion.Object
	selector flat.Selector
}

// An access is a read or a write of one field of some objects.
type access struct {
	objects  *inclusion.Set
	selector flat.Selector
}

func (q *equations) cellRules() {
	writes := map[access]state{}
	for id := range flat.ExprID(len(q.program.Exprs)) {
		switch e, operands := &q.program.Exprs[id], q.program.Operands(id); e.Op {
		case flat.Set:
			q.writeRules(q.variableCell(e.Arg), id)
		case flat.Put:
			key := access{q.facts.Values(operands[0]), flat.Selector(e.Arg)}
			if writes[key] == noState {
				writes[key] = q.newShared()
				q.fill(key.objects, key.selector, writes[key])
			}
			if !q.Effects.Dead(id) {
				q.writeRules(writes[key], id)
			}
		}
	}
}

func (q *equations) writeRules(from state, store flat.ExprID) {
	value := q.program.Operands(store)[0]
	if q.program.Exprs[store].Op == flat.Put {
		value = q.program.Operands(store)[1]
	}
	q.needRun(write, from, store, up)
	q.link(write, from, automata.Epsilon, q.value(value), up)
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
			q.pass(write, q.cells[key], writes)
		}
	}
}

// objectRules gives a state to each object that something may be written into.
func (q *equations) objectRules() {
	q.objects = make([]state, len(q.facts.Objects))
	for object := range inclusion.Object(len(q.objects)) {
		q.objects[object] = q.escapedState(object)
	}
	for _, object := range q.writtenObjects() {
		if !flow.IsWorld(object) && slices.ContainsFunc(q.cellsOf[object], q.visible) {
			q.objects[object] = q.writtenState(object)
		}
	}
}

func (q *equations) writtenState(object inclusion.Object) state {
	s := q.newShared()
	q.popCells(s, object)
	// A rest list stands for all its pairs.
	if q.facts.IsRestList(object) {
		q.pop(s, flat.Cdr, s)
	}
	if q.facts.Objects[object].IsTree() {
		for _, selector := range []flat.Selector{flat.Car, flat.Cdr, flat.Filled, flat.Irritants} {
			q.pop(s, selector, s)
		}
	}
	q.pass(write, s, q.objects[object])
	return s
}

func (q *equations) visible(selector flat.Selector) bool { return !q.program.Hidden(selector) }

// writtenObjects lists the objects that have cells, in order.
func (q *equations) writtenObjects() []inclusion.Object {
	return slices.Sorted(maps.Keys(q.cellsOf))
}
