package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
)

// A system is a set of mutually recursive equations: variable i is the union of
// the terms system[i].
type system [][]term

// A term is a variable, a language and a variable, one after the other. Either
// variable may be none. Only a callee's summary stands on the right.
type term struct {
	left   int32
	middle automata.Language
	right  int32
}

const none = -1

// maxSystemStates bounds the automaton of a system that is solved variable by
// variable, which is cubic in it. Only the core of an interpreter or a compiler
// is larger, and there nearly everything is demanded anyway.
const maxSystemStates = 320

// solve gives each variable a regular language that includes its exact one.
func (sys system) solve(languages *automata.Languages, rounds int) (values []automata.Language, merged bool) {
	states := 2 * len(sys)
	for _, terms := range sys {
		for _, t := range terms {
			states += max(languages.Size(t.middle)-2, 0)
		}
	}
	if states <= maxSystemStates {
		return sys.refine(languages, sys.approximate(languages), rounds), false
	}
	shared := sys.merge(languages).approximate(languages)[0]
	return slices.Repeat([]automata.Language{shared}, len(sys)), true
}

// approximate is the Mohri-Nederhof transformation. Each variable A gets a start
// state and an end state, the A' of their paper. A use of a variable becomes a
// jump to its start and one back from its end, with no memory of which use it
// was, which is all that the approximation forgets.
func (sys system) approximate(languages *automata.Languages) []automata.Language {
	start := func(variable int32) state { return 2 * variable }
	end := func(variable int32) state { return 2*variable + 1 }
	g := automata.NewGraph(2*len(sys), 4*len(sys))
	for i, terms := range sys {
		for _, t := range terms {
			from, to := start(int32(i)), end(int32(i))
			if t.left != none {
				g.Add(from, automata.Epsilon, start(t.left))
				from = end(t.left)
			}
			if t.right != none {
				g.Add(end(t.right), automata.Epsilon, to)
				to = start(t.right)
			}
			languages.Embed(g, from, t.middle, to)
		}
	}
	canonical := automata.Canonicalise(g)
	values := make([]automata.Language, len(sys))
	for i := range int32(len(sys)) {
		values[i] = languages.Between(canonical, start(i), end(i))
	}
	return values
}

// merge makes all the variables one.
func (sys system) merge(languages *automata.Languages) system {
	merged := []term{{none, 0, none}, {none, 0, 0}, {0, 0, none}, {0, 0, 0}}
	for _, terms := range sys {
		for _, t := range terms {
			shape := &merged[2*min(t.left+1, 1)+min(t.right+1, 1)]
			shape.middle = languages.Union(shape.middle, t.middle)
		}
	}
	var terms []term
	for _, t := range merged {
		if t.middle != automata.Empty {
			terms = append(terms, t)
		}
	}
	return system{terms}
}

// refine substitutes a solution back into its equations. The result is smaller
// and still sound, and each round makes one more level of recursion exact: one
// more position of a list. It stops before a language would need widening.
func (sys system) refine(languages *automata.Languages, values []automata.Language, rounds int) []automata.Language {
	before := languages.Widenings
	defer func() { languages.Widenings = before }()
	for range rounds {
		next, changed := sys.substitute(languages, values)
		if !changed || languages.Widenings != before {
			break
		}
		values = next
	}
	return values
}

// substitute works out each variable from the previous summaries.
func (sys system) substitute(languages *automata.Languages, previous []automata.Language) (next []automata.Language, changed bool) {
	next = append(next, previous...)
	visited := make([]bool, len(sys))
	var evaluate func(int32) automata.Language
	evaluate = func(variable int32) automata.Language {
		if visited[variable] {
			return next[variable]
		}
		visited[variable] = true
		union := automata.Empty
		for _, t := range sys[variable] {
			language := t.middle
			if t.left != none {
				language = languages.Concat(evaluate(t.left), language)
			}
			if t.right != none {
				language = languages.Concat(language, previous[t.right])
			}
			union = languages.Union(union, language)
		}
		changed = changed || union != previous[variable]
		next[variable] = union
		return union
	}
	for variable := range int32(len(sys)) {
		evaluate(variable)
	}
	return next, changed
}
