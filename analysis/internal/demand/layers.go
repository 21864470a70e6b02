package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
)

// A twin is a state in one layer: twice the state, plus one in the up layer. A
// state that is not layered has only its up twin.
type twin = int32

// A layering copies the rules into the two layers, and leaves out what no pick
// can tell is missing: twins that no pick reaches, twins that lead to no unit,
// and twins that only pass their demand on. That is most of the library's.
type layering struct {
	*equations
	summaries *summariser
	marks     []uint8
	// numbers gives each twin's state in the automaton, or unnumbered.
	numbers []state
	states  int
}

const (
	reachable uint8 = 1 << iota
	useful
	resolving
	live = reachable | useful

	unnumbered state = -1
)

// resolve rewrites the rules so that following one needs no look-up. From here on
// a rule's summary is its language.
func (l *layering) resolve() {
	for i := range l.rules {
		r := &l.rules[i]
		if r.route != climbing && l.owners[r.to] == flat.TopLevel {
			r.route = up
		}
		if r.summary != 0 {
			if r.summary = nonterminal(l.summaries.of(r.summary)); r.summary == nonterminal(automata.Empty) {
				r.route = absent
			} else if r.summary == nonterminal(automata.Identity) {
				r.summary = 0
			}
		}
	}
}

// follow is where a rule leads from one layer, if it exists there.
func (r *rule) follow(isUp int32) (to twin, exists bool) {
	switch r.route {
	case down:
		return 2 * r.to, true
	case up:
		return 2*r.to + 1, true
	}
	return 2*r.to + isUp, r.route == within || r.route == climbing && isUp == 1
}

// spread gives a mark to some twins and to all that next leads to.
func (l *layering) spread(mark uint8, seed func(state) bool, next func(twin, func(twin))) {
	var work []twin
	visit := func(t twin) {
		if l.marks[t]&mark == 0 {
			l.marks[t] |= mark
			work = append(work, t)
		}
	}
	for s := range state(len(l.owners)) {
		if !seed(s) {
			continue
		}
		for visit(2*s + 1); len(work) > 0; {
			t := work[len(work)-1]
			work = work[:len(work)-1]
			next(t, visit)
		}
	}
}

func (l *layering) markLive() {
	l.marks = make([]uint8, 2*len(l.owners))
	canStart := func(s state) bool { return !l.program.Funcs[l.owners[s]].Library }
	l.spread(reachable, canStart, func(t twin, visit func(twin)) {
		for _, i := range l.leaving.Of(t >> 1) {
			if to, exists := l.rules[i].follow(t & 1); exists {
				visit(to)
			}
		}
	})
	l.spread(useful, func(s state) bool { return s < l.firstValue }, func(t twin, visit func(twin)) {
		for _, i := range l.entering.Of(t >> 1) {
			r := &l.rules[i]
			for isUp := range int32(2) {
				if to, exists := r.follow(isUp); exists && to == t && l.marks[2*r.from+isUp]&reachable != 0 {
					visit(2*r.from + isUp)
				}
			}
		}
	})
}

// standIn is the one twin that a twin passes its demand to unchanged, if any.
// A unit's state has no stack, so it can stand in for one that only keeps it.
func (l *layering) standIn(t twin) (next twin, found bool) {
	if t>>1 < l.firstValue {
		return 0, false
	}
	for _, i := range l.leaving.Of(t >> 1) {
		r := &l.rules[i]
		to, exists := r.follow(t & 1)
		if !exists || l.marks[to]&live != live {
			continue
		}
		if found || r.summary != 0 || r.label != automata.Epsilon && (r.label != automata.Clear || r.to >= l.firstValue) {
			return 0, false
		}
		next, found = to, true
	}
	return next, found
}

// number gives the twins their states, and lists those that have their own.
func (l *layering) number() (own []twin) {
	l.numbers = make([]state, len(l.marks))
	own = make([]twin, 0, len(l.owners))
	// The units keep their numbers, and the state after them is never reached.
	dead := l.firstValue
	l.states = int(dead) + 1
	for t := range twin(len(l.numbers)) {
		switch {
		case t>>1 < dead && t&1 == 1:
			l.numbers[t], own = t>>1, append(own, t)
		case l.marks[t]&live != live:
			l.numbers[t] = dead
		default:
			l.numbers[t] = unnumbered
		}
	}
	var chain []twin
	for t := range twin(len(l.numbers)) {
		for chain = chain[:0]; l.numbers[t] == unnumbered; {
			next, found := l.standIn(t)
			if !found || l.marks[t]&resolving != 0 {
				l.numbers[t], own = state(l.states), append(own, t)
				l.states++
				break
			}
			l.marks[t] |= resolving
			chain, t = append(chain, t), next
		}
		for _, link := range chain {
			l.numbers[link] = l.numbers[t]
		}
	}
	return own
}

// edgeBound is no less than the number of edges, so that they are never moved.
func (l *layering) edgeBound() (edges int) {
	for i := range l.rules {
		r := &l.rules[i]
		for _, marks := range l.marks[2*r.from:][:2] {
			if marks&live == live {
				edges += max(l.summaries.languages.Edges(automata.Language(r.summary)), 1)
			}
		}
	}
	return edges
}

// graph is the automaton, with a copy of each summary at each of its calls.
func (q *equations) graph(summaries *summariser) *automata.Graph {
	l := &layering{equations: q, summaries: summaries}
	l.resolve()
	l.markLive()
	own := l.number()
	q.numbers = l.numbers
	g := automata.NewGraph(l.states, l.edgeBound())
	renumber := func(shared state) state { return l.numbers[2*shared+1] }
	for _, t := range own {
		for _, i := range q.leaving.Of(t >> 1) {
			r := &q.rules[i]
			to, exists := r.follow(t & 1)
			switch {
			case !exists || l.marks[to]&live != live:
			case r.summary != 0:
				summaries.languages.Embed(g, l.numbers[t], automata.Language(r.summary), l.numbers[to])
			default:
				g.Add(l.numbers[t], r.label.Renumber(renumber), l.numbers[to])
			}
		}
	}
	return g
}
