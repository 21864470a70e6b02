package explain

// This file turns a path of the automaton into the few steps that a person would name.

import (
	"cmp"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
)

// A stop is a state on a path, with the edge that led to it.
type stop struct {
	demand.Meaning
	label automata.Label
	// from is the state before it in the automaton that was picked from.
	from automata.State
	// unit is the text that the state is the value or the keeping of, or NoUnit.
	unit ir.UnitID
	// kept reports that it is the keeping, and recursive that it is in a recursive call.
	kept, recursive bool
}

// A leg is the stops from one piece of text to the next, both included.
type leg []stop

func (l leg) end() stop { return l[len(l)-1] }

// A hop is one step of a chain.
type hop struct {
	unit     ir.UnitID
	reason   Reason
	sentence string
	kind     hopKind
	// about names the procedure of a hop that passes a value or a call on.
	about string
	// towards is the about of the first hop that was joined into this one.
	towards string
}

type hopKind uint8

const (
	// partHop goes into the text of the step before.
	partHop hopKind = iota + 1
	argumentHop
	resultHop
	callHop
	bindingHop
)

// chainTo lists the steps from the target to a unit that it needs.
func (x Explainer) chainTo(unit ir.UnitID) []hop {
	var chain []hop
	if x.slice.Target.Unit != ir.NoUnit {
		chain = []hop{{unit: x.slice.Target.Unit, reason: ReasonTarget, sentence: "is the target"}}
	}
	if unit == x.slice.Target.Unit {
		if x.Units[unit].Opaque {
			chain[0].sentence = "is the target: " + x.notKnown(unit) + ", so all of this form is kept or dimmed as one"
		}
		return chain
	}
	legs := x.legsTo(unit)
	for i, l := range legs {
		h := x.word(l)
		if len(chain) == 0 {
			h.reason, h.sentence = ReasonTarget, "is part of "+x.slice.Target.Description
		}
		chain = x.extendChain(chain, h, l, i == len(legs)-1)
	}
	for i := range chain {
		chain[i].sentence += passedThrough(chain[i])
	}
	return chain
}

// extendChain adds a hop, unless it only goes further into the last or passes it on.
func (x Explainer) extendChain(chain []hop, h hop, l leg, isLast bool) []hop {
	if len(chain) == 0 {
		return []hop{h}
	}
	last, isTarget := &chain[len(chain)-1], len(chain) == 1
	passedOn := !isTarget && last.unit == l[0].unit
	switch {
	case h.unit == last.unit && !isTarget:
	case h.kind == partHop && passedOn && x.onlyPassesOn(l):
		// The arm of a conditional says more than all of it does.
		last.unit = h.unit
	case (h.kind == partHop || h.unit == last.unit) && !isLast:
	case passedOn && h.kind == last.kind && h.kind >= argumentHop, passedOn && last.kind == bindingHop && h.kind == argumentHop && x.isVariable(l[0]):
		if h.kind == last.kind {
			h.towards = cmp.Or(last.towards, last.about)
		}
		*last = h
	default:
		chain = append(chain, h)
	}
	return chain
}

// onlyPassesOn reports whether a leg's end is the value of its start.
func (x Explainer) onlyPassesOn(l leg) bool {
	if l[0].Role != demand.Value {
		return false
	}
	op := x.Facts.Program.Exprs[l[0].ID].Op
	return (op == flat.If || op == flat.Seq) && !slices.ContainsFunc(l[1:], func(at stop) bool { return !at.label.IsEpsilon() })
}

func (x Explainer) isVariable(at stop) bool {
	return at.Role == demand.Value && x.Facts.Program.Exprs[at.ID].Op == flat.Ref
}

// legsTo cuts a path to a unit at each piece of text. There is at least one leg.
func (x Explainer) legsTo(unit ir.UnitID) (legs []leg) {
	// A demand on its value is a better reason than being around something kept.
	states, _ := x.ValueStates(unit)
	goals := x.slice.Nodes(states)
	for _, id := range x.Copies.Exprs.Of(int32(unit)) {
		goals = append(goals, x.slice.Nodes(x.States.OfExecution(id))...)
	}
	if !slices.ContainsFunc(goals, x.slice.Reach().Has) {
		goals = x.slice.Nodes([]automata.State{automata.State(unit)})
	}
	path := x.slice.Reach().Path(goals)
	current := leg{{Meaning: demand.Meaning{Function: flat.None}, unit: x.slice.Target.Unit}}
	for i, link := range path {
		at := x.stopAt(link)
		switch {
		case i == len(path)-1:
			at.unit = unit
		case i == 0 && (at.unit == x.slice.Target.Unit || at.unit == ir.NoUnit):
			current[0].Meaning, current[0].kept = at.Meaning, at.kept
			continue
		}
		if current = append(current, at); at.unit != ir.NoUnit && (i == len(path)-1 || !at.kept) {
			legs, current = append(legs, current), leg{at}
		}
	}
	return legs
}

func (x Explainer) stopAt(link automata.Link) stop {
	state := link.To
	at, outside := stop{label: link.Label, from: link.From}, false
	if x.slice.Cut != nil {
		state, at.recursive, outside = x.slice.Cut.State(state)
	}
	switch at.Meaning = x.States.Meaning(state); {
	case outside:
	case int(state) < len(x.Units):
		at.unit, at.kept = ir.UnitID(state), true
	case at.Role == demand.Value || at.Role == demand.Executed:
		e := &x.Facts.Program.Exprs[at.ID]
		if at.unit = e.Unit; at.unit == ir.NoUnit && x.Units[e.Site].Opaque && e.Op == flat.Opaque {
			at.unit = e.Site
		}
		// The text of a recursive call is not in the slice.
		if x.Facts.Program.Funcs[e.Func].Library || !outline.IsRegion(x.Units[at.unit].Kind) || !x.slice.Needed.Has(int32(at.unit)) {
			at.unit = ir.NoUnit
		}
	}
	return at
}
