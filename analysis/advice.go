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

// Advice is nil unless this is a backward slice of the whole program that dims next
// to nothing, either of the file or of a procedure that one call would dim.
func (s *Slice) Advice(ctx context.Context) (*Advice, error) {
	if s.Scope != ProgramScope || s.Direction != Backward {
		return nil, nil
	}
	advice, where, kept := &Advice{}, "the file", percentKept(s.Expressions, s.Kept)
	var offer string
	if enclosing := s.program.Enclosing(s.Target); len(enclosing) > 0 {
		if own := percentKept(s.Count(enclosing[0].Span)); own > 100-nextToNothing {
			call, err := s.program.Pick(ctx, Query{Target: s.Target, Criterion: s.Criterion, Scope: ProcedureScope})
			if err != nil {
				return nil, err
			}
			if narrow := percentKept(call.Count(enclosing[0].Span)); call.Procedure != nil && own-narrow >= worthNarrowing {
				advice.Narrower, where, kept = call.Procedure, "`"+call.Procedure.Name+"`", own
				offer = fmt.Sprintf(" The scope of one call keeps %d%% of it.", narrow)
			}
		}
	}
	if kept <= 100-nextToNothing {
		return nil, nil
	}
	if advice.Holders = s.Holders(ctx); advice.Holders == nil && advice.Narrower == nil {
		// The target simply needs it all.
		return nil, ctx.Err()
	}
	advice.Message = fmt.Sprintf("This slice keeps %d%% of %s.%s%s", kept, where, describeHolders(advice.Holders), offer)
	return advice, ctx.Err()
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
		names[i] = fmt.Sprintf("%s (%d)", holderNames[holder.Reason], holder.Expressions)
	}
	return " Expressions in the file are held by " + strings.Join(names, ", ") + "."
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
