package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

// States says what the states of a program's automaton stand for. A unit's
// state has the unit's number, and is reached when the unit must be kept.
type States struct {
	// Limited reports that some recursive procedures were too many to summarise apart.
	Limited bool

	facts   *flow.Facts
	program *flat.Program

	firstValue, firstVariable, firstRun, firstExtra state
	// numbers gives each twin's state in the automaton.
	numbers []state
	// controls gives, for each expression, the state for "control gets here".
	controls []state
	// invokes gives, for each Call, the state for "this call is made".
	invokes []state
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
	s := &States{
		facts: facts, program: p, firstValue: state(units),
		controls: make([]state, len(p.Exprs)), invokes: make([]state, len(p.Exprs)),
		definitions: slices.Repeat([]flat.ExprID{flat.None}, len(p.Vars)), variableCells: make([]state, len(p.Vars)),
		results: make([]state, len(p.Closures)),
	}
	s.firstVariable = s.firstValue + state(len(p.Exprs))
	s.firstRun = s.firstVariable + state(len(p.Vars))
	s.firstExtra = s.firstRun + state(len(p.Funcs))
	return s
}

func (s *States) value(id flat.ExprID) state  { return s.firstValue + id }
func (s *States) variable(v flat.VarID) state { return s.firstVariable + v }

// run is a function's forRun entry. In the up layer it also runs every caller.
func (s *States) run(function flat.FuncID) state { return s.firstRun + function }

// Symbol is a selector as the automaton knows it.
func (s *States) Symbol(selector flat.Selector) automata.Selector {
	return automata.NewSelector(int32(selector), s.program.Hidden(selector))
}

// NewStart is where every pick starts.
func (s *States) NewStart() (start automata.Start) {
	s.addUp(&start.Roots, s.always)
	return start
}

// dead is the state of all that no pick can reach, or that leads nowhere.
func (s *States) dead() state { return s.firstValue }

func (s *States) addUp(states *[]state, added ...state) {
	for _, a := range added {
		if a != noState && s.numbers[2*a+1] != s.dead() {
			*states = append(*states, s.numbers[2*a+1])
		}
	}
}

// AddValue makes an expression a target.
func (s *States) AddValue(start *automata.Start, id flat.ExprID) {
	s.addUp(&start.Values, s.value(id))
	s.AddEvaluation(start, id)
	if e := &s.program.Exprs[id]; e.Op == flat.Lambda && s.facts.Is(id, flow.Operator) {
		s.AddClosure(start, e.Arg)
	}
}

// AddEvaluation asks only that control gets to an expression.
func (s *States) AddEvaluation(start *automata.Start, id flat.ExprID) {
	s.addUp(&start.Roots, s.controls[id])
}

// AddClosure makes a procedure itself a target.
func (s *States) AddClosure(start *automata.Start, closure flat.ClosureID) {
	s.addUp(&start.Values, s.results[closure])
	for _, v := range s.facts.Captured[closure] {
		s.addUp(&start.Values, s.variable(v))
	}
}

// AddVariable makes a variable a target.
func (s *States) AddVariable(start *automata.Start, v flat.VarID) {
	s.addUp(&start.Values, s.variable(v), s.variableCells[v])
	if definition := s.definitions[v]; definition != flat.None {
		s.AddEvaluation(start, definition)
	}
}

// AddBinding asks only which object a variable holds.
func (s *States) AddBinding(start *automata.Start, v flat.VarID) {
	s.addUp(&start.Roots, s.variable(v), s.variableCells[v])
}

// AddResult makes a function's result a target.
func (s *States) AddResult(start *automata.Start, function flat.FuncID) {
	s.AddValue(start, s.program.Funcs[function].Body)
}

// AddOutput asks for all that the program prints.
func (s *States) AddOutput(start *automata.Start) { s.addUp(&start.Roots, s.output) }

// AddExports makes a target of all that outside code can observe.
func (s *States) AddExports(start *automata.Start) {
	s.addUp(&start.Values, s.exports)
	s.AddOutput(start)
}

// AddForced asks for what Options.Forced needs at the top level.
func (s *States) AddForced(start *automata.Start) { s.addUp(&start.Roots, s.run(flat.TopLevel)) }

// OfValue lists an expression's states.
func (s *States) OfValue(id flat.ExprID) []automata.State { return s.twins(s.value(id)) }

// OfVariable lists a variable's states.
func (s *States) OfVariable(v flat.VarID) []automata.State { return s.twins(s.variable(v)) }

func (s *States) twins(of state) []state { return s.numbers[2*of : 2*of+2 : 2*of+2] }

// Source is the unit that a state of the automaton speaks of, or NoUnit.
func (s *States) Source(of state) ir.UnitID {
	if of < s.firstValue {
		return ir.UnitID(of)
	}
	for id := range flat.ExprID(len(s.program.Exprs)) {
		unit := s.program.Exprs[id].Unit
		if unit != ir.NoUnit && (slices.Contains(s.OfValue(id), of) || slices.Contains(s.twins(s.invokes[id]), of)) {
			return unit
		}
	}
	for id, v := range s.program.Vars {
		if v.Unit != ir.NoUnit && slices.Contains(s.OfVariable(flat.VarID(id)), of) {
			return v.Unit
		}
	}
	return ir.NoUnit
}
