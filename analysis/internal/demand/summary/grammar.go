package summary

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/digraph"
)

// A term is a nonterminal, a language and a nonterminal, one after the other. Either
// nonterminal may be none. Only a callee's summary stands on the right.
type term struct {
	left   int32
	middle automata.Language
	right  int32
}

const none = -1

// A localGrammar is the paper's section 4.3 for one function. On the right of its
// terms stand the numbers of its steps over calls.
type localGrammar struct {
	productions digraph.Index[term]
	// summaries gives each summary path edge's nonterminal, or none if it is empty.
	summaries []int32
}

// A grammarWriter gives a nonterminal only to the summaries, and to the path edges
// where rules meet or step over a call. Any other is a term of its own.
type grammarWriter struct {
	*rule.Template
	languages *automata.Languages
	reached   []bool
	// numbers gives each path edge's nonterminal, plus one, and found is its converse.
	numbers []int32
	found   []rule.PathEdge
	// terms gives the path edges that have been written as terms, and is zero for the others.
	terms []term
}

func newLocalGrammar(t *rule.Template, languages *automata.Languages) *localGrammar {
	pathEdges := rule.PathEdgeAt(t.States, 0)
	w := &grammarWriter{
		Template: t, languages: languages,
		reached: make([]bool, pathEdges), numbers: make([]int32, pathEdges), terms: make([]term, pathEdges),
	}
	w.markReached()
	g := &localGrammar{productions: digraph.NewIndex[term](0, 0), summaries: slices.Repeat([]int32{none}, int(t.SummaryPathEdges()))}
	for s := rule.PathEdgeAt(1, 0); s < t.SummaryPathEdges(); s++ {
		if index := s / rule.Entries; w.reached[s] && (index <= t.Parameters || index >= t.Captures) {
			g.summaries[s] = w.nonterminal(s)
		}
	}
	for g.productions.Keys() < len(w.found) {
		s := w.found[g.productions.Keys()]
		if w.isEntry(s) {
			g.productions.Add(term{none, automata.Identity, none})
		}
		for _, i := range t.Entering.Of(s / rule.Entries) {
			if from, counts := w.source(&t.Rules[i], s); counts {
				g.productions.Add(w.extend(w.term(from), &t.Rules[i]))
			}
		}
		g.productions.NextKey()
	}
	return g
}

// markReached finds the path edges that are not empty, if no callee's summary is.
func (w *grammarWriter) markReached() {
	var work []rule.PathEdge
	reach := func(s rule.PathEdge) {
		if !w.reached[s] {
			w.reached[s] = true
			work = append(work, s)
		}
	}
	for e := range rule.Entries {
		reach(rule.PathEdgeAt(w.Entry(e), e))
	}
	for len(work) > 0 {
		s := work[len(work)-1]
		work = work[:len(work)-1]
		for _, i := range w.Leaving.Of(s / rule.Entries) {
			if r := &w.Rules[i]; r.IsLocal() {
				reach(rule.PathEdgeAt(r.To, s%rule.Entries))
			}
		}
	}
}

func (w *grammarWriter) isEntry(s rule.PathEdge) bool {
	return s/rule.Entries == w.Entry(s%rule.Entries)
}

// source is the path edge from which a rule leads to another, if it adds anything.
func (w *grammarWriter) source(r *rule.Rule, to rule.PathEdge) (from rule.PathEdge, counts bool) {
	from = rule.PathEdgeAt(r.From, to%rule.Entries)
	return from, r.IsLocal() && w.reached[from]
}

func (w *grammarWriter) nonterminal(s rule.PathEdge) int32 {
	if w.numbers[s] == 0 {
		w.found = append(w.found, s)
		w.numbers[s] = int32(len(w.found))
	}
	return w.numbers[s] - 1
}

func (w *grammarWriter) extend(t term, r *rule.Rule) term {
	if r.Summarised {
		t.right = int32(r.Label)
	} else {
		t.middle = w.languages.Concat(t.middle, w.languages.Symbol(r.Label))
	}
	return t
}

// onlySource is the one rule that leads to a path edge, if it is no step over a call.
func (w *grammarWriter) onlySource(s rule.PathEdge) (only *rule.Rule) {
	for _, i := range w.Entering.Of(s / rule.Entries) {
		if _, counts := w.source(&w.Rules[i], s); counts {
			if only != nil || w.Rules[i].Summarised {
				return nil
			}
			only = &w.Rules[i]
		}
	}
	return only
}

// term writes a path edge with nothing on the right.
func (w *grammarWriter) term(s rule.PathEdge) term {
	var chain []*rule.Rule
	for w.terms[s] == (term{}) {
		if r := w.onlySource(s); r != nil && !w.isEntry(s) {
			chain, s = append(chain, r), rule.PathEdgeAt(r.From, s%rule.Entries)
		} else {
			w.terms[s] = term{w.nonterminal(s), automata.Identity, none}
		}
	}
	t := w.terms[s]
	for _, r := range slices.Backward(chain) {
		t = w.extend(t, r)
		w.terms[rule.PathEdgeAt(r.To, s%rule.Entries)] = t
	}
	return t
}
