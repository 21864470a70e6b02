package demand

import (
	"context"
	"encoding/binary"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
)

// A summariser gives each nonterminal a regular language, callees first. Outside
// recursion that is exact, and only unions and concatenations of known languages.
type summariser struct {
	*grammar
	languages *automata.Languages
	component []int32
	rounds    int
	values    []automata.Language
	// aliases gives each member of a recursive component as one of its variables,
	// numbered from 1, followed by a language.
	aliases []symbol
	// solved remembers recursive systems, which repeat: each call of map has one.
	solved map[string]solution
	// merged reports that some component was too large to solve member by member.
	merged bool
}

type solution struct {
	values          []automata.Language
	merged, widened bool
}

// summarise solves a grammar. With rounds of refinement it solves it twice, and
// keeps the plain answer wherever the refined one would have to be widened, so
// that refining never adds a string.
func summarise(ctx context.Context, g *grammar, languages *automata.Languages, rounds int) (*summariser, error) {
	component, components := g.components()
	members := digraph.Members(component, components)
	newSummariser := func(rounds int) *summariser {
		return &summariser{
			grammar: g, languages: languages, component: component, rounds: rounds, solved: map[string]solution{},
			values: make([]automata.Language, len(component)), aliases: make([]symbol, len(component)),
		}
	}
	plain, refined := newSummariser(0), newSummariser(rounds)
	for c := range int32(components) {
		if c%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		merged := plain.solveComponent(members.Of(c)).merged
		refined.merged = refined.merged || merged
		if rounds > 0 && !merged {
			if outcome := refined.solveComponent(members.Of(c)); !outcome.merged && !outcome.widened {
				continue
			}
		}
		for _, n := range members.Of(c) {
			refined.values[n] = plain.values[n]
		}
	}
	return refined, nil
}

func (g *grammar) components() (component []int32, count int) {
	uses := digraph.NewIndex[int32](g.productions.Keys(), g.productions.Items())
	for n := range int32(g.productions.Keys()) {
		for _, p := range g.productions.Of(n) {
			for _, part := range [2]symbol{p.first, p.second} {
				if part.number != 0 {
					uses.Add(part.number)
				}
			}
		}
		uses.NextKey()
	}
	return digraph.Components(&uses)
}

func (s *summariser) solveComponent(members []int32) (outcome solution) {
	before := s.languages.Widenings
	if n := members[0]; len(members) > 1 || s.usesItself(n) {
		outcome = s.solveRecursive(members)
	} else {
		for _, p := range s.productions.Of(n) {
			s.values[n] = s.languages.Union(s.values[n], s.languages.Concat(s.known(p.first), s.known(p.second)))
		}
	}
	outcome.widened = outcome.widened || s.languages.Widenings != before
	return outcome
}

// of is the language of a summary.
func (s *summariser) of(summary nonterminal) automata.Language { return s.values[s.numbers[summary]] }

func (s *summariser) usesItself(n int32) bool {
	for _, p := range s.productions.Of(n) {
		if p.first.number == n || p.second.number == n {
			return true
		}
	}
	return false
}

func (s *summariser) known(part symbol) automata.Language {
	if part.number != 0 {
		return s.values[part.number]
	}
	return part.language
}

func (s *summariser) inside(part symbol, n int32) bool {
	return part.number != 0 && s.component[part.number] == s.component[n]
}

// isLink reports whether a member is just another member followed by a known
// language. Most are, and they are substituted away before approximating.
func (s *summariser) isLink(n int32) bool {
	productions := s.productions.Of(n)
	return len(productions) == 1 && !s.summaries[n] && !s.inside(productions[0].second, n)
}

// resolve writes a member as a variable of the system followed by a language.
func (s *summariser) resolve(n int32) symbol {
	var chain []int32
	for ; s.aliases[n].number == 0; n = s.productions.Of(n)[0].first.number {
		chain = append(chain, n)
	}
	alias := s.aliases[n]
	for i := len(chain) - 1; i >= 0; i-- {
		alias.language = s.languages.Concat(alias.language, s.known(s.productions.Of(chain[i])[0].second))
		s.aliases[chain[i]] = alias
	}
	return alias
}

func (s *summariser) solveRecursive(members []int32) solution {
	var sys system
	var variables []int32
	for _, n := range members {
		if !s.isLink(n) {
			variables = append(variables, n)
			s.aliases[n] = symbol{int32(len(variables)), automata.Identity}
		}
	}
	for _, n := range variables {
		terms := make([]term, 0, len(s.productions.Of(n)))
		for _, p := range s.productions.Of(n) {
			terms = append(terms, s.term(p, n))
		}
		sys = append(sys, terms)
	}
	key := sys.key()
	solved, known := s.solved[key]
	if !known {
		before := s.languages.Widenings
		solved.values, solved.merged = sys.solve(s.languages, s.rounds)
		solved.widened = s.languages.Widenings != before
		s.solved[key] = solved
	}
	for _, n := range members {
		alias := s.resolve(n)
		s.values[n] = s.languages.Concat(solved.values[alias.number-1], alias.language)
	}
	return solved
}

func (s *summariser) term(p production, n int32) term {
	t := term{left: none, middle: s.known(p.first), right: none}
	if s.inside(p.first, n) {
		alias := s.resolve(p.first.number)
		t.left, t.middle = alias.number-1, alias.language
	}
	if s.inside(p.second, n) {
		t.right = s.aliases[p.second.number].number - 1
	} else {
		t.middle = s.languages.Concat(t.middle, s.known(p.second))
	}
	return t
}

func (sys system) key() string {
	var key []byte
	for _, terms := range sys {
		key = binary.AppendUvarint(key, uint64(len(terms)))
		for _, t := range terms {
			for _, part := range [3]int32{t.left, int32(t.middle), t.right} {
				key = binary.AppendVarint(key, int64(part))
			}
		}
	}
	return string(key)
}
