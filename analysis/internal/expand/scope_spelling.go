package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/ir"
)

// This file keeps a slice right whether or not the system folds case, where the
// file does not say. To MIT, (set! total 1) assigns Total; to Guile it assigns a
// name defined elsewhere. So a name is taken for itself, and for each that differs
// from it only in case and that it would mean if case were folded.

// spellings lists the symbols that have capitals, by their lower case. It is nil
// until it is first needed.
type spellings map[string][]*identifier

func (s spellings) addSpelling(id *identifier) {
	if s == nil {
		return
	}
	if lower := strings.ToLower(id.Name); lower != id.Name && len(s[lower]) <= maxSpellings {
		s[lower] = append(s[lower], id)
		// The order of the symbols must not show in the program.
		slices.SortFunc(s[lower], func(a, b *identifier) int { return strings.Compare(a.Name, b.Name) })
	}
}

// maxSpellings keeps a file of many spellings of one word linear. People use two or three.
const maxSpellings = 8

// otherSpellings lists what a name may also stand for if case is folded.
func (x *expander) otherSpellings(b *binding) (others []*binding) {
	if d := x.config.Dialect; d == nil || !d.MayFoldCase || b.id == nil {
		return nil
	}
	if x.spellings == nil {
		x.spellings = spellings{}
		for _, symbols := range []map[string]*identifier{x.symbols, x.knownSymbols} {
			for _, id := range symbols {
				x.addSpelling(id)
			}
		}
	}
	lower := strings.ToLower(b.id.Name)
	ids := x.spellings[lower]
	if len(ids) > maxSpellings {
		// Nobody writes so for a system that folds case.
		return nil
	}
	if lower != b.id.Name {
		ids = append(slices.Clip(ids), x.intern(lower))
	}
	for _, id := range ids {
		if id.Name == b.id.Name {
			continue
		}
		if other := x.resolveIn(id, x.here()); wouldReplace(other, b) {
			others = append(others, other)
		}
	}
	return others
}

// wouldReplace reports whether folding case could put other in the place of b.
func wouldReplace(other, b *binding) bool {
	switch {
	case other.meaning == unknownName:
		return false
	case b.meaning == unknownName || b.free && b.meaning == variableName:
		return true
	case other.meaning != variableName:
		return false
	case b.meaning == variableName:
		// It is an inner binding, a second definition, or a name that is only assigned.
		return other.depth > b.depth || other.depth == 0 && b.depth == 0 || other.free
	}
	// A program that folded Max into max would not call it, unless it is a procedure.
	return other.procedure
}

// orOtherSpellings is n, the value of b, or that of a variable that may replace it.
func (x *expander) orOtherSpellings(n *ir.Node, b *binding) *ir.Node {
	for _, other := range x.otherSpellings(b) {
		if other.meaning == variableName {
			n = x.primitive("%either", n, x.read(other, false))
		}
	}
	return n
}
