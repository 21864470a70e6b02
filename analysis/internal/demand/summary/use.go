package summary

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/flat"
)

// A use says how a function's result depends on an input as data. A language cannot
// tell: (lambda (n) (+ n 1)) and (lambda (n) (if n 1 2)) have the same summary.
type use uint8

const (
	// moved says that a part of the input may be a part of the result.
	moved use = 1 << iota
	// computed says that the result may be calculated from the input.
	computed
)

// Reason is the reason of the edges that clear the stack where a rule applies a summary.
func (s Summary) Reason(r *rule.Rule) automata.Reason {
	if r.Reason == automata.Data && s.use&computed == 0 {
		return automata.Test
	}
	return r.Reason
}

// then is the use of a path that goes on with another.
func (u use) then(next use) use {
	if u == 0 || next == 0 {
		return 0
	}
	return u&next&moved | (u|next)&computed
}

// findUses completes the used summaries of a group, which values lists in order.
func (s *Summaries) findUses(members []flat.FuncID, values []Summary) {
	uses := make([][]use, len(members))
	for i, function := range members {
		uses[i] = make([]use, s.instances[function].States)
		uses[i][s.instances[function].Body] = moved
	}
	ofStep := func(step rule.Step) use {
		if s.group[step.Function] == s.group[members[0]] {
			return uses[s.position[step.Function]][step.PathEdge/rule.Entries]
		}
		return s.Of(step).use
	}
	for changed := true; changed; {
		changed = false
		for i, function := range members {
			changed = spreadUses(&s.instances[function], uses[i], ofStep) || changed
		}
	}
	for i, function := range members {
		for pathEdge, used := range s.usedPathEdges(function) {
			if used {
				values[0].use, values = uses[i][pathEdge/int(rule.Entries)], values[1:]
			}
		}
	}
}

// spreadUses follows a function's data rules, and reports whether an input got a new use.
func spreadUses(in *rule.Instance, uses []use, ofStep func(rule.Step) use) (changed bool) {
	var work []int32
	for index, u := range uses {
		if u != 0 {
			work = append(work, int32(index))
		}
	}
	for len(work) > 0 {
		from := work[len(work)-1]
		work = work[:len(work)-1]
		for _, i := range in.Leaving.Of(from) {
			r, next := &in.Rules[i], moved
			switch {
			case !r.IsLocal() || r.Reason != automata.Data:
				continue
			case r.Summarised:
				next = ofStep(in.Steps[r.Label])
			case r.Label == automata.Clear || r.Label == automata.All:
				next = computed
			}
			if added := uses[from].then(next) &^ uses[r.To]; added != 0 {
				uses[r.To] |= added
				work, changed = append(work, r.To), changed || r.To < in.Failure
			}
		}
	}
	return changed
}
