package analysis

import (
	"context"
	"fmt"
	"slices"

	"schemeslice/analysis/internal/pick"
)

// A Scope says how much of a run a slice speaks for.
type Scope string

// The scopes.
const (
	// ProgramScope is a whole run of the program. The zero Scope means this too.
	ProgramScope Scope = "program"
	// ProcedureScope is one call of a procedure around the target. Its callees are
	// followed and its callers are not.
	ProcedureScope Scope = "procedure"
)

// A Direction says which side of the target a slice keeps.
type Direction string

// The directions.
const (
	// Backward keeps what can affect the target. The zero Direction means this too.
	Backward Direction = "backward"
	// Forward keeps what the target can affect.
	Forward Direction = "forward"
	// Both keeps either.
	Both Direction = "both"
)

// A ScopeError says that a scope, a direction or an enclosing procedure was asked for
// that does not exist. It has a Cause, and the Choices that could have been asked for.
type ScopeError = pick.ScopeError

// ParseScope takes "" for ProgramScope. The error is a *ScopeError.
func ParseScope(text string) (Scope, error) {
	return parseChoice("scope", text, ProgramScope, ProcedureScope)
}

// ParseDirection takes "" for Backward. The error is a *ScopeError.
func ParseDirection(text string) (Direction, error) {
	return parseChoice("direction", text, Backward, Forward, Both)
}

func parseChoice[T ~string](what, text string, choices ...T) (T, error) {
	if text == "" {
		return choices[0], nil
	}
	if slices.Contains(choices, T(text)) {
		return T(text), nil
	}
	err := &ScopeError{Cause: fmt.Sprintf("there is no %s %q", what, text)}
	for _, choice := range choices {
		err.Choices = append(err.Choices, string(choice))
	}
	return "", err
}

// A Query is one pick.
type Query struct {
	Target Target
	// Criterion is ignored by a forward slice. For the output criterion, the target only
	// says which procedure is the scope.
	Criterion Criterion
	Direction Direction
	Scope     Scope
	// Within is the Name of one of Program.Enclosing, or "" for the innermost. It
	// implies ProcedureScope.
	Within string
	// Direct asks for the paper's non-incremental method: see Program.SliceDirect.
	Direct bool
}

// Pick answers a query. A target outside every procedure gets ProgramScope whatever
// was asked. The error may be a *ScopeError or a *CriterionError.
func (p *Program) Pick(ctx context.Context, q Query) (*Slice, error) {
	direction, err := ParseDirection(string(q.Direction))
	if err != nil {
		return nil, err
	}
	scope, err := ParseScope(string(q.Scope))
	if err != nil {
		return nil, err
	}
	if q.Scope == ProgramScope && q.Within != "" {
		return nil, &ScopeError{Cause: fmt.Sprintf("a pick within %q cannot have the scope program", q.Within), Choices: []string{string(ProcedureScope)}}
	}
	picked, err := p.picker.Pick(ctx, pick.Query{
		Target: q.Target.inner(), Criterion: q.Criterion.automaton, Backward: direction != Forward, Forward: direction != Backward,
		OneCall: scope == ProcedureScope || q.Within != "", Within: q.Within, Direct: q.Direct,
	})
	if err != nil {
		return nil, asCriterionError(err)
	}
	return p.sliceOf(picked, direction), nil
}

// Slice answers from the completing automaton. The output criterion ignores
// the target. An accessor that the program lacks gives a *CriterionError.
func (p *Program) Slice(ctx context.Context, target Target, criterion Criterion) (*Slice, error) {
	return p.Pick(ctx, Query{Target: target, Criterion: criterion})
}

// SliceDirect is the paper's non-incremental method: it builds the grammar,
// approximates it and simplifies it anew for this criterion. It gives the same
// slice as Slice, far more slowly.
func (p *Program) SliceDirect(ctx context.Context, target Target, criterion Criterion) (*Slice, error) {
	return p.Pick(ctx, Query{Target: target, Criterion: criterion, Direct: true})
}

// Forward dims the code that the target cannot affect. It is the converse of
// Slice: an expression or variable stays if a slice on all of it would need the
// target, and so does the text around it.
func (p *Program) Forward(ctx context.Context, target Target) (*Slice, error) {
	return p.Pick(ctx, Query{Target: target, Direction: Forward})
}

// InEachScope answers a query in one call of each procedure around its target,
// innermost first, and last in the whole program.
func (p *Program) InEachScope(ctx context.Context, q Query) (picks []*Slice, err error) {
	for _, enclosure := range append(p.Enclosing(q.Target), Enclosure{}) {
		q.Scope, q.Within = "", enclosure.Name
		slice, err := p.Pick(ctx, q)
		if err != nil {
			return nil, err
		}
		// A procedure that cannot be a scope gives the program's.
		if slice.Procedure != nil || q.Within == "" {
			picks = append(picks, slice)
		}
	}
	return picks, nil
}
