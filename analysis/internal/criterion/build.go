package criterion

import (
	"fmt"
	"math/big"
	"slices"
)

// This file is Glushkov's construction. Each selector in the text is a
// position, and a state is the set of positions that may come next. There are
// no ε-steps, and every position lies on a path of the language, so accepting
// in every state gives exactly the closure under prefixes.

// maxSteps bounds the automaton, whose size can be the square of the text's.
// Any criterion of up to 250 selectors fits.
const maxSteps = 1 << 16

// A fragment is part of a criterion. The zero fragment is the empty language.
type fragment struct {
	nullable    bool
	first, last []int
}

var epsilon = fragment{nullable: true}

type builder struct {
	positions []Step
	follow    []*big.Int // a set of positions for each position
}

func (b *builder) step(step Step) fragment {
	only := []int{len(b.positions)}
	b.positions = append(b.positions, step)
	b.follow = append(b.follow, new(big.Int))
	return fragment{first: only, last: only}
}

func (b *builder) repeat(kind StepKind) fragment { return b.star(b.step(Step{Kind: kind})) }

func union(x, y fragment) fragment {
	return fragment{x.nullable || y.nullable, slices.Concat(x.first, y.first), slices.Concat(x.last, y.last)}
}

func (b *builder) concatenate(x, y fragment) fragment {
	b.link(x, y)
	whole := union(x, y)
	whole.nullable = x.nullable && y.nullable
	if !x.nullable {
		whole.first = x.first
	}
	if !y.nullable {
		whole.last = y.last
	}
	return whole
}

func (b *builder) star(x fragment) fragment {
	b.link(x, x)
	x.nullable = true
	return x
}

func (b *builder) link(from, to fragment) {
	next := setOf(to.first)
	for _, position := range from.last {
		b.follow[position].Or(b.follow[position], next)
	}
}

func setOf(positions []int) *big.Int {
	set := new(big.Int)
	for _, position := range positions {
		set.SetBit(set, position, 1)
	}
	return set
}

// states numbers the distinct follow sets in the order that they are reached.
func (b *builder) states(whole fragment) ([][]Step, error) {
	var sets []*big.Int
	numbers := map[string]int{}
	number := func(set *big.Int) int {
		key := string(set.Bytes())
		if _, known := numbers[key]; !known {
			numbers[key] = len(sets)
			sets = append(sets, set)
		}
		return numbers[key]
	}
	number(setOf(whole.first))

	var states [][]Step
	for size := 0; len(states) < len(sets); {
		set := sets[len(states)]
		var steps []Step
		for position := range set.BitLen() {
			if set.Bit(position) == 1 {
				step := b.positions[position]
				step.To = number(b.follow[position])
				steps = append(steps, step)
			}
		}
		if size += len(steps); size > maxSteps {
			return nil, &Error{1, fmt.Sprintf("the criterion is too intricate: its automaton has over %d steps", maxSteps)}
		}
		states = append(states, steps)
	}
	return states, nil
}
