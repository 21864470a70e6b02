package summary

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// A grammar joins the local grammars of some mutually recursive functions. It has
// productions only for what is wanted, and none whose language is empty.
type grammar struct {
	productions digraph.Index[term]
	// given lists the summaries of callees outside the group, whose nonterminals
	// come after those that have productions.
	given []Summary
	// wanted lists the nonterminals of the summaries that are used, or none for an
	// empty one.
	wanted []int32
}

func (s *Summaries) groupGrammar(members []flat.FuncID) *grammar {
	first := make([]int32, len(members)+1)
	locals := make([]*localGrammar, len(members))
	for i, function := range members {
		locals[i] = s.work.localGrammar(s.instances[function].Template)
		first[i+1] = first[i] + int32(locals[i].productions.Keys())
	}
	count := first[len(members)]
	nonterminal := func(name rule.Step) int32 {
		n := locals[s.position[name.Function]].summaries[name.PathEdge]
		if n == none {
			return none
		}
		return first[s.position[name.Function]] + n
	}

	g := &grammar{}
	var productions digraph.Entries[term]
	for i, function := range members {
		in := &s.instances[function]
		for pathEdge, used := range s.usedPathEdges(function) {
			if used {
				g.wanted = append(g.wanted, nonterminal(rule.Step{Function: function, PathEdge: int32(pathEdge)}))
			}
		}
		for n := range int32(locals[i].productions.Keys()) {
			for _, t := range locals[i].productions.Of(n) {
				if t.left != none {
					t.left += first[i]
				}
				if t.right != none {
					if step := in.Steps[t.right]; s.group[step.Function] == s.group[function] {
						t.right = nonterminal(step)
					} else {
						t.right = g.give(s.Of(step), count)
					}
					if t.right == none {
						continue
					}
				}
				productions.Add(first[i]+n, t)
			}
		}
	}
	g.productions = trim(productions, count, g.wanted)
	return g
}

// give makes a nonterminal for a summary that is known, or none if that is empty.
func (g *grammar) give(known Summary, firstGiven int32) int32 {
	if known.plain == automata.Empty {
		return none
	}
	g.given = append(g.given, known)
	return firstGiven + int32(len(g.given)) - 1
}

// trim keeps the productions that derive something and that wanted depends on.
// The nonterminals from count on are given.
func trim(productions digraph.Entries[term], count int32, wanted []int32) digraph.Index[term] {
	derives := productive(productions, count)
	kept, uses := productions[:0], make(digraph.Entries[int32], 0, 2*len(productions)+len(wanted))
	for i, p := range productions {
		if !derives[i] {
			continue
		}
		kept = append(kept, p)
		for _, part := range [2]int32{p.Item.left, p.Item.right} {
			if part != none && part < count {
				uses.Add(p.Key, part)
			}
		}
	}
	for _, n := range wanted {
		if n != none {
			uses.Add(count, n)
		}
	}
	graph := uses.Index(int(count) + 1)
	needed := digraph.Reachable(&graph, count)
	productions = kept[:0]
	for _, p := range kept {
		if needed[p.Key] {
			productions = append(productions, p)
		}
	}
	return productions.Index(int(count))
}

// productive says which productions derive some string.
func productive(productions digraph.Entries[term], count int32) []bool {
	waiting, missing := make(digraph.Entries[int32], 0, 2*len(productions)), make([]uint8, len(productions))
	var work []int32
	for i, p := range productions {
		for _, part := range [2]int32{p.Item.left, p.Item.right} {
			if part != none && part < count {
				waiting.Add(part, int32(i))
				missing[i]++
			}
		}
		if p.Item.middle == automata.Empty {
			missing[i]++
		} else if missing[i] == 0 {
			work = append(work, int32(i))
		}
	}
	users := waiting.Index(int(count))
	derives, done := make([]bool, len(productions)), make([]bool, count)
	for len(work) > 0 {
		i := work[len(work)-1]
		work, derives[i] = work[:len(work)-1], true
		if n := productions[i].Key; !done[n] {
			done[n] = true
			for _, user := range users.Of(n) {
				if missing[user]--; missing[user] == 0 {
					work = append(work, user)
				}
			}
		}
	}
	return derives
}
