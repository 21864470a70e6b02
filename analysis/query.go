package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"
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
	call, err := p.callFor(q)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := &Slice{Criterion: q.Criterion, Target: q.Target, Direction: direction, Scope: ProgramScope, Expressions: p.expressions, program: p}
	if direction != Forward {
		if err := s.sliceBackward(ctx, q.Direct, call); err != nil {
			return nil, err
		}
	}
	if direction != Backward {
		s.sliceForward(q.Target, call)
	}
	s.finish(call)
	return s, nil
}
