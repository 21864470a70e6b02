package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
)

// NewStart is where every pick starts.
func (s *States) NewStart() (start automata.Start) {
	s.addUp(&start.Roots, s.always)
	return start
}

func (s *States) addUp(states *[]automata.State, added ...state) {
	for _, a := range added {
		if a != noState {
			*states = s.appendNumber(*states, portTo(a, up))
		}
	}
}

// AddValue makes an expression a target.
func (s *States) AddValue(start *automata.Start, id flat.ExprID) {
	s.addUp(&start.Values, s.value(id))
	s.addUp(&start.Roots, s.control(id))
	if e := &s.program.Exprs[id]; e.Op == flat.Lambda && s.facts.Is(id, flow.Operator) {
		s.AddClosure(start, e.Arg)
	}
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
		s.addUp(&start.Roots, s.control(definition))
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

// AddFailure asks whether a function raises something that a handler catches.
func (s *States) AddFailure(start *automata.Start, function flat.FuncID) {
	s.addUp(&start.Roots, s.failure(function))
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
