package demand

import "schemeslice/analysis/internal/flat"

// placeControls gives each expression of the current function the state for
// "control gets here", and each Call the state for "this call is made".
func (q *equations) placeControls() {
	if q.function == flat.TopLevel {
		for _, form := range q.program.Forms {
			q.controls[form] = q.newState().index
		}
	}
	f := &q.program.Funcs[q.function]
	for id := f.Body; id >= f.First; id-- {
		operands, control := q.program.Operands(id), q.controls[id]
		switch q.program.Exprs[id].Op {
		case flat.Call:
			q.invokes[id] = q.newState().index
		case flat.If:
			q.controls[operands[0]], operands, control = control, operands[1:], q.newState().index
		case flat.Try:
			q.handlers[operands[0]], control = q.newState(), q.newState().index
		}
		for _, operand := range operands {
			q.controls[operand] = control
		}
	}
}

// formRules says that control gets to a top-level form through those before it.
func (q *equations) formRules() {
	previous := noState
	for _, form := range q.program.Forms {
		q.need(jump, q.control(form), previous)
		previous = q.control(form)
	}
}

// armRules says that control gets to the arms of an If by its test.
func (q *equations) armRules(id flat.ExprID) {
	operands := q.program.Operands(id)
	arms := q.control(operands[1])
	q.need(test, arms, q.control(id))
	q.need(test, arms, q.value(operands[0]))
}

// tryRules says that the body and the handler both depend on whether the body raises.
func (q *equations) tryRules(id flat.ExprID) {
	operands := q.program.Operands(id)
	body, handler := operands[0], operands[1]
	inside, failure := q.control(body), q.handlers[body]
	q.need(test, inside, q.control(id))
	q.need(jump, inside, failure)
	q.need(jump, inside, q.executed(handler))
	q.need(jump, q.value(id), failure)
	q.pass(jump, q.value(q.program.Operands(handler)[1]), failure)
}
