package criterion

import "fmt"

// This file reads the paper's notation:
//
//	union    = sequence { ("+" | "|" | ",") sequence }
//	sequence = repeat { repeat }
//	repeat   = atom { "*" }
//	atom     = "0" | "1" | "." | "ε" | "e" | "(" union ")" | "{" union "}"

const notationAtoms = "0 (car), 1 (cdr), . (any part), ε or a group"

var (
	selectors = map[rune]StepKind{'0': Car, '1': Cdr, '.': Any}
	closers   = map[rune]rune{'(': ')', '{': '}'}
)

// isEpsilon admits the lunate ϵ, which is what copying from a PDF gives.
func isEpsilon(r rune) bool { return r == 'ε' || r == 'ϵ' || r == 'e' }

func (p *parser) notation() (fragment, error) {
	whole, err := p.union()
	if err == nil && p.peek() != endOfText {
		err = &Error{p.at + 1, fmt.Sprintf("this %c closes nothing", p.peek())}
	}
	return whole, err
}

func (p *parser) union() (fragment, error) { return p.alternatives("+|,", p.sequence) }

func (p *parser) sequence() (fragment, error) {
	whole := epsilon
	for {
		next, err := p.atom()
		if err != nil {
			return fragment{}, err
		}
		for p.accept("*") {
			next = p.star(next)
		}
		whole = p.concatenate(whole, next)
		switch p.peek() {
		case endOfText, '+', '|', ',', ')', '}':
			return whole, nil
		}
	}
}

func (p *parser) atom() (fragment, error) {
	next := p.peek()
	if kind, ok := selectors[next]; ok {
		p.at++
		return p.step(Step{Kind: kind}), nil
	}
	if isEpsilon(next) {
		p.at++
		return epsilon, nil
	}
	closer, ok := closers[next]
	if !ok {
		return fragment{}, p.expected(notationAtoms)
	}
	p.at++
	opened := p.at
	group, err := p.union()
	if err == nil && !p.accept(string(closer)) {
		err = p.expected(fmt.Sprintf("%c to close the %c at column %d", closer, next, opened))
	}
	return group, err
}
