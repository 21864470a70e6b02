package demand

import (
	"math"

	"schemeslice/analysis/internal/automata"
)

// A twin is a state in one layer: twice its index, plus one in the up layer.
type twin int32

func twinOf(index int32, isUp bool) twin { return twin(2*index + flag(isUp)) }
func (t twin) index() int32              { return int32(t >> 1) }
func (t twin) isUp() bool                { return t&1 != 0 }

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
}

const (
	leftOut automata.State = math.MaxInt32 - iota
	unnumbered
)

// A layering copies a template into the two layers, with a copy of a summary at
// each call. It leaves out what no pick can tell is missing: twins that no pick
// reaches, twins that lead to no port, and twins that only pass their demand on.
type layering struct {
	*template
	// summaries gives the language of each step over a call.
	summaries []automata.Language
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
func newPiece(t *template, entered entrances, summaries []automata.Language, languages *automata.Languages, g *automata.Graph) *piece {
	l := &layering{template: t, summaries: summaries, marks: make([]uint8, 2*t.states)}
	l.markReachable(entered)
	l.markUseful()
	own := l.number()
	g.Reset(len(own))
	for _, from := range own {
		for _, i := range l.leaving.Of(from.index()) {
			switch r := &l.rules[i]; {
			case !l.isLive(r, from):
			case r.summarised:
				languages.Embed(g, l.numbers[from], summaries[r.label], l.end(r, from))
			default:
				g.Add(l.numbers[from], r.label, l.end(r, from))
			}
		}
	}
	return &piece{g.Piece(), l.numbers}
}

// exists reports whether a rule is in the layer of a twin.
func (l *layering) exists(r *rule, from twin) bool {
	if r.summarised {
		return l.summaries[r.label] != automata.Empty
	}
	return r.route != climbing || from.isUp()
}

// follow is where a rule to one of the function's own states leads from a twin.
func (r *rule) follow(from twin) twin {
	return twinOf(r.to, r.route == up || r.route != down && from.isUp())
}

func (l *layering) isLive(r *rule, from twin) bool {
	return l.exists(r, from) && (r.destination != ownState || l.marks[r.follow(from)]&live == live)
}

func (l *layering) end(r *rule, from twin) automata.State {
	if r.destination != ownState {
		return automata.Port(r.to)
	}
	return l.numbers[r.follow(from)]
}

func (l *layering) markReachable(entered entrances) {
	var work []twin
	visit := func(t twin) {
		if l.marks[t]&reachable == 0 {
			l.marks[t] |= reachable
			work = append(work, t)
		}
	}
	for _, index := range entered.up {
		visit(twinOf(index, true))
	}
	if entered.anywhereUp {
		for index := range l.states {
			visit(twinOf(index, true))
		}
	}
	if entered.down {
		for e := range entries {
			visit(twinOf(l.entry(e), false))
		}
	}
	for len(work) > 0 {
		from := work[len(work)-1]
		work = work[:len(work)-1]
		for _, i := range l.leaving.Of(from.index()) {
			if r := &l.rules[i]; r.destination == ownState && l.exists(r, from) {
				visit(r.follow(from))
			}
		}
	}
}

func (l *layering) markUseful() {
	var work []twin
	markSources := func(index int32, leadsThere func(*rule, twin) bool) {
		for _, i := range l.entering.Of(index) {
			r := &l.rules[i]
			for _, from := range [2]twin{twinOf(r.from, false), twinOf(r.from, true)} {
				if l.marks[from]&live == reachable && l.exists(r, from) && leadsThere(r, from) {
					l.marks[from] |= useful
					work = append(work, from)
				}
			}
		}
	}
	markSources(l.states, func(*rule, twin) bool { return true })
	for len(work) > 0 {
		to := work[len(work)-1]
		work = work[:len(work)-1]
		markSources(to.index(), func(r *rule, from twin) bool { return r.follow(from) == to })
	}
}

// onlyRule is the one rule by which a twin passes its demand on unchanged, or nil.
// A unit's state has no stack, so it can stand in for one that only keeps it.
// Another function's state cannot, since it may have a stand-in of its own.
func (l *layering) onlyRule(from twin) (only *rule) {
	for _, i := range l.leaving.Of(from.index()) {
		r := &l.rules[i]
		if !l.isLive(r, from) {
			continue
		}
		unchanged := r.label == automata.Epsilon || r.label == automata.Clear && r.destination == unitPort
		if r.summarised {
			unchanged = l.summaries[r.label] == automata.Identity
		}
		if only != nil || !unchanged || r.destination == functionPort {
			return nil
		}
		only = r
	}
	return only
}

// number gives the twins their states, and lists those that have their own.
func (l *layering) number() (own []twin) {
	l.numbers = make([]automata.State, len(l.marks))
	for t, marks := range l.marks {
		if l.numbers[t] = leftOut; marks&live == live {
			l.numbers[t] = unnumbered
		}
	}
	var chain []twin
	for t := range twin(len(l.numbers)) {
		for chain = chain[:0]; l.numbers[t] == unnumbered; {
			switch r := l.onlyRule(t); {
			case r == nil || l.marks[t]&resolving != 0:
				l.numbers[t], own = automata.State(len(own)), append(own, t)
			case r.destination != ownState:
				l.numbers[t] = automata.Port(r.to)
			default:
				l.marks[t] |= resolving
				chain, t = append(chain, t), r.follow(t)
			}
		}
		for _, link := range chain {
			l.numbers[link] = l.numbers[t]
		}
	}
	return own
}
