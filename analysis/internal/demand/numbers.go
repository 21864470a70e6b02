package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
)

func (s *States) appendNumber(states []automata.State, p rule.Port) []automata.State {
	if n := s.Number(p); n != s.sink {
		return append(states, n)
	}
	return states
}

func (s *States) twins(of state) []automata.State {
	return s.appendNumber(s.appendNumber(nil, portTo(of, down)), portTo(of, up))
}

// OfValue lists an expression's states in the automaton.
func (s *States) OfValue(id flat.ExprID) []automata.State { return s.twins(s.value(id)) }

// OfExecution lists the states that ask for an expression to be carried out.
func (s *States) OfExecution(id flat.ExprID) []automata.State { return s.twins(s.executed(id)) }

// OfVariable lists a variable's states in the automaton.
func (s *States) OfVariable(v flat.VarID) []automata.State { return s.twins(s.variable(v)) }

// A Role is what a state is to its function.
type Role uint8

// The roles.
const (
	// Helper is any state that has none of the other roles.
	Helper Role = iota
	// Value is the value of an expression, and Executed the making of a Call.
	Value
	Executed
	// Variable is a parameter or a local variable.
	Variable
	// Run is "the function is called, and ends as it did".
	Run
)

// A Meaning says what a state of the automaton stands for.
type Meaning struct {
	Role Role
	// Function is None for a shared state.
	Function flat.FuncID
	// ID numbers the expression or the variable.
	ID int32
}

// Meaning takes time in proportion to the state's function, unless it is a value or a variable.
func (s *States) Meaning(of automata.State) Meaning {
	m := Meaning{Function: s.Function(of)}
	if m.Function == flat.None {
		return m
	}
	twin, ok := s.Twin(m.Function, of)
	switch index, f, b := twin.Index(), &s.program.Funcs[m.Function], &s.blocks[m.Function]; {
	case !ok:
	case index == 0:
		m.Role = Run
	case index < b.Captures:
		m.Role, m.ID = Variable, f.Params+index-1
	case index > b.Failure && index <= b.Body:
		m.Role, m.ID = Value, f.Body+index-b.Body
	case index > b.Body:
		if at := slices.Index(s.invokes[f.First:f.Body+1], index); at >= 0 {
			m.Role, m.ID = Executed, f.First+flat.ExprID(at)
		}
	}
	return m
}

// VariableAt is the variable that one of a function's states was made for, or None.
func (s *States) VariableAt(function flat.FuncID, of automata.State) flat.VarID {
	if twin, ok := s.Twin(function, of); ok && twin.Index() > 0 && twin.Index() < s.blocks[function].Captures {
		return s.program.Funcs[function].Params + twin.Index() - 1
	}
	return flat.None
}

// AppendOperation appends the states that ask for an expression to be
// evaluated, apart from any that stand in for it and were made for another.
func (s *States) AppendOperation(states []automata.State, id flat.ExprID) []automata.State {
	return s.appendOwn(s.appendOwn(states, s.value(id)), s.executed(id))
}

// AppendControl does likewise for "control gets to this expression".
func (s *States) AppendControl(states []automata.State, id flat.ExprID) []automata.State {
	return s.appendOwn(states, s.control(id))
}

func (s *States) appendOwn(states []automata.State, of state) []automata.State {
	first, _ := s.Range(of.function())
	for _, port := range []rule.Port{portTo(of, up), portTo(of, down)} {
		if number := s.Number(port); number >= first {
			if twin, ok := s.Twin(of.function(), number); ok && twin == port.Twin {
				states = append(states, number)
			}
		}
	}
	return states
}
