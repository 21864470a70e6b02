package summary

import (
	"context"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
)

// An evaluator gives each nonterminal of a grammar a regular language. Outside
// recursion that is exact, and only unions and concatenations of known languages.
type evaluator struct {
	*grammar
	work      *Solver
	component []int32
	// isWanted marks the summaries, and isRead also those that another component uses.
	isWanted, isRead []bool
	rounds           int
	values           []automata.Language
	// aliases gives each member of a recursive component as one of its variables
	// followed by a language. It is zero until that is known.
	aliases []term
}

type solution struct {
	values          []automata.Language
	merged, widened bool
}

// solve works plainly, and then again with refinement. It keeps the plain answer
// wherever the refined one would have to be widened, so that refining never adds
// a string.
func (g *grammar) solve(ctx context.Context, work *Solver) (values []Summary, merged bool, err error) {
	count := g.productions.Keys()
	component, components := g.components()
	members, isWanted := digraph.Members(component, components), make([]bool, count)
	for _, n := range g.wanted {
		if n != none {
			isWanted[n] = true
		}
	}
	isRead := g.readOutside(component, isWanted)
	newEvaluator := func(rounds int) *evaluator {
		return &evaluator{
			grammar: g, work: work, component: component, isWanted: isWanted, isRead: isRead, rounds: rounds,
			values: make([]automata.Language, count, count+len(g.given)), aliases: make([]term, count),
		}
	}
	plain, refined := newEvaluator(0), newEvaluator(work.rounds)
	for _, known := range g.given {
		plain.values, refined.values = append(plain.values, known.plain), append(refined.values, known.Language)
	}
	values = make([]Summary, count)
	for c := range int32(components) {
		if len(members.Of(c)) > 1 && ctx.Err() != nil {
			return nil, false, ctx.Err()
		}
		isRefined := false
		if plain.solveComponent(members.Of(c)).merged {
			merged = true
		} else if work.rounds > 0 {
			outcome := refined.solveComponent(members.Of(c))
			isRefined = !outcome.merged && !outcome.widened
		}
		for _, n := range members.Of(c) {
			if !isRefined {
				refined.values[n] = plain.values[n]
			}
			values[n] = Summary{Language: refined.values[n], plain: plain.values[n]}
		}
	}
	return values, merged, nil
}

func (g *grammar) components() (component []int32, count int) {
	firstGiven := int32(g.productions.Keys())
	uses := digraph.NewIndex[int32](g.productions.Keys(), 2*g.productions.Items())
	for n := range firstGiven {
		for _, t := range g.productions.Of(n) {
			for _, part := range [2]int32{t.left, t.right} {
				if part != none && part < firstGiven {
					uses.Add(part)
				}
			}
		}
		uses.NextKey()
	}
	return digraph.Components(&uses)
}

// readOutside marks the nonterminals whose values outlast their component's turn.
func (g *grammar) readOutside(component []int32, isWanted []bool) []bool {
	isRead := slices.Clone(isWanted)
	for n := range int32(len(component)) {
		for _, t := range g.productions.Of(n) {
			for _, part := range [2]int32{t.left, t.right} {
				if part != none && int(part) < len(component) && component[part] != component[n] {
					isRead[part] = true
				}
			}
		}
	}
	return isRead
}

func (s *evaluator) solveComponent(members []int32) (outcome solution) {
	languages := s.work.languages
	before, n := languages.Widenings, members[0]
	if len(members) > 1 || slices.ContainsFunc(s.productions.Of(n), func(t term) bool { return t.left == n || t.right == n }) {
		outcome = s.solveRecursive(members)
	} else {
		for _, t := range s.productions.Of(n) {
			s.values[n] = languages.Union(s.values[n], s.follow(s.known(t.left), t))
		}
	}
	outcome.widened = outcome.widened || languages.Widenings != before
	return outcome
}

func (s *evaluator) known(n int32) automata.Language {
	if n == none {
		return automata.Identity
	}
	return s.values[n]
}

// follow is a language followed by the middle and the right of a term.
func (s *evaluator) follow(first automata.Language, t term) automata.Language {
	return s.work.languages.Concat(s.work.languages.Concat(first, t.middle), s.known(t.right))
}

// inside reports whether a part of a term is in the component of n.
func (s *evaluator) inside(part, n int32) bool {
	return part != none && int(part) < len(s.component) && s.component[part] == s.component[n]
}

// isLink reports whether a member is just another member followed by a known
// language. Links are substituted away before approximating.
func (s *evaluator) isLink(n int32) bool {
	productions := s.productions.Of(n)
	return len(productions) == 1 && !s.isWanted[n] && !s.inside(productions[0].right, n)
}

// resolve writes a member as a variable of the system followed by a language.
func (s *evaluator) resolve(n int32) term {
	var chain []int32
	for ; s.aliases[n] == (term{}); n = s.productions.Of(n)[0].left {
		chain = append(chain, n)
	}
	alias := s.aliases[n]
	for _, link := range slices.Backward(chain) {
		alias.middle = s.follow(alias.middle, s.productions.Of(link)[0])
		s.aliases[link] = alias
	}
	return alias
}

func (s *evaluator) solveRecursive(members []int32) solution {
	var variables []int32
	for _, n := range members {
		if !s.isLink(n) {
			s.aliases[n] = term{int32(len(variables)), automata.Identity, none}
			variables = append(variables, n)
		}
	}
	sys := digraph.NewIndex[term](len(variables), 2*len(variables))
	for _, n := range variables {
		for _, t := range s.productions.Of(n) {
			sys.Add(s.overVariables(t, n))
		}
		sys.NextKey()
	}
	needed := make([]bool, len(variables))
	for _, n := range members {
		if s.isRead[n] {
			needed[s.resolve(n).left] = true
		}
	}
	solved := newSystem(sys, needed).solve(s.work, s.rounds)
	for _, n := range members {
		if s.isRead[n] {
			alias := s.resolve(n)
			s.values[n] = s.work.languages.Concat(solved.values[alias.left], alias.middle)
		}
	}
	return solved
}

// overVariables rewrites a term of n so that only the system's variables are unknown.
func (s *evaluator) overVariables(t term, n int32) term {
	result := term{none, s.known(t.left), none}
	if s.inside(t.left, n) {
		result = s.resolve(t.left)
	}
	if s.inside(t.right, n) {
		result.right, t.right = s.aliases[t.right].left, none
	}
	result.middle = s.follow(result.middle, t)
	return result
}
