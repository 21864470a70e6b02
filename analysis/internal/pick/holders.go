package pick

import (
	"context"
	"slices"

	"schemeslice/analysis/internal/automata"
)

// A Holder is a reason for which a slice keeps some expressions of file 0.
type Holder struct {
	Reason      automata.Reason
	Expressions int
}

// Holders says what a backward slice keeps beyond the target's data and tests, the
// largest part first. The reasons cover for one another, so they are let in one by
// one: callers, writes, jumps, unknown code, stale reads. It walks the slice for each.
func (s *Slice) Holders(ctx context.Context) (holders []Holder) {
	if s.Reach == nil {
		return nil
	}
	allowed := map[automata.Reason]bool{automata.Data: true, automata.Matched: true, automata.Syntax: true}
	count := 0
	for _, reason := range []automata.Reason{automata.Test, automata.Caller, automata.Write, automata.Jump, automata.Unknown, automata.Stale} {
		if ctx.Err() != nil {
			return nil
		}
		before := count
		if allowed[reason], count = true, s.Needed.Expressions; reason != automata.Stale && before < count {
			reached := s.Picked.Follow(s.start, s.paths, func(l automata.Label) bool { return allowed[l.Reason()] })
			count = s.Program.KeptAt(s.placesOf(reached)).Expressions
		}
		if reason != automata.Test && count > before {
			holders = append(holders, Holder{reason, count - before})
		}
	}
	slices.SortStableFunc(holders, func(a, b Holder) int { return b.Expressions - a.Expressions })
	return holders
}
