package automata

import (
	"encoding/binary"
	"slices"
)

// A Language is a regular set of demand strings in canonical form: pops, then
// perhaps Clear or All, then pushes. Equal sets have equal numbers.
type Language int32

const (
	// Empty has no strings.
	Empty Language = iota
	// Identity has only the empty string.
	Identity
)

// A dfa is a deterministic automaton that starts in state 0.
type dfa []dfaState

type dfaState struct {
	// edges are sorted by label.
	edges     []Edge
	accepting bool
}

// Languages interns languages and remembers the operations on them. A program
// has few distinct summaries, so nearly every operation is a look-up.
type Languages struct {
	automata []dfa
	numbers  map[string]Language
	symbols  map[Label]Language
	concats  map[[2]Language]result
	unions   map[[2]Language]result
	// maxStates bounds a language's automaton; larger ones are widened.
	maxStates    int
	determiniser determiniser
	key          []byte
	// Widenings counts the results that had strings added to fit.
	Widenings int
}

type result struct {
	language Language
	widened  bool
}

// NewLanguages makes a table whose automata have at most maxStates states.
func NewLanguages(maxStates int) *Languages {
	t := &Languages{
		numbers: map[string]Language{}, symbols: map[Label]Language{}, maxStates: maxStates,
		concats: map[[2]Language]result{}, unions: map[[2]Language]result{},
	}
	t.intern(nil)
	t.intern(dfa{{accepting: true}})
	return t
}

func (t *Languages) intern(automaton dfa) Language {
	key := t.key[:0]
	for _, state := range automaton {
		header := uint64(len(state.edges)) << 1
		if state.accepting {
			header |= 1
		}
		key = binary.AppendUvarint(key, header)
		for _, edge := range state.edges {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(edge.Label)), uint64(edge.To))
		}
	}
	t.key = key
	language, known := t.numbers[string(key)]
	if !known {
		language = Language(len(t.automata))
		t.numbers[string(key)] = language
		t.automata = append(t.automata, automaton)
	}
	return language
}

// Entries counts the languages and the operations that are remembered.
func (t *Languages) Entries() int { return len(t.automata) + len(t.concats) + len(t.unions) }

// Size is the number of states of a language's automaton.
func (t *Languages) Size(l Language) int { return len(t.automata[l]) }

// Symbol is the language of one label.
func (t *Languages) Symbol(label Label) Language {
	if label == Epsilon {
		return Identity
	}
	language, known := t.symbols[label]
	if !known {
		language = t.intern(dfa{{edges: []Edge{{label, 1}}}, {accepting: true}})
		t.symbols[label] = language
	}
	return language
}

// Concat is a followed by b.
func (t *Languages) Concat(a, b Language) Language {
	switch {
	case a == Empty || b == Identity:
		return a
	case b == Empty || a == Identity:
		return b
	}
	return t.remember(t.concats, a, b, func(g *Graph) {
		middle := g.NewState()
		t.Embed(g, 0, a, middle)
		t.Embed(g, middle, b, 1)
	})
}

// Union is the strings of a and of b.
func (t *Languages) Union(a, b Language) Language {
	if a, b = min(a, b), max(a, b); a == b || a == Empty {
		return b
	}
	return t.remember(t.unions, a, b, func(g *Graph) {
		t.Embed(g, 0, a, 1)
		t.Embed(g, 0, b, 1)
	})
}

// remember gives the language from state 0 to state 1 of the graph that build makes.
func (t *Languages) remember(results map[[2]Language]result, a, b Language, build func(*Graph)) Language {
	r, known := results[[2]Language{a, b}]
	if !known {
		g, before := NewGraph(2, 2*(t.Size(a)+t.Size(b))), t.Widenings
		build(g)
		r.language = t.Between(Canonicalise(g), 0, 1)
		r.widened = t.Widenings != before
		results[[2]Language{a, b}] = r
	} else if r.widened {
		t.Widenings++
	}
	return r.language
}

// Embed copies a language's automaton into a graph, between two of its states.
func (t *Languages) Embed(g *Graph, from State, l Language, to State) {
	t.EmbedBecause(Data, g, from, l, to)
}

// EmbedBecause is Embed, with a reason for the edges that clear the stack.
func (t *Languages) EmbedBecause(reason Reason, g *Graph, from State, l Language, to State) {
	automaton := t.automata[l]
	var buffer [32]State
	copies := buffer[:0]
	for i, state := range automaton {
		switch {
		case i == 0 && !automaton.returnsToStart():
			copies = append(copies, from)
		case len(state.edges) == 0:
			copies = append(copies, to)
			continue
		default:
			copies = append(copies, g.NewState())
		}
		if i == 0 && copies[0] != from {
			g.Add(from, Epsilon, copies[0])
		}
		if state.accepting {
			g.Add(copies[i], Epsilon, to)
		}
	}
	for i, state := range automaton {
		for _, edge := range state.edges {
			g.Add(copies[i], edge.Label.Because(reason), copies[edge.To])
		}
	}
}

func (d dfa) returnsToStart() bool {
	return slices.ContainsFunc(d, func(state dfaState) bool {
		return slices.ContainsFunc(state.edges, func(edge Edge) bool { return edge.To == 0 })
	})
}

// A LanguageState is a state of a language's automaton, which starts in state 0.
type LanguageState struct {
	Edges []Edge
	Final bool
}

// States lists a language's automaton, for a person to read.
func (t *Languages) States(l Language) (states []LanguageState) {
	for _, state := range t.automata[l] {
		states = append(states, LanguageState{state.edges, state.accepting})
	}
	return states
}
