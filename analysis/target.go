package analysis

import (
	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/graphviz"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/parts"
	"schemeslice/analysis/internal/pick"
)

// A Target is what a slice is taken on. It belongs to the Program that gave it.
type Target struct {
	Span
	// Description is for people: "the result of f", "x", "(cons a b)".
	Description string

	kind analysed.TargetKind
	unit ir.UnitID
}

func targetOf(t analysed.Target) Target { return Target{t.Span, t.Description, t.Kind, t.Unit} }

func (t Target) inner() analysed.Target {
	return analysed.Target{Span: t.Span, Description: t.Description, Kind: t.kind, Unit: t.unit}
}

// Anchor is an offset at which TargetAt finds this target.
func (t Target) Anchor() int { return t.Start }

// TargetAt is the target at an offset of file 0. The error is an *Error.
// TargetAt(t.Anchor()) is t again, so an editor follows that one offset.
func (p *Program) TargetAt(offset int) (Target, error) {
	target, err := p.picker.TargetAt(offset)
	return targetOf(target), err
}

// TargetFunction is the result of the named procedure. A top-level procedure is
// preferred to an inner one. The error is an *Error.
func (p *Program) TargetFunction(name string) (Target, error) {
	target, err := p.picker.TargetFunction(name)
	return targetOf(target), err
}

// DefaultTarget is the last top-level expression, else main, else the exports.
func (p *Program) DefaultTarget() Target { return targetOf(p.picker.DefaultTarget()) }

// A Procedure is a top-level procedure of file 0.
type Procedure struct {
	Name       string
	Definition Span
	Result     Target
}

// Procedures lists them in source order.
func (p *Program) Procedures() (procedures []Procedure) {
	for _, procedure := range p.picker.Procedures() {
		procedures = append(procedures, Procedure{procedure.Name, procedure.Definition, targetOf(procedure.Result)})
	}
	return procedures
}

// An Enclosure is a procedure around a target, one call of which can be a scope. It has the
// Span of its definition, and a Name unlike that of any other around the same target.
type Enclosure = pick.Enclosure

// Enclosing lists the procedures around a target, innermost first. Those are the
// ones that a definition names, and the lambdas that may outlive the call that makes them.
func (p *Program) Enclosing(target Target) []Enclosure { return p.picker.Enclosing(target.inner()) }

// Criteria lists the parts that the target's value can have, its keys and then
// the shortest paths, as criterion texts. The first is "all".
func (p *Program) Criteria(target Target) []string {
	return parts.Criteria(p.picker.Program, target.inner())
}

// Components says how the target's value comes apart at its first level: whether
// it can be a pair, and a criterion for each record field and numbered vector slot
// that it can have. No two of these parts overlap.
func (p *Program) Components(target Target) (pair bool, fields []Criterion) {
	pair, found := parts.Components(p.picker.Program, target.inner())
	for _, field := range found {
		fields = append(fields, Criterion{field})
	}
	return pair, fields
}

// Automaton is the completing automaton, from target, of the expression at an
// offset of file 0, in Graphviz's language. A criterion keeps the expression if
// one of its paths leads to a final state. The error is an *Error.
func (p *Program) Automaton(target Target, offset int) (string, error) {
	return graphviz.Automaton(p.picker.Program, target.inner(), offset)
}
