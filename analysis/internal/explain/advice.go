package explain

import (
	"context"
	"fmt"
	"strings"

	"schemeslice/analysis/internal/pick"
)

const (
	// nextToNothing is the percentage dimmed below which a screen of code looks unchanged.
	nextToNothing = 5
	// worthNarrowing is how many percentage points more one call must dim to be offered.
	worthNarrowing = 10
)

// A Holder is a reason for which a slice keeps some expressions of file 0.
type Holder struct {
	Reason      Reason
	Expressions int
}

// Holders is the slice's, with each reason as a word.
func (x Explainer) Holders(ctx context.Context) (holders []Holder) {
	for _, holder := range x.slice.Holders(ctx) {
		holders = append(holders, Holder{reasons[holder.Reason], holder.Expressions})
	}
	return holders
}

// Advice is for a user whose slice of the whole program dims next to nothing.
type Advice struct {
	// Message says what holds the slice, and what to try.
	Message string
	Holders []Holder
	// Narrower is the procedure of which one call would dim more, or nil.
	Narrower *pick.Enclosure
}

// QuickAdvice goes by the counts alone, so it costs nothing, but has no Holders and
// may offer a scope that is no better. If it is nil, so is Advice.
func (x Explainer) QuickAdvice() *Advice {
	if !x.slice.IsPlain() {
		return nil
	}
	if enclosing := x.Enclosing(x.slice.Target); len(enclosing) > 0 {
		if procedure := &enclosing[0]; percentKept(x.slice.Count(procedure.Span)) > 100-nextToNothing {
			return &Advice{Message: x.keepsOf(procedure) + " The scope of one call may keep less.", Narrower: procedure}
		}
	}
	if percentKept(x.Expressions, x.slice.Kept.Expressions) > 100-nextToNothing {
		return &Advice{Message: x.keepsOf(nil)}
	}
	return nil
}

// Advice is nil unless this is a backward slice of the whole program that dims next
// to nothing, either of the file or of a procedure that one call would dim. It makes
// that other pick and walks the slice, which takes far longer than this pick did.
func (x Explainer) Advice(ctx context.Context) (*Advice, error) {
	advice, offer := x.QuickAdvice(), ""
	if advice == nil {
		return nil, nil
	}
	if procedure := advice.Narrower; procedure != nil {
		call, err := x.Pick(ctx, pick.Query{Target: x.slice.Target, Criterion: x.slice.Criterion, Backward: true, OneCall: true})
		if err != nil {
			return nil, err
		}
		narrow := percentKept(call.Count(procedure.Span))
		switch {
		case percentKept(x.slice.Count(procedure.Span))-narrow >= worthNarrowing:
			offer = fmt.Sprintf(" The scope of one call keeps %d%% of `%s`.", narrow, procedure.Name)
		case percentKept(x.Expressions, x.slice.Kept.Expressions) > 100-nextToNothing:
			advice.Narrower = nil
		default:
			return nil, nil
		}
	}
	if advice.Holders = x.Holders(ctx); advice.Holders == nil && advice.Narrower == nil {
		// The target simply needs it all.
		return nil, ctx.Err()
	}
	advice.Message = x.keepsOf(advice.Narrower) + describeHolders(advice.Holders) + offer
	return advice, ctx.Err()
}

// keepsOf says how much is kept of a procedure, or of the file if that is nil.
func (x Explainer) keepsOf(procedure *pick.Enclosure) string {
	if procedure == nil {
		return fmt.Sprintf("This slice keeps %d%% of the file.", percentKept(x.Expressions, x.slice.Kept.Expressions))
	}
	return fmt.Sprintf("This slice keeps %d%% of `%s`.", percentKept(x.slice.Count(procedure.Span)), procedure.Name)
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

// ExportNotice tells the user how the export differs from the slice that they see.
// It is empty if it does not.
func (x Explainer) ExportNotice() string {
	switch {
	case x.slice.Procedure != nil:
		return fmt.Sprintf("The export keeps the program's scope, since one call of `%s` is not a program that runs.", x.slice.Procedure.Name)
	case x.slice.Reach != nil && x.slice.Affected != nil:
		return "The export keeps what affects the target, and not what the target affects."
	}
	return ""
}
