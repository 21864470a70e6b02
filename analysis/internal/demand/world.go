package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// world holds the states that stand for code and data outside the program.
type world struct {
	// outside is a value that other code made, which may be any escaped object.
	// Exposed is an escaped object, which may be changed through such a value.
	// Both are noState if the program changes nothing that could be either.
	outside, exposed state
	// environment is all that unknown code can depend on besides its operands.
	environment state
	// relays and holders run the unknown code of those names in flow.Facts.
	relays, holders state
	// mutators runs the unknown code that may change an escaped object.
	mutators state
	// aliased lists the written objects that other code can reach.
	aliased []inclusion.Object
	// hiddenReads leads from each read of a hidden field, such as a port's, to its writes.
	hiddenReads map[access]state
}

func (q *equations) worldRules() {
	q.environment, q.output = q.newShared(), q.newShared()
	q.relays, q.holders = q.runAll(q.facts.Relays), q.runAll(q.facts.Holders)
	var mutators []flat.ExprID
	for _, id := range q.facts.UnknownCode {
		if q.facts.Is(id, flow.Effectful) {
			q.needRun(unknown, q.output, id, up)
		}
		if q.facts.Is(id, flow.Effectful) && !q.isCallback(id) {
			q.needRun(unknown, q.environment, id, up)
			if q.facts.Is(id, flow.Holder) {
				mutators = append(mutators, id)
			}
		}
	}
	q.mutators = q.runAll(mutators)
	q.aliasRules()
	for _, id := range q.facts.UnknownCode {
		for _, v := range q.facts.MayAssign(id) {
			q.needRun(unknown, q.variableCell(v), id, up)
			q.pass(unknown, q.variableCell(v), q.outside)
		}
	}
	q.hiddenReadRules()
	q.hiddenFieldRules()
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

// isCallback reports whether unknown code is a procedure that an outside caller
// passed in. Its effects are that caller's own, so they matter only to the run
// in which they happen, and there they count as jumps.
func (q *equations) isCallback(id flat.ExprID) bool {
	return q.program.Exprs[id].Op == flat.Call && !q.facts.Values(q.program.Operands(id)[0]).Has(flow.Foreign)
}

// runAll is a state that needs some expressions run, or noState if there are none.
func (q *equations) runAll(expressions []flat.ExprID) state {
	if len(expressions) == 0 {
		return noState
	}
	s := q.newShared()
	for _, id := range expressions {
		q.needRun(unknown, s, id, up)
	}
	return s
}

func (q *equations) aliasRules() {
	visible := false
	for _, object := range q.writtenObjects() {
		if o := &q.facts.Objects[object]; flow.IsWorld(object) || o.Escape != 0 || o.Global {
			q.aliased = append(q.aliased, object)
			visible = visible || slices.ContainsFunc(q.cellsOf[object], q.visible)
		}
	}
	if q.mutators == noState && !visible {
		return
	}
	q.outside, q.exposed = q.newShared(), q.newShared()
	part := q.newShared()
	q.need(unknown, part, q.mutators)
	q.pass(unknown, part, q.outside)
	for selector := range q.program.Selectors() {
		if q.program.Hidden(selector) {
			continue
		}
		q.pop(q.outside, selector, part)
		q.pop(q.exposed, selector, part)
		q.pop(q.exposed, selector, q.cells[cell{flow.Foreign, selector}])
	}
	for _, object := range q.aliased {
		for _, selector := range q.cellsOf[object] {
			if !q.program.Hidden(selector) {
				q.pop(q.outside, selector, q.cells[cell{object, selector}])
			}
		}
	}
}

// hiddenReadRules goes by the flow analysis, so that All need not mean these fields too.
func (q *equations) hiddenReadRules() {
	q.hiddenReads = map[access]state{}
	fans := map[flat.Selector]*fan{}
	for id := range flat.ExprID(len(q.program.Exprs)) {
		e := &q.program.Exprs[id]
		if e.Op != flat.Get || q.visible(flat.Selector(e.Arg)) {
			continue
		}
		read := access{q.facts.Values(q.program.Operands(id)[0]), flat.Selector(e.Arg)}
		if fans[read.selector] == nil {
			fans[read.selector] = q.hiddenFan(read.selector)
		}
		if q.hiddenReads[read] == noState {
			q.hiddenReads[read] = q.newShared()
			fans[read.selector].LinkSet(q.hiddenReads[read], read.objects)
		}
	}
}

func (q *equations) hiddenFan(selector flat.Selector) *fan {
	exposed, outside := q.newShared(), q.newShared()
	q.pass(unknown, exposed, q.cells[cell{flow.Foreign, selector}])
	q.need(unknown, exposed, q.mutators)
	q.pass(unknown, outside, exposed)
	for _, object := range q.aliased {
		if selector != flat.Output || !q.facts.Objects[object].Global {
			q.pass(unknown, outside, q.cells[cell{object, selector}])
		}
	}
	return q.newFan(write, automata.Epsilon, func(from state, object inclusion.Object) {
		q.pass(write, from, q.cells[cell{object, selector}])
		if o := &q.facts.Objects[object]; flow.IsWorld(object) {
			q.pass(unknown, from, outside)
		} else if o.Escape != 0 || o.Global {
			q.pass(unknown, from, exposed)
		}
	})
}

// hiddenFieldRules lets unknown code, and the output criterion, read the fields
// that deep readers pass over.
func (q *equations) hiddenFieldRules() {
	for _, object := range q.writtenObjects() {
		o := &q.facts.Objects[object]
		name := ""
		if o.Global {
			name = q.program.Globals[q.program.Exprs[o.Site].Arg]
		}
		for _, selector := range q.cellsOf[object] {
			written := q.cells[cell{object, selector}]
			terminal := name == "stdout" || name == "stderr"
			if selector == flat.Output && (terminal || name == "files" || flow.IsWorld(object) || o.Escape&flow.Exported != 0) {
				q.needAll(write, q.output, written)
			}
			if q.program.Hidden(selector) && !terminal && (o.Global || flow.IsWorld(object) || o.Escape&^flow.Exported != 0) {
				q.needAll(unknown, q.environment, written)
			}
		}
	}
}

// unknownRules makes unknown code read all that it can reach.
func (q *equations) unknownRules(id flat.ExprID) {
	run, flags := q.executed(id), q.program.Exprs[id].Flags
	q.needAllOperands(data, run, id)
	q.pass(unknown, q.value(id), q.outside)
	if !q.isCallback(id) || slices.ContainsFunc(q.program.Operands(id), q.mayBePort) {
		q.need(unknown, run, q.environment)
	}
	if flags&flat.Captures != 0 && q.facts.Is(id, flow.Holder) {
		q.need(unknown, run, q.output)
	}
}

// mayBePort reports whether an expression may be a record that the program made,
// whose hidden fields unknown code could read.
func (q *equations) mayBePort(id flat.ExprID) bool {
	for object := range q.facts.Values(id).All() {
		for selector := range q.facts.Parts(object) {
			if q.program.Hidden(selector) {
				return true
			}
		}
	}
	return false
}

// needUnknownCallers runs the unknown code that may call a procedure.
func (q *equations) needUnknownCallers(from state, procedure inclusion.Object, r rule.Route) {
	for _, id := range q.facts.GivenTo.Of(procedure) {
		q.needRun(unknown, from, id, r)
	}
	if escape := q.facts.Objects[procedure].Escape; escape&flow.Buried != 0 {
		q.link(unknown, from, automata.Clear, q.holders, r)
	} else if escape&flow.Given != 0 {
		q.link(unknown, from, automata.Clear, q.relays, r)
	}
}
