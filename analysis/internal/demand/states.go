package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/link"
	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// A state is something that can be demanded, before it is copied into the layers.
type state struct {
	// owner is 1 more than its function, or 0 for a shared state.
	owner int32
	// index counts within the function. A shared state's is its number in the automaton.
	index int32
}

// noState is a state that has not been made. It is also that of ir.NoUnit.
var noState state

func stateOf(function flat.FuncID, index int32) state { return state{function + 1, index} }
func unitState(unit ir.UnitID) state                  { return state{index: int32(unit)} }
func (s state) isShared() bool                        { return s.owner == 0 }
func (s state) function() flat.FuncID                 { return s.owner - 1 }

// A block holds the states of one function: its run state, its variables, its
// free variables, its failure entry, its expressions, and then any others.
type block struct {
	rule.Signature
	// toCallers starts the shared states through which the run state and the
	// parameters climb to the callers.
	toCallers automata.State
}

// States says what the states of a program's automaton stand for. A unit's
// state has the unit's number, and is reached when the unit must be kept.
type States struct {
	// Limited reports that some recursive procedures were too many to summarise apart.
	Limited bool
	*link.Layout
	// Effects is what the rules took to be ruled out.
	Effects *effects.Facts

	facts   *flow.Facts
	program *flat.Program
	blocks  []block
	// sink follows the units, and stands for all that was left out of the automaton.
	sink automata.State

	// controls and invokes give the indexes for control and invoke.
	controls, invokes []int32
	// definitions and variableCells give each variable's Define and its writes.
	definitions   []flat.ExprID
	variableCells []state
	// results gives the state through which each closure's result is read.
	results []state

	// always is reached by every pick, output by the output criterion, and exports
	// by a pick on all that the file offers.
	always, output, exports state
}

func newStates(facts *flow.Facts, units int) *States {
	p := facts.Program
	return &States{
		facts: facts, program: p, blocks: make([]block, len(p.Funcs)), sink: automata.State(units),
		controls: make([]int32, len(p.Exprs)), invokes: make([]int32, len(p.Exprs)),
		definitions: slices.Repeat([]flat.ExprID{flat.None}, len(p.Vars)), variableCells: make([]state, len(p.Vars)),
		results: make([]state, len(p.Closures)),
	}
}

// placeStates makes the states that the rules of other functions name.
func (q *equations) placeStates() {
	for _, v := range q.program.Vars {
		q.blocks[v.Func].Captures++
	}
	for function := range flat.FuncID(len(q.blocks)) {
		f, b := &q.program.Funcs[function], &q.blocks[function]
		b.Parameters = f.Arity + memo.Flag(f.Rest != flat.None)
		b.Captures++
		b.Failure = b.Captures + int32(len(q.captured(function)))
		b.Body = b.Failure + int32(f.Size())
		b.States = b.Body + 1
		b.toCallers = q.sharedStates
		q.sharedStates += 1 + b.Parameters
		q.function = function
		q.placeControls()
	}
	q.function = flat.None
}

// captured lists the free variables that a function carries.
func (s *States) captured(function flat.FuncID) []flat.VarID {
	if function == flat.TopLevel {
		return nil
	}
	return s.facts.Captured[s.program.Funcs[function].Closure]
}

// run is a function's ForRun entry. In the up layer it also runs every caller.
func (s *States) run(function flat.FuncID) state { return stateOf(function, 0) }

func (s *States) variable(v flat.VarID) state {
	function := s.program.Vars[v].Func
	return stateOf(function, 1+v-s.program.Funcs[function].Params)
}

// capture is the state of a function's i-th free variable.
func (s *States) capture(function flat.FuncID, i int) state {
	return stateOf(function, s.blocks[function].Captures+int32(i))
}

// failure is a function's ForFailure entry, or noState if it cannot fail.
func (s *States) failure(function flat.FuncID) state {
	if s.facts.Funcs[function]&flow.HasFailures == 0 {
		return noState
	}
	return stateOf(function, s.blocks[function].Failure)
}

func (s *States) value(id flat.ExprID) state {
	function := s.program.Exprs[id].Func
	return stateOf(function, s.blocks[function].Body+id-s.program.Funcs[function].Body)
}

// control is the state for "control gets to this expression".
func (s *States) control(id flat.ExprID) state {
	return stateOf(s.program.Exprs[id].Func, s.controls[id])
}

// executed is the state for "this operation is carried out". Only a Call has one
// apart from its value.
func (s *States) executed(id flat.ExprID) state {
	if s.invokes[id] == 0 {
		return s.value(id)
	}
	return stateOf(s.program.Exprs[id].Func, s.invokes[id])
}

// callersOf is the shared state that leads from a run state or a parameter to the callers.
func (s *States) callersOf(of state) state {
	return state{index: s.blocks[of.function()].toCallers + of.index}
}

// Symbol is a selector as the automaton knows it.
func (s *States) Symbol(selector flat.Selector) automata.Selector {
	return automata.NewSelector(int32(selector), s.program.Hidden(selector))
}
