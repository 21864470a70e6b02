package analysis

import (
	"fmt"
	"iter"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
)

type targetKind uint8

const (
	exportsTarget targetKind = iota
	expressionTarget
	variableTarget
	resultTarget
)

// A Target is what a slice is taken on. It belongs to the Program that gave it.
type Target struct {
	Span
	// Description is for people: "the result of f", "x", "(cons a b)".
	Description string

	kind targetKind
	// unit is the expression, or the name of the variable or procedure.
	unit ir.UnitID
}

// Anchor is an offset at which TargetAt finds this target.
func (t Target) Anchor() int { return t.Start }

// TargetAt is the target at an offset of file 0. The error is an *Error.
// TargetAt(t.Anchor()) is t again, so an editor follows that one offset.
func (p *Program) TargetAt(offset int) (Target, error) {
	unit := p.unitAt(0, offset)
	if unit == ir.NoUnit {
		// A cursor just after a form still means that form.
		unit = p.unitAt(0, offset-1)
	}
	for ; unit != ir.NoUnit; unit = p.units[unit].Parent {
		if target, ok := p.targetOf(unit); ok {
			return target, nil
		}
	}
	return Target{}, p.files[0].errorAt(Span{0, offset, offset}, "there is no expression here to slice on")
}

func (p *Program) targetOf(unit ir.UnitID) (Target, bool) {
	switch p.units[unit].Kind {
	case ir.Name:
		return p.nameTarget(unit)
	case ir.Definition, ir.Group:
		if children := p.children.Of(int32(unit)); len(children) > 0 && p.units[children[0]].Kind == ir.Name {
			return p.nameTarget(children[0])
		}
		if target, ok := p.nameTarget(unit); ok {
			return target, true
		}
	}
	copies := p.copies.exprs.Of(int32(unit))
	if len(copies) == 0 && len(p.copies.lambdas.Of(int32(unit))) == 0 || len(copies) > 0 && p.namesOperator(copies[0]) {
		return Target{}, false
	}
	return Target{p.span(unit), p.excerpt(p.span(unit)), expressionTarget, unit}, true
}

// namesOperator reports whether an expression is the f of (f x), where f is a
// procedure's own name. A cursor there means the call.
func (p *Program) namesOperator(id flat.ExprID) bool {
	e := &p.facts.Program.Exprs[id]
	return e.Op == flat.Lambda && p.facts.Is(id, flow.Operator) && p.facts.Program.Closures[e.Arg].Unit != e.Unit
}

func (p *Program) nameTarget(name ir.UnitID) (Target, bool) {
	span := p.span(name)
	if len(p.copies.named.Of(int32(name))) > 0 {
		return p.resultTarget(p.excerpt(span), name), true
	}
	return Target{span, p.excerpt(span), variableTarget, name}, len(p.copies.variables.Of(int32(name))) > 0
}

func (p *Program) resultTarget(name string, unit ir.UnitID) Target {
	span := p.span(unit)
	if definition := &p.units[p.units[unit].Parent]; int(definition.Header) <= span.Start && span.End <= int(definition.HeaderEnd) {
		span.Start, span.End = int(definition.Header), int(definition.HeaderEnd)
	}
	return Target{span, "the result of " + name, resultTarget, unit}
}

// functions lists the copies of the procedures that a name may stand for.
func (p *Program) functions(name ir.UnitID) iter.Seq[flat.FuncID] {
	closures := slices.Clone(p.copies.named.Of(int32(name)))
	for _, v := range p.copies.variables.Of(int32(name)) {
		for object := range p.facts.VariableValues(v).All() {
			if closure := p.facts.Objects[object].Closure; closure != flat.None {
				closures = append(closures, closure)
			}
		}
	}
	return func(yield func(flat.FuncID) bool) {
		for _, id := range closures {
			closure := p.facts.Program.Closures[id]
			for i := range closure.Count {
				if !yield(closure.First + i) {
					return
				}
			}
		}
	}
}

func (p *Program) isProcedure(name ir.UnitID) bool {
	for range p.functions(name) {
		return true
	}
	return false
}

// TargetFunction is the result of the named procedure. A top-level procedure is
// preferred to an inner one. The error is an *Error.
func (p *Program) TargetFunction(name string) (Target, error) {
	for _, v := range p.topLevel {
		if v.name == name && p.isProcedure(v.unit) {
			return p.resultTarget(name, v.unit), nil
		}
	}
	for _, entry := range p.preorder {
		if u := &p.units[entry.unit]; u.Kind == ir.Name && u.File == 0 && p.text(p.span(entry.unit)) == name && p.isProcedure(entry.unit) {
			return p.resultTarget(name, entry.unit), nil
		}
	}
	return Target{}, p.files[0].errorAt(Span{}, fmt.Sprintf("the file defines no procedure named %q", name))
}

// DefaultTarget is the last top-level expression, else main, else the exports.
func (p *Program) DefaultTarget() Target {
	if p.lastExpression != ir.NoUnit {
		if target, ok := p.targetOf(p.lastExpression); ok {
			return target
		}
	}
	if i := slices.IndexFunc(p.topLevel, func(v namedUnit) bool { return v.name == "main" }); i >= 0 && p.isProcedure(p.topLevel[i].unit) {
		return p.resultTarget("main", p.topLevel[i].unit)
	}
	return Target{Description: "everything that the file offers"}
}

// A Procedure is a top-level procedure of file 0.
type Procedure struct {
	Name       string
	Definition Span
	Result     Target
}

// Procedures lists them in source order.
func (p *Program) Procedures() []Procedure {
	var procedures []Procedure
	for _, v := range p.topLevel {
		if p.units[v.unit].File != 0 || !p.isProcedure(v.unit) {
			continue
		}
		definition := v.unit
		for p.units[definition].Kind != ir.Definition && p.units[definition].Parent != ir.NoUnit {
			definition = p.units[definition].Parent
		}
		procedures = append(procedures, Procedure{v.name, p.span(definition), p.resultTarget(v.name, v.unit)})
	}
	slices.SortStableFunc(procedures, func(a, b Procedure) int { return a.Result.Start - b.Result.Start })
	return procedures
}

// start is where demand enters the automaton for a target.
func (p *Program) start(target Target) automata.Start {
	start := p.states.NewStart()
	p.addTarget(&start, target.kind, target.unit)
	return start
}

func (p *Program) addTarget(start *automata.Start, kind targetKind, unit ir.UnitID) {
	start.Roots = append(start.Roots, automata.State(unit))
	switch kind {
	case exportsTarget:
		p.states.AddExports(start)
		for _, macro := range p.offered {
			start.Roots = append(start.Roots, automata.State(macro))
		}
	case expressionTarget:
		for _, id := range p.copiesOf(unit) {
			p.states.AddValue(start, p.valueOf(id))
		}
		if p.units[unit].Kind == ir.Expression {
			for _, closure := range p.copies.lambdas.Of(int32(unit)) {
				p.states.AddClosure(start, closure)
			}
		}
	case resultTarget:
		for function := range p.functions(unit) {
			p.states.AddResult(start, function)
		}
		for _, v := range p.copies.variables.Of(int32(unit)) {
			p.states.AddBinding(start, v)
		}
	case variableTarget:
		for _, v := range p.copies.variables.Of(int32(unit)) {
			p.states.AddVariable(start, v)
		}
	}
}

// copiesOf lists the copies of an expression that may run. If none may, it lists them all,
// and the expression is sliced as if it ran.
func (p *Program) copiesOf(unit ir.UnitID) []flat.ExprID {
	copies := p.copies.exprs.Of(int32(unit))
	if !slices.ContainsFunc(copies, p.states.Effects.Dead) || p.cannotRun(unit) {
		return copies
	}
	return slices.DeleteFunc(slices.Clone(copies), p.states.Effects.Dead)
}

// cannotRun reports whether constants rule out every copy of an expression.
func (p *Program) cannotRun(unit ir.UnitID) bool {
	copies := p.copies.exprs.Of(int32(unit))
	return len(copies) > 0 && !slices.ContainsFunc(copies, func(id flat.ExprID) bool { return !p.states.Effects.Dead(id) })
}

// valueOf is the expression itself or, for a repeated definition, its new value.
func (p *Program) valueOf(id flat.ExprID) flat.ExprID {
	if e := &p.facts.Program.Exprs[id]; e.Op == flat.Set && p.units[e.Unit].Kind == ir.Definition {
		return p.facts.Program.Operands(id)[0]
	}
	return id
}
