package automata

import (
	"schemeslice/analysis/internal/bitset"
	"schemeslice/analysis/internal/digraph"
)

// A Walker is the part of a pick that does not depend on the criterion.
type Walker interface {
	// Raise puts a demand on a state, and Spread passes on all that were put.
	Raise(State, Level)
	Spread()
	// Onward lists the edges that the product must follow from a state: none if the
	// state is known to have every path, of which the criterion's are only some.
	Onward(State) []Edge
	// EmptySet has room for any state that the walker knows.
	EmptySet() bitset.Set
}

// A visit is a state of the product of a criterion and a completing automaton.
type visit struct{ state, criterion int32 }

// Walk carries out a pick. It gives, for each state of the criterion, the states
// that it paired with it.
func Walk(w Walker, start Start, criterion Criterion) []bitset.Set {
	p := product{Walker: w, criterion: criterion, paired: make([]bitset.Set, len(criterion))}
	for _, state := range start.Roots {
		w.Raise(state, SomePath)
	}
	for _, state := range start.Values {
		p.enter(state, 0)
	}
	// In a real program this gives every path to most of what the product would meet.
	w.Spread()
	p.explore()
	w.Spread()
	return p.paired
}

// A product intersects a criterion with the ε and pop edges.
type product struct {
	Walker
	criterion Criterion
	paired    []bitset.Set
	work      []visit
}

// enter takes a state that is a start, or that a pop leads to. The walker need
// hear of no others, since it follows ε-edges too.
func (p *product) enter(state State, q int32) {
	if p.paired[q] == nil {
		if p.criterion.whole(q) {
			p.Raise(state, EveryPath)
			return
		}
		p.paired[q] = p.EmptySet()
	}
	p.Raise(state, SomePath)
	p.pair(state, q)
}

func (p *product) pair(state State, q int32) {
	if !p.paired[q].Has(state) {
		p.paired[q].Add(state)
		p.work = digraph.Append(p.work, visit{state, q})
	}
}

func (p *product) explore() {
	for len(p.work) > 0 {
		at := p.work[len(p.work)-1]
		p.work = p.work[:len(p.work)-1]
		for _, edge := range p.Onward(at.state) {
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
