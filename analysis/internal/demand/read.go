package demand

// This file gives rules to the reads that package effects knows more about.

import (
	"maps"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
)

// narrowReads holds the states of the reads that see only some writes. Such a read goes
// to them directly, and not by way of its variable's or its object's cell.
type narrowReads struct {
	// sources gives each read a state for each of its Sources, or noState for an empty one.
	sources map[flat.ExprID][]state
	// firstRead lists the selectors by which such reads ask for an object's first parts.
	firstRead map[inclusion.Object][]flat.Selector
}

func (q *equations) narrowReadRules() {
	q.sources, q.firstRead = map[flat.ExprID][]state{}, map[inclusion.Object][]flat.Selector{}
	known := map[string]state{}
	for _, id := range slices.Sorted(maps.Keys(q.Effects.Reads)) {
		read := q.Effects.Reads[id]
		for _, source := range read.Sources {
			key := automata.KeyOf(source.Writes)
			if known[key] == noState && len(source.Writes) > 0 {
				known[key] = q.newShared()
				for _, store := range source.Writes {
					q.writeRules(known[key], store)
				}
			}
			q.sources[id] = append(q.sources[id], known[key])
			if e := &q.program.Exprs[id]; e.Op == flat.Get && read.Initial {
				q.firstRead[source.Object] = slices.AppendSeq(q.firstRead[source.Object], flat.Selector(e.Arg).Read())
			}
		}
	}
}

func (q *equations) refRules(id flat.ExprID) {
	here, v := q.value(id), q.program.Exprs[id].Arg
	read, isNarrow := q.Effects.Reads[id]
	if !isNarrow || read.Initial {
		q.variableRule(here, v)
	}
	q.pass(write, here, q.writesSeenBy(id))
}

// writesSeenBy is the state for the writes that a Ref may see, or noState.
func (q *equations) writesSeenBy(ref flat.ExprID) state {
	if sources, isNarrow := q.sources[ref]; isNarrow {
		return sources[0]
	}
	return q.variableCells[q.program.Exprs[ref].Arg]
}

// narrowGetRules pushes a variant of the selector, which no cell pops. Only a constructor
// pops the first variant, and nothing the second, which is there to be described.
func (q *equations) narrowGetRules(id flat.ExprID, read effects.Read) {
	here := q.value(id)
	for s := range flat.Selector(q.program.Exprs[id].Arg).Read() {
		q.link(data, here, automata.Push(q.Symbol(s).Variant(!read.Initial)), q.value(q.program.Operands(id)[0]), within)
	}
	for _, source := range q.sources[id] {
		q.pass(write, here, source)
	}
}

// narrowMakeRules lets narrow reads, and searches by key, into an object.
func (q *equations) narrowMakeRules(id flat.ExprID) {
	here := q.value(id)
	object, _ := q.facts.Allocated(id)
	for _, key := range q.Effects.Tags[object] {
		q.link(data, here, automata.Pop(automata.Tag(key)), here, within)
	}
	for i, made := range q.program.MadeFields(id) {
		for selector := range made.Written() {
			if slices.Contains(q.firstRead[object], selector) {
				q.link(data, here, automata.Pop(q.Symbol(selector).Variant(false)), q.value(q.program.Operands(id)[i]), within)
			}
		}
	}
}

// seqRules passes the demand on an entry that was found by its key to those entries alone.
func (q *equations) seqRules(id flat.ExprID) {
	here, operands := q.value(id), q.program.Operands(id)
	for _, key := range q.Effects.Keys[id] {
		q.link(data, here, automata.Push(automata.Tag(key)), q.value(operands[1]), within)
	}
	if q.Effects.Keys[id] == nil {
		q.passTo(here, operands[max(len(operands)-1, 0):])
	}
}

// passToLive is passTo, but for the arms that cannot run when their conditional does.
func (q *equations) passToLive(id flat.ExprID, arms []flat.ExprID) {
	for _, arm := range arms {
		if q.isLiveWith(arm, id) {
			q.pass(data, q.value(id), q.value(arm))
		}
	}
}

// isLiveWith reports whether an expression may run, or else another cannot either. A
// target may be in dead code, and is then sliced as if it ran.
func (q *equations) isLiveWith(id, other flat.ExprID) bool {
	return !q.Effects.Dead(id) || q.Effects.Dead(other)
}
