package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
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

// OfVariable lists a variable's states in the automaton.
func (s *States) OfVariable(v flat.VarID) []automata.State { return s.twins(s.variable(v)) }

// Source is the unit that a state of the automaton speaks of, or NoUnit.
func (s *States) Source(of automata.State) ir.UnitID {
	if of < s.sink {
		return ir.UnitID(of)
	}
	function := s.Function(of)
	if function == flat.None {
		return ir.NoUnit
	}
	f := &s.program.Funcs[function]
	for id := f.First; id <= f.Body; id++ {
		unit := s.program.Exprs[id].Unit
		if unit != ir.NoUnit && (slices.Contains(s.OfValue(id), of) || slices.Contains(s.twins(s.executed(id)), of)) {
			return unit
		}
	}
	for v := f.Params; s.blocks[function].Captures > 1+v-f.Params; v++ {
		if unit := s.program.Vars[v].Unit; unit != ir.NoUnit && slices.Contains(s.OfVariable(v), of) {
			return unit
		}
	}
	return ir.NoUnit
}
