package analysis

import (
	"fmt"
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/scope"
)

// An Enclosure is a procedure around a target, one call of which can be a scope.
type Enclosure struct {
	// Span is its definition, or its lambda form.
	Span
	// Name is unlike that of any other around the same target. A procedure that no
	// definition names is "lambda at LINE:COLUMN".
	Name string
}

// Enclosing lists the procedures around a target, innermost first. Those are the
// ones that a definition names, and the lambdas that may outlive the call that makes them.
func (p *Program) Enclosing(target Target) []Enclosure {
	return p.enclosures(p.enclosing(p.locate(target)))
}

func (p *Program) enclosing(target scope.Target) []scope.Procedure {
	if len(target.Functions) == 0 {
		return nil
	}
	return p.scopes.Enclosing(target.Functions[0], p.units)
}

func (p *Program) enclosures(procedures []scope.Procedure) (enclosures []Enclosure) {
	for _, procedure := range procedures {
		span, name := p.span(procedure.Unit), "lambda"
		if procedure.Name != ir.NoUnit {
			name = p.excerpt(p.span(procedure.Name))
		}
		if procedure.Name == ir.NoUnit || slices.ContainsFunc(enclosures, func(e Enclosure) bool { return e.Name == name }) {
			line, column := p.files[span.File].Position(span.Start)
			name = fmt.Sprintf("%s at %d:%d", name, line, column)
		}
		enclosures = append(enclosures, Enclosure{span, name})
	}
	return enclosures
}

// locate finds the copies of a target.
func (p *Program) locate(target Target) (located scope.Target) {
	program := p.facts.Program
	switch target.kind {
	case resultTarget:
		located.Functions = slices.Collect(p.functions(target.unit))
	case variableTarget:
		for _, v := range p.copies.variables.Of(int32(target.unit)) {
			located.Functions = append(located.Functions, program.Vars[v].Func)
		}
	case expressionTarget:
		copies := p.copiesOf(target.unit)
		for _, id := range copies {
			located.Functions = append(located.Functions, program.Exprs[id].Func)
		}
		// A procedure is seen by what it will do.
		if !p.mayHoldClosure(p.shapeOf(target)) {
			located.Observed = copies
		}
	}
	return located
}

// A oneCall is the scope of a query.
type oneCall struct {
	*scope.Call
	program   *Program
	enclosure Enclosure
}

// callFor is nil for the scope of the whole program.
func (p *Program) callFor(q Query) (*oneCall, error) {
	asked, err := ParseScope(string(q.Scope))
	switch {
	case err != nil || asked == ProgramScope && q.Within == "":
		return nil, err
	case q.Scope == ProgramScope:
		return nil, &ScopeError{fmt.Sprintf("a pick within %q cannot have the scope program", q.Within), []string{string(ProcedureScope)}}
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
	call := p.scopes.Call(procedures[chosen], target, p.units)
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
func (c *oneCall) runningUnits() unitSet {
	program, running := c.program.facts.Program, make(unitSet, len(c.program.units))
	for _, function := range c.Functions() {
		for _, e := range program.Exprs[program.Funcs[function].First : program.Funcs[function].Body+1] {
			running[e.Site], running[e.Unit] = true, true
		}
	}
	return running
}
