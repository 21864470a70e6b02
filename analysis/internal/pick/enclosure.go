package pick

import (
	"fmt"
	"slices"
	"strings"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/scope"
	"schemeslice/analysis/internal/source"
)

// An Enclosure is a procedure around a target, one call of which can be a scope.
type Enclosure struct {
	// Span is its definition, or its lambda form.
	source.Span
	// Name is unlike that of any other around the same target. A procedure that no
	// definition names is "lambda at LINE:COLUMN".
	Name string
}

// Enclosing lists the procedures around a target, innermost first. Those are the
// ones that a definition names, and the lambdas that may outlive the call that makes them.
func (p *Picker) Enclosing(target analysed.Target) []Enclosure {
	return p.enclosures(p.enclosing(p.locate(target)))
}

func (p *Picker) enclosing(target scope.Target) []scope.Procedure {
	if len(target.Functions) == 0 {
		return nil
	}
	return p.Scopes.Enclosing(target.Functions[0], p.Units)
}

func (p *Picker) enclosures(procedures []scope.Procedure) (enclosures []Enclosure) {
	for _, procedure := range procedures {
		span, name := p.Span(procedure.Unit), "lambda"
		if procedure.Name != ir.NoUnit {
			name = p.Excerpt(procedure.Name)
		}
		if procedure.Name == ir.NoUnit || slices.ContainsFunc(enclosures, func(e Enclosure) bool { return e.Name == name }) {
			line, column := p.Files[span.File].Position(span.Start)
			name = fmt.Sprintf("%s at %d:%d", name, line, column)
		}
		enclosures = append(enclosures, Enclosure{span, name})
	}
	return enclosures
}

// locate finds the copies of a target.
func (p *Picker) locate(target analysed.Target) (located scope.Target) {
	program := p.Facts.Program
	switch target.Kind {
	case analysed.ResultTarget:
		located.Functions = slices.Collect(p.Functions(target.Unit))
	case analysed.VariableTarget:
		for _, v := range p.Copies.Variables.Of(int32(target.Unit)) {
			located.Functions = append(located.Functions, program.Vars[v].Func)
		}
	case analysed.ExpressionTarget:
		copies := p.CopiesOf(target.Unit)
		for _, id := range copies {
			located.Functions = append(located.Functions, program.Exprs[id].Func)
		}
		// A procedure is seen by what it will do.
		if !p.MayHoldClosure(p.ShapeOf(target)) {
			located.Observed = copies
		}
	}
	return located
}

// A oneCall is the scope of a query.
type oneCall struct {
	*scope.Call
	program   *Picker
	enclosure Enclosure
}

// callFor is nil for the scope of the whole program.
func (p *Picker) callFor(q Query) (*oneCall, error) {
	if !q.OneCall {
		return nil, nil
	}
	target := p.locate(q.Target)
	if q.Criterion.IsOutput() {
		target.Observed = nil
	}
	procedures := p.enclosing(target)
	enclosures, chosen := p.enclosures(procedures), 0
	if q.Within != "" {
		if chosen = slices.IndexFunc(enclosures, func(e Enclosure) bool { return e.Name == q.Within }); chosen < 0 {
			return nil, notEnclosing(q.Within, enclosures)
		}
	}
	if len(procedures) == 0 {
		return nil, nil
	}
	call := p.Scopes.Call(procedures[chosen], target, p.Units)
	if call == nil {
		return nil, nil
	}
	return &oneCall{call, p, enclosures[chosen]}, nil
}

func notEnclosing(name string, enclosures []Enclosure) error {
	err := &ScopeError{Cause: fmt.Sprintf("no procedure named %q encloses the target", name)}
	for _, e := range enclosures {
		err.Choices = append(err.Choices, e.Name)
	}
	if len(enclosures) == 0 {
		err.Cause += ", which is outside every procedure"
		err.Choices = []string{"the scope program"}
	}
	return err
}

// runningUnits marks the text of the functions that the call may run.
func (c *oneCall) runningUnits() outline.UnitSet {
	program, running := c.program.Facts.Program, make(outline.UnitSet, len(c.program.Units))
	for _, function := range c.Functions() {
		for _, e := range program.Exprs[program.Funcs[function].First : program.Funcs[function].Body+1] {
			running[e.Site], running[e.Unit] = true, true
		}
	}
	return running
}

// A ScopeError says that a scope, a direction or an enclosing procedure was
// asked for that does not exist.
type ScopeError struct {
	Cause string
	// Choices lists what could have been asked for.
	Choices []string
}

func (e *ScopeError) Error() string {
	if len(e.Choices) == 0 {
		return e.Cause
	}
	return e.Cause + "; the choices are: " + strings.Join(e.Choices, ", ")
}
