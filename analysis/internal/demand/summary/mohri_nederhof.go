package summary

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/digraph"
)

// A system is a set of mutually recursive equations: each variable is the union
// of its terms.
type system struct {
	digraph.Index[term]
	// needed marks the variables to solve for. The others' values mean nothing.
	needed []bool
}

// newSystem also needs the variables that refinement starts from: those on the
// right of a term, and those in a cycle of left parts.
func newSystem(terms digraph.Index[term], needed []bool) system {
	lefts := digraph.NewIndex[int32](terms.Keys(), terms.Items())
	for variable := range int32(terms.Keys()) {
		for _, t := range terms.Of(variable) {
			if t.left != none {
				lefts.Add(t.left)
			}
			if t.right != none {
				needed[t.right] = true
			}
		}
		lefts.NextKey()
	}
	component, _ := digraph.Components(&lefts)
	for variable := range int32(terms.Keys()) {
		for _, left := range lefts.Of(variable) {
			needed[left] = needed[left] || component[left] == component[variable]
		}
	}
	return system{terms, needed}
}

// maxSystemStates bounds the automaton of a system that is solved variable by
// variable, which is cubic in it. Only the core of an interpreter or a compiler
// is larger, and there nearly everything is demanded anyway.
const maxSystemStates = 320

// solve gives each variable a regular language that includes its exact one.
func (sys system) solve(work *Solver, rounds int) (solved solution) {
	languages := work.languages
	before, states := languages.Widenings, 2*sys.Keys()
	for _, t := range sys.All() {
		states += max(languages.Size(t.middle)-2, 0)
	}
	if states > maxSystemStates {
		shared := sys.merge(languages).approximate(languages)[0]
		return solution{values: slices.Repeat([]automata.Language{shared}, sys.Keys()), merged: true}
	}
	k := sys.key(rounds)
	solved, known := work.systems[string(k)]
	if !known {
		if rounds == 0 {
			solved.values = sys.approximate(languages)
			solved.widened = languages.Widenings != before
		} else {
			solved = sys.solve(work, 0)
			solved.values = sys.refine(languages, solved.values, rounds)
		}
		work.systems[string(k)] = solved
	}
	return solved
}

func (sys system) key(rounds int) (k memo.Key) {
	k.Add(int32(rounds))
	for variable := range int32(sys.Keys()) {
		k.Add(int32(len(sys.Of(variable))), memo.Flag(sys.needed[variable]))
		for _, t := range sys.Of(variable) {
			k.Add(t.left, int32(t.middle), t.right)
		}
	}
	return k
}

// approximate is the Mohri-Nederhof transformation. Each variable A gets a start
// state and an end state, the A' of their paper. A use of a variable becomes a
// jump to its start and one back from its end, with no memory of which use it
// was, which is all that the approximation forgets.
func (sys system) approximate(languages *automata.Languages) []automata.Language {
	start := func(variable int32) automata.State { return 2 * variable }
	end := func(variable int32) automata.State { return 2*variable + 1 }
	g := automata.NewGraph(2*sys.Keys(), 4*sys.Keys())
	for variable := range int32(sys.Keys()) {
		for _, t := range sys.Of(variable) {
			from, to := start(variable), end(variable)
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
	values := make([]automata.Language, sys.Keys())
	for i := range int32(sys.Keys()) {
		if sys.needed[i] {
			values[i] = languages.Between(canonical, start(i), end(i))
		}
	}
	return values
}

// merge makes all the variables one.
func (sys system) merge(languages *automata.Languages) system {
	merged := []term{{none, 0, none}, {none, 0, 0}, {0, 0, none}, {0, 0, 0}}
	for _, t := range sys.All() {
		shape := &merged[2*memo.Flag(t.left != none)+memo.Flag(t.right != none)]
		shape.middle = languages.Union(shape.middle, t.middle)
	}
	terms := digraph.NewIndex[term](1, len(merged))
	terms.AddKey(slices.DeleteFunc(merged, func(t term) bool { return t.middle == automata.Empty }))
	return system{terms, []bool{true}}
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
	visited := make([]bool, sys.Keys())
	var evaluate func(int32) automata.Language
	evaluate = func(variable int32) automata.Language {
		if visited[variable] {
			return next[variable]
		}
		visited[variable] = true
		union := automata.Empty
		for _, t := range sys.Of(variable) {
			language := t.middle
			if t.left != none {
				language = languages.Concat(evaluate(t.left), language)
			}
			if t.right != none {
				language = languages.Concat(language, previous[t.right])
			}
			union = languages.Union(union, language)
		}
		changed = changed || sys.needed[variable] && union != previous[variable]
		next[variable] = union
		return union
	}
	for variable := range int32(sys.Keys()) {
		if sys.needed[variable] {
			evaluate(variable)
		}
	}
	return next, changed
}
