package analysis

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A Step is an expression, what is needed of it, and why.
type Step struct {
	Span
	// Demand is in words: "needed: the car of every element", "needed: only its
	// length", "not needed".
	Demand string
	// Reason is what links it to the step before it in a chain, and Sentence says so
	// with the expression as its subject: "is passed as `n` to `square`". Both are
	// empty for code that the target does not need.
	Reason   Reason
	Sentence string
}

// A Reason is one word for why something is in a slice.
type Reason string

// The reasons.
const (
	// ReasonTarget is that of the first step of a chain.
	ReasonTarget Reason = "target"
	// ReasonData is a value that a needed one is made from.
	ReasonData Reason = "data"
	// ReasonTest decides what runs, or which value is taken.
	ReasonTest Reason = "test"
	// ReasonCaller is a call of a needed procedure, or an argument of one.
	ReasonCaller Reason = "caller"
	// ReasonWrite stores into a needed variable or field.
	ReasonWrite Reason = "write"
	// ReasonJump may skip or repeat needed code.
	ReasonJump Reason = "jump"
	// ReasonUnknown rests on an assumption about unknown code.
	ReasonUnknown Reason = "unknown"
	// ReasonStale keeps code that stays from going wrong in a call that does not need it.
	ReasonStale Reason = "stale"
	// ReasonSyntax is the text around, or the binding behind, code that stays.
	ReasonSyntax Reason = "syntax"
)

var reasons = [...]Reason{
	automata.Data: ReasonData, automata.Matched: ReasonData, automata.Test: ReasonTest, automata.Caller: ReasonCaller,
	automata.Write: ReasonWrite, automata.Jump: ReasonJump, automata.Unknown: ReasonUnknown, automata.Stale: ReasonStale,
	automata.Syntax: ReasonSyntax,
}

const noExpressionHere = "there is no expression here"

// explainedAt is the innermost unit at an offset that has a demand of its own.
func (p *Program) explainedAt(file, offset int) ir.UnitID {
	unit := p.unitAt(file, offset)
	for unit != ir.NoUnit && !isRegion(p.units[unit].Kind) {
		unit = p.units[unit].Parent
	}
	return unit
}

// DemandAt describes the innermost expression or name at an offset of a file. It
// is the last step of what Why gives.
func (s *Slice) DemandAt(file, offset int) (step Step, ok bool) {
	unit := s.program.explainedAt(file, offset)
	if unit == ir.NoUnit {
		return Step{}, false
	}
	if s.reach == nil || !s.needed.Has(int32(unit)) {
		return Step{Span: s.program.span(unit), Demand: s.demandOn(unit)}, true
	}
	chain := s.chainTo(unit)
	return s.step(chain[len(chain)-1]), true
}

// KeysAt lists the symbols that the value at an offset of a file is known to have as keys,
// if it is an association list, a property list or a hash table.
func (s *Slice) KeysAt(file, offset int) []string {
	p := s.program
	unit := p.explainedAt(file, offset)
	if unit == ir.NoUnit {
		return nil
	}
	_, values := p.valueStates(unit)
	return p.keysOf(values)
}

// valueStates lists the states of a unit's value, and the values that it can have.
func (p *Program) valueStates(unit ir.UnitID) (states []automata.State, values shape) {
	values = shape{}
	for _, id := range p.copies.exprs.Of(int32(unit)) {
		states = append(states, p.states.OfValue(id)...)
		values.add(p.facts.Values(id))
	}
	for _, v := range p.copies.variables.Of(int32(unit)) {
		states = append(states, p.states.OfVariable(v)...)
		values.add(p.facts.VariableValues(v))
	}
	return states, values
}

// nodes gives states as the automaton that was picked from knows them.
func (s *Slice) nodes(states []automata.State) []automata.State {
	if s.cut == nil {
		return states
	}
	return s.cut.Nodes(states)
}

func (s *Slice) step(h hop) Step {
	return Step{s.program.span(h.unit), s.demandOn(h.unit), h.reason, h.sentence}
}

func (s *Slice) demandOn(unit ir.UnitID) string {
	p := s.program
	switch {
	case s.reach != nil && s.needed.Has(int32(unit)):
	case s.affected != nil && s.affected[unit]:
		return "may be affected"
	case s.reach == nil:
		return "not affected"
	case p.cannotRun(unit):
		return "not needed: it cannot run, since the constants that reach its test rule it out"
	default:
		return "not needed"
	}
	states, values := p.valueStates(unit)
	states = s.nodes(states)
	copies := p.copies.exprs.Of(int32(unit))
	if len(copies) > 0 && slices.Contains([]flat.Op{flat.Set, flat.Put}, p.facts.Program.Exprs[copies[0]].Op) {
		return "needed: its effect"
	}
	if !slices.ContainsFunc(states, s.reach().Has) {
		if p.units[unit].Kind == ir.Expression && len(copies) > 0 {
			return "needed: only to be run"
		}
		return "needed: kept code uses it"
	}
	if unit == s.Target.unit && hasKey(s.Criterion) {
		return "needed: " + s.Criterion.String()
	}
	return "needed: " + p.describe(s.reach().Demand(states), values, "")
}

// Why is a chain from the target to the kept expression at an offset. It prefers
// data to tests and both to assumptions, and joins the steps that only pass a value on.
// The error is an *Error when nothing is kept there.
func (s *Slice) Why(file, offset int) ([]Step, error) {
	p, here := s.program, Span{file, offset, offset}
	unit := p.explainedAt(file, offset)
	switch {
	case file < 0 || file >= len(p.files):
		return nil, p.files[0].errorAt(Span{}, "that file is not part of the program")
	case s.reach == nil:
		return nil, p.files[file].errorAt(here, "only a backward slice has a chain of demands")
	case unit == ir.NoUnit:
		return nil, p.files[file].errorAt(here, noExpressionHere)
	case !s.kept.Has(int32(unit)):
		return nil, p.files[file].errorAt(here, "this is dimmed: the slice does not need it")
	case !s.needed.Has(int32(unit)):
		return nil, p.files[file].errorAt(here, "the target does not need this: it stays for what the target may affect")
	}
	chain := s.chainTo(unit)
	steps := make([]Step, len(chain))
	for i, h := range chain {
		steps[i] = s.step(h)
	}
	if s.Target.kind == resultTarget {
		steps[0].Span, steps[0].Demand = s.Target.Span, "needed: "+s.Criterion.String()+" of its result"
	}
	return steps, nil
}
