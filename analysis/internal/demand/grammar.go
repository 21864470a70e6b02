package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
)

// An entry is a way in which demand enters a function.
type entry = int32

const (
	// forValue is a demand on the function's result.
	forValue entry = iota
	// forRun asks only that it ends as it did: it needs the function's jumps.
	forRun
	// forFailure asks whether it raises, with a demand on what is raised.
	forFailure
	entries
)

// entry is the index of the state at which demand enters.
func (s *signature) entry(e entry) int32 { return [entries]int32{s.body, 0, s.failure}[e] }

// A slot names the language from one entry of a function to one of its states. If
// that state is a parameter, it is the paper's summary DS.
type slot = int32

func slotAt(index int32, e entry) slot { return index*entries + e }

// summarySlots bounds the slots of the parameters and free variables.
func (s *signature) summarySlots() slot { return slotAt(s.failure, 0) }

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
	// summaries gives each summary slot's nonterminal, or none if it is empty.
	summaries []int32
}

// A grammarWriter gives a nonterminal only to the summaries, and to the slots
// where rules meet or step over a call. Any other is a term of its own.
type grammarWriter struct {
	*template
	languages *automata.Languages
	reached   []bool
	// numbers gives each slot's nonterminal, plus one, and found is its converse.
	numbers []int32
	found   []slot
	// terms gives the slots that have been written as terms, and is zero for the others.
	terms []term
}

func newLocalGrammar(t *template, languages *automata.Languages) *localGrammar {
	slots := slotAt(t.states, 0)
	w := &grammarWriter{
		template: t, languages: languages,
		reached: make([]bool, slots), numbers: make([]int32, slots), terms: make([]term, slots),
	}
	w.markReached()
	g := &localGrammar{productions: digraph.NewIndex[term](0, 0), summaries: slices.Repeat([]int32{none}, int(t.summarySlots()))}
	for s := slotAt(1, 0); s < t.summarySlots(); s++ {
		if index := s / entries; w.reached[s] && (index <= t.parameters || index >= t.captures) {
			g.summaries[s] = w.nonterminal(s)
		}
	}
	for g.productions.Keys() < len(w.found) {
		s := w.found[g.productions.Keys()]
		if w.isEntry(s) {
			g.productions.Add(term{none, automata.Identity, none})
		}
		for _, i := range t.entering.Of(s / entries) {
			if from, counts := w.source(&t.rules[i], s); counts {
				g.productions.Add(w.extend(w.term(from), &t.rules[i]))
			}
		}
		g.productions.NextKey()
	}
	return g
}

func (r *rule) isLocal() bool { return r.route == within && r.destination == ownState }

// markReached finds the slots that are not empty, if no callee's summary is.
func (w *grammarWriter) markReached() {
	var work []slot
	reach := func(s slot) {
		if !w.reached[s] {
			w.reached[s] = true
			work = append(work, s)
		}
	}
	for e := range entries {
		reach(slotAt(w.entry(e), e))
	}
	for len(work) > 0 {
		s := work[len(work)-1]
		work = work[:len(work)-1]
		for _, i := range w.leaving.Of(s / entries) {
			if r := &w.rules[i]; r.isLocal() {
				reach(slotAt(r.to, s%entries))
			}
		}
	}
}

func (w *grammarWriter) isEntry(s slot) bool { return s/entries == w.entry(s%entries) }

// source is the slot from which a rule leads to another, if it adds anything.
func (w *grammarWriter) source(r *rule, to slot) (from slot, counts bool) {
	from = slotAt(r.from, to%entries)
	return from, r.isLocal() && w.reached[from]
}

func (w *grammarWriter) nonterminal(s slot) int32 {
	if w.numbers[s] == 0 {
		w.found = append(w.found, s)
		w.numbers[s] = int32(len(w.found))
	}
	return w.numbers[s] - 1
}

func (w *grammarWriter) extend(t term, r *rule) term {
	if r.summarised {
		t.right = int32(r.label)
	} else {
		t.middle = w.languages.Concat(t.middle, w.languages.Symbol(r.label))
	}
	return t
}

// onlySource is the one rule that leads to a slot, if it is no step over a call.
func (w *grammarWriter) onlySource(s slot) (only *rule) {
	for _, i := range w.entering.Of(s / entries) {
		if _, counts := w.source(&w.rules[i], s); counts {
			if only != nil || w.rules[i].summarised {
				return nil
			}
			only = &w.rules[i]
		}
	}
	return only
}

// term writes a slot with nothing on the right.
func (w *grammarWriter) term(s slot) term {
	var chain []*rule
	for w.terms[s] == (term{}) {
		if r := w.onlySource(s); r != nil && !w.isEntry(s) {
			chain, s = append(chain, r), slotAt(r.from, s%entries)
		} else {
			w.terms[s] = term{w.nonterminal(s), automata.Identity, none}
		}
	}
	t := w.terms[s]
	for _, r := range slices.Backward(chain) {
		t = w.extend(t, r)
		w.terms[slotAt(r.to, s%entries)] = t
	}
	return t
}
