package analysis

import (
	"context"
	"fmt"
	"strings"
)

const (
	// nextToNothing is the percentage dimmed below which a screen of code looks unchanged.
	nextToNothing = 5
	// worthNarrowing is how many percentage points more one call must dim to be offered.
	worthNarrowing = 10
)

// Advice is for a user whose slice of the whole program dims next to nothing.
type Advice struct {
	// Message says what holds the slice, and what to try.
	Message string
	Holders []Holder
	// Narrower is the procedure of which one call would dim more, or nil.
	Narrower *Enclosure
}

// QuickAdvice goes by the counts alone, so it costs nothing, but has no Holders and
// may offer a scope that is no better. If it is nil, so is Advice.
func (s *Slice) QuickAdvice() *Advice {
	if s.Scope != ProgramScope || s.Direction != Backward {
		return nil
	}
	if enclosing := s.program.Enclosing(s.Target); len(enclosing) > 0 {
		if procedure := &enclosing[0]; percentKept(s.Count(procedure.Span)) > 100-nextToNothing {
			return &Advice{Message: s.keepsOf(procedure) + " The scope of one call may keep less.", Narrower: procedure}
		}
	}
	if percentKept(s.Expressions, s.Kept) > 100-nextToNothing {
		return &Advice{Message: s.keepsOf(nil)}
	}
	return nil
}

// Advice is nil unless this is a backward slice of the whole program that dims next
// to nothing, either of the file or of a procedure that one call would dim. It makes
// that other pick and walks the slice, which takes far longer than this pick did.
func (s *Slice) Advice(ctx context.Context) (*Advice, error) {
	advice, offer := s.QuickAdvice(), ""
	if advice == nil {
		return nil, nil
	}
	if procedure := advice.Narrower; procedure != nil {
		call, err := s.program.Pick(ctx, Query{Target: s.Target, Criterion: s.Criterion, Scope: ProcedureScope})
		if err != nil {
			return nil, err
		}
		narrow := percentKept(call.Count(procedure.Span))
		switch {
		case percentKept(s.Count(procedure.Span))-narrow >= worthNarrowing:
			offer = fmt.Sprintf(" The scope of one call keeps %d%% of `%s`.", narrow, procedure.Name)
		case percentKept(s.Expressions, s.Kept) > 100-nextToNothing:
			advice.Narrower = nil
		default:
			return nil, nil
		}
	}
	if advice.Holders = s.Holders(ctx); advice.Holders == nil && advice.Narrower == nil {
		// The target simply needs it all.
		return nil, ctx.Err()
	}
	advice.Message = s.keepsOf(advice.Narrower) + describeHolders(advice.Holders) + offer
	return advice, ctx.Err()
}

// keepsOf says how much is kept of a procedure, or of the file if that is nil.
func (s *Slice) keepsOf(procedure *Enclosure) string {
	if procedure == nil {
		return fmt.Sprintf("This slice keeps %d%% of the file.", percentKept(s.Expressions, s.Kept))
	}
	return fmt.Sprintf("This slice keeps %d%% of `%s`.", percentKept(s.Count(procedure.Span)), procedure.Name)
}

// percentKept is 100 only if all is kept.
func percentKept(expressions, kept int) int { return 100 * kept / max(1, expressions) }

var holderNames = map[Reason]string{
	ReasonCaller: "callers", ReasonWrite: "writes", ReasonJump: "jumps and errors",
	ReasonUnknown: "unknown code", ReasonStale: "calls that must not go wrong",
}

func describeHolders(holders []Holder) string {
	if len(holders) == 0 {
		return ""
	}
	names := make([]string, len(holders))
	for i, holder := range holders {
		unit := ""
		if i == 0 {
			unit = " of the file's expressions"
		}
		names[i] = fmt.Sprintf("%s (%d%s)", holderNames[holder.Reason], holder.Expressions, unit)
	}
	return " It is held by " + strings.Join(names, ", ") + "."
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

// ExportNotice tells the user how the export differs from the slice that they see.
// It is empty if it does not.
func (s *Slice) ExportNotice() string {
	switch {
	case s.Procedure != nil:
		return fmt.Sprintf("The export keeps the program's scope, since one call of `%s` is not a program that runs.", s.Procedure.Name)
	case s.Direction == Both:
		return "The export keeps what affects the target, and not what the target affects."
	}
	return ""
}
