package analysed

import (
	"fmt"
	"iter"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/source"
)

// A TargetKind says what is asked of a target's unit.
type TargetKind uint8

// The kinds of target. The first is all that a file offers to others, and has no unit.
const (
	ExportsTarget TargetKind = iota
	ExpressionTarget
	VariableTarget
	ResultTarget
)

// A Target is what a slice is taken on. It belongs to the Program that gave it.
type Target struct {
	source.Span
	// Description is for people: "the result of f", "x", "(cons a b)".
	Description string

	Kind TargetKind
	// Unit is the expression, or the name of the variable or procedure.
	Unit ir.UnitID
}

// TargetAt is the target at an offset of file 0. The error is an *Error.
// TargetAt(t.Start) is t again, so an editor follows that one offset.
func (p *Program) TargetAt(offset int) (Target, error) {
	unit := p.UnitAt(0, offset)
	if unit == ir.NoUnit {
		// A cursor just after a form still means that form.
		unit = p.UnitAt(0, offset-1)
	}
	for ; unit != ir.NoUnit; unit = p.Units[unit].Parent {
		if target, ok := p.TargetOf(unit); ok {
			return target, nil
		}
	}
	return Target{}, p.Files[0].ErrorAt(source.At(0, offset), "there is no expression here to slice on")
}

// TargetOf is the target that a unit stands for, if it can be one.
func (p *Program) TargetOf(unit ir.UnitID) (Target, bool) {
	switch p.Units[unit].Kind {
	case ir.Name:
		return p.nameTarget(unit)
	case ir.Definition, ir.Group:
		if children := p.Children.Of(int32(unit)); len(children) > 0 && p.Units[children[0]].Kind == ir.Name {
			return p.nameTarget(children[0])
		}
		if target, ok := p.nameTarget(unit); ok {
			return target, true
		}
	}
	copies := p.Copies.Exprs.Of(int32(unit))
	if len(copies) == 0 && len(p.Copies.Lambdas.Of(int32(unit))) == 0 || len(copies) > 0 && p.namesOperator(copies[0]) {
		return Target{}, false
	}
	return Target{p.Span(unit), p.Excerpt(unit), ExpressionTarget, unit}, true
}

// namesOperator reports whether an expression is the f of (f x), where f is a
// procedure's own name. A cursor there means the call.
func (p *Program) namesOperator(id flat.ExprID) bool {
	e := &p.Facts.Program.Exprs[id]
	return e.Op == flat.Lambda && p.Facts.Is(id, flow.Operator) && p.Facts.Program.Closures[e.Arg].Unit != e.Unit
}

func (p *Program) nameTarget(name ir.UnitID) (Target, bool) {
	span := p.Span(name)
	if len(p.Copies.Named.Of(int32(name))) > 0 {
		return p.resultTarget(p.Excerpt(name), name), true
	}
	return Target{span, p.Excerpt(name), VariableTarget, name}, len(p.Copies.Variables.Of(int32(name))) > 0
}

func (p *Program) resultTarget(name string, unit ir.UnitID) Target {
	span := p.Span(unit)
	if definition := &p.Units[p.Units[unit].Parent]; int(definition.Header) <= span.Start && span.End <= int(definition.HeaderEnd) {
		span.Start, span.End = int(definition.Header), int(definition.HeaderEnd)
	}
	return Target{span, "the result of " + name, ResultTarget, unit}
}

// Functions lists the copies of the procedures that a name may stand for.
func (p *Program) Functions(name ir.UnitID) iter.Seq[flat.FuncID] {
	closures := slices.Clone(p.Copies.Named.Of(int32(name)))
	for _, v := range p.Copies.Variables.Of(int32(name)) {
		for object := range p.Facts.VariableValues(v).All() {
			if closure := p.Facts.Objects[object].Closure; closure != flat.None {
				closures = append(closures, closure)
			}
		}
	}
	return func(yield func(flat.FuncID) bool) {
		for _, id := range closures {
			closure := p.Facts.Program.Closures[id]
			for i := range closure.Count {
				if !yield(closure.First + i) {
					return
				}
			}
		}
	}
}

func (p *Program) isProcedure(name ir.UnitID) bool {
	for range p.Functions(name) {
		return true
	}
	return false
}

// TargetFunction is the result of the named procedure. A top-level procedure is
// preferred to an inner one. The error is an *Error.
func (p *Program) TargetFunction(name string) (Target, error) {
	for _, v := range p.TopLevel {
		if v.Name == name && p.isProcedure(v.Unit) {
			return p.resultTarget(name, v.Unit), nil
		}
	}
	for _, entry := range p.Preorder {
		if u := &p.Units[entry.Unit]; u.Kind == ir.Name && u.File == 0 && p.Text(p.Span(entry.Unit)) == name && p.isProcedure(entry.Unit) {
			return p.resultTarget(name, entry.Unit), nil
		}
	}
	return Target{}, p.Files[0].ErrorAt(source.Span{}, fmt.Sprintf("the file defines no procedure named %q", name))
}

// DefaultTarget is the last top-level expression, else main, else the exports.
func (p *Program) DefaultTarget() Target {
	if p.LastExpression != ir.NoUnit {
		if target, ok := p.TargetOf(p.LastExpression); ok {
			return target
		}
	}
	if i := slices.IndexFunc(p.TopLevel, func(v outline.Named) bool { return v.Name == "main" }); i >= 0 && p.isProcedure(p.TopLevel[i].Unit) {
		return p.resultTarget("main", p.TopLevel[i].Unit)
	}
	return Target{Description: "everything that the file offers"}
}

// A Procedure is a top-level procedure of file 0.
type Procedure struct {
	Name       string
	Definition source.Span
	Result     Target
}

// Procedures lists them in source order.
func (p *Program) Procedures() []Procedure {
	var procedures []Procedure
	for _, v := range p.TopLevel {
		if p.Units[v.Unit].File != 0 || !p.isProcedure(v.Unit) {
			continue
		}
		definition := v.Unit
		for p.Units[definition].Kind != ir.Definition && p.Units[definition].Parent != ir.NoUnit {
			definition = p.Units[definition].Parent
		}
		procedures = append(procedures, Procedure{v.Name, p.Span(definition), p.resultTarget(v.Name, v.Unit)})
	}
	slices.SortStableFunc(procedures, func(a, b Procedure) int { return a.Result.Start - b.Result.Start })
	return procedures
}
