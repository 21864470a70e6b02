package link

import (
	"math"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/demand/summary"
)

// entrances says where demand can enter a function.
type entrances struct {
	// up lists the states of the up layer, unless it can be any of them.
	up         []int32
	anywhereUp bool
	// down is false if the down layer is never entered, or leads nowhere.
	down bool
}

// A piece is a function's part of the automaton.
type piece struct {
	*automata.Piece
	// numbers gives each twin's state in the piece, which may be a port, or leftOut.
	numbers []automata.State
	// twins is its converse: what each state of the piece was made for. The states
	// after these are inside the copies of summaries.
	twins []rule.Twin
}

const (
	leftOut automata.State = math.MaxInt32 - iota
	unnumbered
)

// A layering copies a template into the two layers, with a copy of a summary at
// each call. It leaves out what no pick can tell is missing: twins that no pick
// reaches, twins that lead to no port, and twins that only pass their demand on.
type layering struct {
	*rule.Template
	// summaries gives the language of each step over a call.
	summaries []summary.Summary
	marks     []uint8
	numbers   []automata.State
}

const (
	reachable uint8 = 1 << iota
	useful
	resolving
	live = reachable | useful
)

// newPiece works in g, which it leaves to be used again.
func newPiece(t *rule.Template, entered entrances, summaries []summary.Summary, languages *automata.Languages, g *automata.Graph) *piece {
	l := &layering{Template: t, summaries: summaries, marks: make([]uint8, 2*t.States)}
	l.markReachable(entered)
	l.markUseful()
	own := l.number()
	g.Reset(len(own))
	for _, from := range own {
		for _, i := range l.Leaving.Of(from.Index()) {
			switch r := &l.Rules[i]; {
			case !l.isLive(r, from):
			case r.Summarised:
				s := summaries[r.Label]
				languages.EmbedBecause(s.Reason(r), g, l.numbers[from], s.Language, l.end(r, from))
			default:
				g.Add(l.numbers[from], rule.EdgeLabel(r.Label, r.Reason, r.Route), l.end(r, from))
			}
		}
	}
	return &piece{g.Piece(), l.numbers, own}
}

// exists reports whether a rule is in the layer of a twin.
func (l *layering) exists(r *rule.Rule, from rule.Twin) bool {
	if r.Summarised {
		return l.summaries[r.Label].Language != automata.Empty
	}
	return r.Route != rule.Climbing || from.IsUp()
}

func (l *layering) isLive(r *rule.Rule, from rule.Twin) bool {
	return l.exists(r, from) && (r.Destination != rule.OwnState || l.marks[r.Follow(from)]&live == live)
}

func (l *layering) end(r *rule.Rule, from rule.Twin) automata.State {
	if r.Destination != rule.OwnState {
		return automata.Port(r.To)
	}
	return l.numbers[r.Follow(from)]
}

func (l *layering) markReachable(entered entrances) {
	var work []rule.Twin
	visit := func(t rule.Twin) {
		if l.marks[t]&reachable == 0 {
			l.marks[t] |= reachable
			work = append(work, t)
		}
	}
	for _, index := range entered.up {
		visit(rule.TwinOf(index, true))
	}
	if entered.anywhereUp {
		for index := range l.States {
			visit(rule.TwinOf(index, true))
		}
	}
	if entered.down {
		for e := range rule.Entries {
			visit(rule.TwinOf(l.Entry(e), false))
		}
	}
	for len(work) > 0 {
		from := work[len(work)-1]
		work = work[:len(work)-1]
		for _, i := range l.Leaving.Of(from.Index()) {
			if r := &l.Rules[i]; r.Destination == rule.OwnState && l.exists(r, from) {
				visit(r.Follow(from))
			}
		}
	}
}

func (l *layering) markUseful() {
	var work []rule.Twin
	markSources := func(index int32, leadsThere func(*rule.Rule, rule.Twin) bool) {
		for _, i := range l.Entering.Of(index) {
			r := &l.Rules[i]
			for _, from := range [2]rule.Twin{rule.TwinOf(r.From, false), rule.TwinOf(r.From, true)} {
				if l.marks[from]&live == reachable && l.exists(r, from) && leadsThere(r, from) {
					l.marks[from] |= useful
					work = append(work, from)
				}
			}
		}
	}
	markSources(l.States, func(*rule.Rule, rule.Twin) bool { return true })
	for len(work) > 0 {
		to := work[len(work)-1]
		work = work[:len(work)-1]
		markSources(to.Index(), func(r *rule.Rule, from rule.Twin) bool { return r.Follow(from) == to })
	}
}

// onlyRule is the one rule by which a twin passes its demand on unchanged, or nil.
// Such a twin needs no state: this is the elimination of ε-chains. The rule must be
// plain data, or its reason would be lost, and must stay in the function, since a
// scope tells by a state's function whether to enter it.
//
// A unit's state has no stack, so it can stand in for a constant of the down layer.
func (l *layering) onlyRule(from rule.Twin) (only *rule.Rule) {
	for _, i := range l.Leaving.Of(from.Index()) {
		r := &l.Rules[i]
		if !l.isLive(r, from) {
			continue
		}
		unchanged := r.Label == automata.Epsilon && r.IsLocal() ||
			r.Label == automata.Clear && r.Destination == rule.UnitPort && !from.IsUp()
		if r.Summarised {
			unchanged = l.summaries[r.Label].Language == automata.Identity
		}
		if only != nil || !unchanged || r.Reason != automata.Data {
			return nil
		}
		only = r
	}
	return only
}

// number gives the twins their states, and lists those that have their own.
func (l *layering) number() (own []rule.Twin) {
	l.numbers = make([]automata.State, len(l.marks))
	for t, marks := range l.marks {
		if l.numbers[t] = leftOut; marks&live == live {
			l.numbers[t] = unnumbered
		}
	}
	var chain []rule.Twin
	for t := range rule.Twin(len(l.numbers)) {
		for chain = chain[:0]; l.numbers[t] == unnumbered; {
			switch r := l.onlyRule(t); {
			case r == nil || l.marks[t]&resolving != 0:
				l.numbers[t], own = automata.State(len(own)), append(own, t)
			case r.Destination != rule.OwnState:
				l.numbers[t] = automata.Port(r.To)
			default:
				l.marks[t] |= resolving
				chain, t = append(chain, t), r.Follow(t)
			}
		}
		for _, link := range chain {
			l.numbers[link] = l.numbers[t]
		}
	}
	return own
}
