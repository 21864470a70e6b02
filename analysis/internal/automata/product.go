package automata

import "schemeslice/analysis/internal/digraph"

// A walker is the part of a pick that does not depend on the criterion.
type walker interface {
	// raise puts a demand on a state, and spread passes on all that were put.
	raise(State, level)
	spread()
	// onward lists the edges that the product must follow from a state: none if the
	// state is known to have every path, of which the criterion's are only some.
	onward(State) []Edge
	// emptySet has room for any state that the walker knows.
	emptySet() stateSet
}

// A visit is a state of the product of a criterion and a completing automaton.
type visit struct{ state, criterion int32 }

// walk carries out a pick. It gives, for each state of the criterion, the states
// that it paired with it.
func walk(w walker, start Start, criterion Criterion) []stateSet {
	p := product{walker: w, criterion: criterion, paired: make([]stateSet, len(criterion))}
	for _, state := range start.Roots {
		w.raise(state, somePath)
	}
	for _, state := range start.Values {
		p.enter(state, 0)
	}
	// In a real program this gives every path to most of what the product would meet.
	w.spread()
	p.explore()
	w.spread()
	return p.paired
}

// A product intersects a criterion with the ε and pop edges.
type product struct {
	walker
	criterion Criterion
	paired    []stateSet
	work      []visit
}

// enter takes a state that is a start, or that a pop leads to. The walker need
// hear of no others, since it follows ε-edges too.
func (p *product) enter(state State, q int32) {
	if p.paired[q] == nil {
		if p.criterion.whole(q) {
			p.raise(state, everyPath)
			return
		}
		p.paired[q] = p.emptySet()
	}
	p.raise(state, somePath)
	p.pair(state, q)
}

func (p *product) pair(state State, q int32) {
	if !p.paired[q].has(state) {
		p.paired[q].add(state)
		p.work = digraph.Append(p.work, visit{state, q})
	}
}

func (p *product) explore() {
	for len(p.work) > 0 {
		at := p.work[len(p.work)-1]
		p.work = p.work[:len(p.work)-1]
		for _, edge := range p.onward(at.state) {
			switch edge.Label.kind() {
			case Epsilon:
				p.pair(edge.To, at.criterion)
			case pop:
				for _, step := range p.criterion[at.criterion] {
					if step.matches(edge.Label.selector()) {
						p.enter(edge.To, step.To)
					}
				}
			}
		}
	}
}
