package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// unknownCode holds the states through which demand reaches the effects of
// unknown code. Package flow says what those are.
type unknownCode struct {
	groups []groupStates
	// environment is all that unknown code can depend on besides its operands.
	environment state
	// ambient and printers run the unknown code that is flow.Ambient, and that Prints.
	ambient, printers state
	// active runs all that may do anything, and so may set what another call reports.
	// Addressers runs the part of it that flow.Addresses.
	active, addressers state
	// trapped is all that the top level may raise, for a handler that unknown code installs.
	trapped state
	// heldBy leads from the result of each expression to its holdings.
	heldBy map[flat.ExprID]state
}

// groupStates are those of one flow.Group. Any may be noState.
type groupStates struct {
	// callers runs the code that may call what the group holds, users that which may
	// change what it made, and mutators that which may change what it reaches.
	callers, users, mutators state
	// made is a value that it made, and changed a part of an object that it reaches.
	made, changed state
}

// runAll is a state that needs those of some expressions run that pass a test, or
// noState if there are none.
func (q *equations) runAll(expressions []flat.ExprID, test func(flat.ExprID) bool) (s state) {
	for _, id := range expressions {
		if test == nil || test(id) {
			if s == noState {
				s = q.newShared()
			}
			q.needRun(unknown, s, id, up)
		}
	}
	return s
}

// isUser reports whether unknown code may change what its group made.
func (q *equations) isUser(id flat.ExprID) bool {
	hints := q.facts.Hints(id)
	return q.facts.Is(id, flow.Shares) && (hints&ir.Declared == 0 || hints&ir.Mutates != 0)
}

func (q *equations) groupRules() {
	q.groups = make([]groupStates, len(q.facts.Groups))
	for i := range q.groups {
		group, s := &q.facts.Groups[i], &q.groups[i]
		s.callers, s.users = q.runAll(slices.Concat(group.Members, group.Ports), nil), q.runAll(group.Members, q.isUser)
		// The unions come first.
		for _, wider := range group.Wider {
			q.need(unknown, s.callers, q.groups[wider].callers)
		}
	}
	for i, group := range q.facts.Groups {
		if len(group.Mutators) > 0 {
			q.groups[i].mutators = q.newShared()
		}
		for _, id := range group.Mutators {
			q.needEffect(q.groups[i].mutators, id)
		}
	}
}

// needEffect runs unknown code, and the calls to which it may put off an effect.
func (q *equations) needEffect(from state, id flat.ExprID) {
	q.needRun(unknown, from, id, up)
	if q.facts.Hints(id)&ir.Defers != 0 || q.program.Worst {
		q.need(unknown, from, q.groups[q.facts.GroupOf(id)].callers)
	}
}

func (q *equations) effectRules() {
	for i := range q.groups {
		s := &q.groups[i]
		// A callback may move a port or step a generator, but is not taken to rebuild data.
		changers := slices.DeleteFunc(slices.Clone(q.facts.Groups[i].Members), func(id flat.ExprID) bool { return !q.isUser(id) || q.facts.IsCallback(id) })
		if s.made = q.foreign; len(changers) > 0 {
			part := q.runAll(changers, nil)
			q.needAll(unknown, part, q.holdings(changers...))
			s.made = q.whenInspected(q.parts[:q.commonParts], part)
			q.pass(unknown, s.made, q.foreign)
		}
		if s.mutators != noState {
			s.changed = q.newShared()
			q.need(unknown, s.changed, s.mutators)
			q.pass(unknown, s.changed, s.made)
		}
	}
	q.environment, q.ambient, q.printers = q.newShared(), q.newShared(), q.newShared()
	q.need(unknown, q.environment, q.ambient)
	q.need(unknown, q.output, q.printers)
	q.heldBy = map[flat.ExprID]state{}
	q.active = q.runAll(q.facts.UnknownCode, func(id flat.ExprID) bool { return q.facts.IsActive(id) && !q.facts.IsCallback(id) })
	q.addressers = q.runAll(q.facts.UnknownCode, func(id flat.ExprID) bool { return q.facts.Is(id, flow.Addresses) })
	if failure := q.failure(flat.TopLevel); failure != noState {
		q.trapped = q.newShared()
		q.link(jump, q.trapped, automata.All, failure, up)
	}
	for _, id := range q.facts.UnknownCode {
		if held := q.holdings(id); held != noState && !q.facts.IsCallback(id) && !q.facts.Is(id, flow.Statement) {
			part := q.newShared()
			q.needAll(unknown, part, held)
			q.heldBy[id] = q.whenInspected(q.parts[:q.commonParts], part)
		}
		if q.facts.Is(id, flow.Prints) {
			q.needEffect(q.printers, id)
		}
		if q.facts.Is(id, flow.Ambient) {
			q.needEffect(q.ambient, id)
		}
		for _, v := range q.facts.MayAssign(id) {
			q.needEffect(q.variableCell(v), id)
			q.pass(unknown, q.variableCell(v), q.groups[q.facts.GroupOf(id)].made)
		}
	}
}

// holdings leads to the operands of some unknown code, and is noState if they are all
// constant atoms. Running the code needs them too. But when the scope is one call,
// the code may have run before it and be no part of the slice, while the objects,
// variables and procedures that it holds are still written and called in it.
func (q *equations) holdings(code ...flat.ExprID) (s state) {
	for _, id := range code {
		for _, operand := range q.program.Operands(id) {
			e, values := &q.program.Exprs[operand], q.facts.Values(operand)
			if (e.Op != flat.Ref || !q.program.Vars[e.Arg].Assigned) && q.facts.Kinds(values)&^ir.Atoms == 0 {
				continue
			}
			if s == noState {
				s = q.newShared()
			}
			if q.link(unknown, s, automata.Epsilon, q.value(operand), up); e.Op == flat.Ref && q.program.Vars[e.Arg].Assigned {
				q.pass(unknown, s, q.variableCell(e.Arg))
			}
		}
	}
	return s
}

// unknownRules makes unknown code read all that it can reach.
func (q *equations) unknownRules(id flat.ExprID) {
	run, hints, operands := q.executed(id), q.facts.Hints(id), q.program.Operands(id)
	q.needAllOperands(data, run, id)
	q.resultRule(q.value(id), id)
	if q.facts.Is(id, flow.Shares) {
		q.need(unknown, run, q.groups[q.facts.GroupOf(id)].users)
	}
	closed := q.facts.IsCallback(id) || hints&ir.Closed != 0 && (!q.program.Worst || hints&ir.Declared != 0)
	if !closed || slices.ContainsFunc(operands, q.mayBePort) {
		q.need(unknown, run, q.environment)
	}
	if q.facts.Is(id, flow.Roams) {
		q.need(unknown, run, q.groups[flow.Everyone].mutators)
	}
	if hints&ir.Senses != 0 {
		q.need(unknown, run, q.active)
	}
	if q.facts.Is(id, flow.Addresses) {
		q.need(unknown, run, q.addressers)
	}
	if q.facts.MayTrap(id) {
		q.need(jump, run, q.trapped)
	}
	if len(operands) > 0 && (hints&ir.Captures != 0 || q.program.Worst && q.facts.IsActive(id)) {
		q.need(unknown, run, q.output)
	}
}

// resultRule passes on the demand on something that unknown code returns or raises.
func (q *equations) resultRule(from state, id flat.ExprID) {
	q.pass(unknown, from, q.groups[q.facts.GroupOf(id)].made)
	q.pass(unknown, from, q.heldBy[id])
	if q.program.Worst || q.facts.Limited || q.program.Exprs[id].Op == flat.Call && q.facts.Values(q.program.Operands(id)[0]).Has(flow.Outside) {
		q.pass(unknown, from, q.outside)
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
	for _, g := range q.facts.Reachers.Of(procedure) {
		q.link(unknown, from, automata.Clear, q.groups[g].callers, r)
	}
}
