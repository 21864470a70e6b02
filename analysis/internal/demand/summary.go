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
	rounds    int
	component []int32
	values    []automata.Language
	// aliases gives each member of a recursive component as one of its variables,
	// numbered from 1, followed by a language.
	aliases []symbol
	// solved remembers recursive systems, which repeat: each call of map has one.
	solved map[string][]automata.Language
	// merged reports that some component was too large to solve member by member.
	merged bool
}

func summarise(ctx context.Context, g *grammar, languages *automata.Languages, rounds int) (*summariser, error) {
	count := g.productions.Keys()
	s := &summariser{
		grammar: g, languages: languages, rounds: rounds, solved: map[string][]automata.Language{},
		values: make([]automata.Language, count), aliases: make([]symbol, count),
	}
	uses := digraph.NewIndex[int32](count, g.productions.Items())
	for n := range int32(count) {
		for _, p := range g.productions.Of(n) {
			for _, part := range [2]symbol{p.first, p.second} {
				if part.number != 0 {
					uses.Add(part.number)
				}
			}
		}
		uses.NextKey()
	}
	var components int
	s.component, components = digraph.Components(&uses)
	members := digraph.Members(s.component, components)
	for c := range int32(components) {
		if c%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if n := members.Of(c)[0]; len(members.Of(c)) > 1 || s.usesItself(n) {
			s.solveRecursive(members.Of(c))
		} else {
			for _, p := range g.productions.Of(n) {
				s.values[n] = languages.Union(s.values[n], languages.Concat(s.known(p.first), s.known(p.second)))
			}
		}
	}
	return s, nil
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

func (s *summariser) solveRecursive(members []int32) {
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
	solution, known := s.solved[key]
	if !known {
		var merged bool
		solution, merged = sys.solve(s.languages, s.rounds)
		s.solved[key], s.merged = solution, s.merged || merged
	}
	for _, n := range members {
		alias := s.resolve(n)
		s.values[n] = s.languages.Concat(solution[alias.number-1], alias.language)
	}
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
