// Package explain puts a slice into English: what is needed of an expression, the chain
// of reasons that leads to it, the inputs of a call, and advice.
//
// A chain is a cheapest path in the automaton, from the target to what was asked. That has
// dozens of states, so it is cut at each piece of text into legs. A leg is worded by the
// reasons on its edges (sentence.go), and legs that only pass a value on are joined.
package explain

import (
	"slices"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/pick"
	"schemeslice/analysis/internal/source"
)

// An Explainer words one slice.
type Explainer struct {
	*pick.Picker
	slice *pick.Slice
}

// Of is the explainer of a slice.
func Of(slice *pick.Slice) Explainer { return Explainer{slice.Program, slice} }

// A Step is an expression, what is needed of it, and why.
type Step struct {
	source.Span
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

// DemandAt describes the innermost expression or name at an offset of a file. It
// is the last step of what Why gives.
func (x Explainer) DemandAt(file, offset int) (step Step, ok bool) {
	unit := x.RegionAt(file, offset)
	if unit == ir.NoUnit {
		return Step{}, false
	}
	if x.slice.Reach == nil || !x.slice.Needed.Has(int32(unit)) {
		return Step{Span: x.Span(unit), Demand: x.demandOn(unit)}, true
	}
	chain := x.chainTo(unit)
	return x.step(chain[len(chain)-1]), true
}

// KeysAt lists the symbols that the value at an offset of a file is known to have as keys,
// if it is an association list, a property list or a hash table.
func (x Explainer) KeysAt(file, offset int) []string {
	unit := x.RegionAt(file, offset)
	if unit == ir.NoUnit {
		return nil
	}
	_, values := x.ValueStates(unit)
	return x.KeysOf(values)
}

func (x Explainer) step(h hop) Step {
	return Step{x.Span(h.unit), x.demandOn(h.unit), h.reason, h.sentence}
}

func (x Explainer) demandOn(unit ir.UnitID) string {
	switch {
	case x.slice.Reach != nil && x.slice.Needed.Has(int32(unit)):
	case x.slice.Affected != nil && x.slice.Affected[unit]:
		return "may be affected"
	case x.slice.Reach == nil:
		return "not affected"
	case x.CannotRun(unit):
		return "not needed: it cannot run, since the constants that reach its test rule it out"
	default:
		return "not needed"
	}
	states, values := x.ValueStates(unit)
	states = x.slice.Nodes(states)
	copies := x.Copies.Exprs.Of(int32(unit))
	if len(copies) > 0 && slices.Contains([]flat.Op{flat.Set, flat.Put}, x.Facts.Program.Exprs[copies[0]].Op) {
		return "needed: its effect"
	}
	if !slices.ContainsFunc(states, x.slice.Reach().Has) {
		if x.Units[unit].Kind == ir.Expression && len(copies) > 0 {
			return "needed: only to be run"
		}
		return "needed: kept code uses it"
	}
	if unit == x.slice.Target.Unit && x.slice.Criterion.HasKey() {
		return "needed: " + x.slice.Criterion.String()
	}
	return "needed: " + x.describe(x.slice.Reach().Demand(states), values, "")
}

// Why is a chain from the target to the kept expression at an offset. It prefers
// data to tests and both to assumptions, and joins the steps that only pass a value on.
// The error is an *Error when nothing is kept there.
func (x Explainer) Why(file, offset int) ([]Step, error) {
	here := source.At(file, offset)
	unit := x.RegionAt(file, offset)
	switch {
	case file < 0 || file >= len(x.Files):
		return nil, x.Files[0].ErrorAt(source.Span{}, "that file is not part of the program")
	case x.slice.Reach == nil:
		return nil, x.Files[file].ErrorAt(here, "only a backward slice has a chain of demands")
	case unit == ir.NoUnit:
		return nil, x.Files[file].ErrorAt(here, outline.NoRegion)
	case !x.slice.Kept.Has(int32(unit)):
		return nil, x.Files[file].ErrorAt(here, "this is dimmed: the slice does not need it")
	case !x.slice.Needed.Has(int32(unit)):
		return nil, x.Files[file].ErrorAt(here, "the target does not need this: it stays for what the target may affect")
	}
	chain := x.chainTo(unit)
	steps := make([]Step, len(chain))
	for i, h := range chain {
		steps[i] = x.step(h)
	}
	if x.slice.Target.Kind == analysed.ResultTarget {
		steps[0].Span, steps[0].Demand = x.slice.Target.Span, "needed: "+x.slice.Criterion.String()+" of its result"
	}
	return steps, nil
}
