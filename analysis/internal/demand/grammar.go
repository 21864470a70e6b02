package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// A symbol is a nonterminal of the grammar, numbered from 1, or else a language.
type symbol struct {
	number   int32
	language automata.Language
}

// A production says that a nonterminal derives first and then second. First is
// the demand on an earlier state, and second a rule's label or a callee's summary.
type production struct{ first, second symbol }

// A grammar is the paper's section 4.3, for the summaries that some call uses.
// It has no nonterminal with an empty language.
type grammar struct {
	productions digraph.Index[production]
	// numbers gives each nonterminal's number here, or 0.
	numbers []int32
	// summaries says which numbers are used as summaries.
	summaries []bool
}

func (q *equations) local(r *rule) bool {
	return r.route == within && q.owners[r.from] != flat.TopLevel && q.owners[r.to] != flat.TopLevel
}

// productive finds, for each state, the entries from which demand can reach it.
func (q *equations) productive() (reachedFrom []uint8) {
	var byInput digraph.Entries[int32]
	for i := range q.rules {
		if r := &q.rules[i]; r.summary != 0 {
			byInput.Add(r.summary/entries, int32(i))
		}
	}
	waiting := byInput.Index(len(q.owners))
	reachedFrom = make([]uint8, len(q.owners))
	var work []state
	reach := func(s state, from uint8) {
		if reachedFrom[s]|from != reachedFrom[s] {
			reachedFrom[s] |= from
			work = append(work, s)
		}
	}
	for function := flat.TopLevel + 1; int(function) < len(q.program.Funcs); function++ {
		for e := range entries {
			if s := q.entryState(function, e); s != noState {
				reach(s, 1<<e)
			}
		}
	}
	follow := func(rules []int32) {
		for _, i := range rules {
			if r := &q.rules[i]; q.local(r) && (r.summary == 0 || derives(reachedFrom, r.summary)) {
				reach(r.to, reachedFrom[r.from])
			}
		}
	}
	for len(work) > 0 {
		s := work[len(work)-1]
		work = work[:len(work)-1]
		follow(q.leaving.Of(s))
		follow(waiting.Of(s))
	}
	return reachedFrom
}

func derives(reachedFrom []uint8, n nonterminal) bool {
	return reachedFrom[n/entries]&(1<<(n%entries)) != 0
}

func (q *equations) entryState(function flat.FuncID, e entry) state {
	switch e {
	case forValue:
		return q.value(q.program.Funcs[function].Body)
	case forRun:
		return q.run(function)
	}
	return q.failures[function]
}

func (q *equations) grammar(languages *automata.Languages) *grammar {
	reachedFrom := q.productive()
	g := &grammar{numbers: make([]int32, len(q.owners)*int(entries)), summaries: []bool{false}}
	found := []nonterminal{0}
	number := func(n nonterminal) int32 {
		if g.numbers[n] == 0 {
			g.numbers[n] = int32(len(found))
			found, g.summaries = append(found, n), append(g.summaries, false)
		}
		return g.numbers[n]
	}
	identity := symbol{language: automata.Identity}
	g.productions = digraph.NewIndex[production](0, len(q.rules)/4)
	g.productions.NextKey()
	next := 1
	for i := range q.rules {
		summary := q.rules[i].summary
		if summary == 0 || !derives(reachedFrom, summary) {
			continue
		}
		used := number(summary)
		g.summaries[used] = true
		for ; next < len(found); next++ {
			s, e := found[next]/entries, found[next]%entries
			if s == q.entryState(q.owners[s], e) {
				g.productions.Add(production{identity, identity})
			}
			for _, i := range q.entering.Of(s) {
				r := &q.rules[i]
				if !q.local(r) || !derives(reachedFrom, nonterminalAt(r.from, e)) || r.summary != 0 && !derives(reachedFrom, r.summary) {
					continue
				}
				p := production{first: symbol{number: number(nonterminalAt(r.from, e))}}
				if r.summary != 0 {
					p.second.number = number(r.summary)
				} else {
					p.second.language = languages.Symbol(r.label)
				}
				g.productions.Add(p)
			}
			g.productions.NextKey()
		}
	}
	return g
}
