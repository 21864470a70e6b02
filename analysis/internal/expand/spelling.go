package expand

import (
	"maps"
	"slices"
	"strings"

	"schemeslice/analysis/internal/ir"
)

// This file keeps a slice right whether or not the system folds case, where the
// file does not say. To MIT, (set! total 1) assigns Total; to Guile it assigns a
// name defined elsewhere. So a name that nothing defines is taken for itself and
// for each name in scope that differs from it only in case.

// spellings lists the symbols that have capitals, by their lower case.
type spellings struct {
	capitalised map[string][]*identifier
	// symbolsIndexed is how many symbols there were when it was made.
	symbolsIndexed int
}

func (x *expander) spelledLike(lower string) []*identifier {
	if count := len(x.symbols) + len(x.knownSymbols); count != x.symbolsIndexed {
		x.capitalised, x.symbolsIndexed = map[string][]*identifier{}, count
		for _, symbols := range []map[string]*identifier{x.symbols, x.knownSymbols} {
			for id := range maps.Values(symbols) {
				if folded := strings.ToLower(id.Name); folded != id.Name {
					x.capitalised[folded] = append(x.capitalised[folded], id)
				}
			}
		}
	}
	return x.capitalised[lower]
}

// otherSpellings lists what a name may also stand for if case is folded.
func (x *expander) otherSpellings(b *binding) (others []*binding) {
	undefined := func(b *binding) bool { return b.meaning == unknownName || b.free && b.meaning == variableName }
	if d := x.config.Dialect; d == nil || !d.MayFoldCase || !undefined(b) && len(x.assignedFree) == 0 {
		return nil
	}
	lower := strings.ToLower(b.id.Name)
	ids := slices.SortedFunc(slices.Values(x.spelledLike(lower)), func(a, b *identifier) int { return strings.Compare(a.Name, b.Name) })
	if lower != b.id.Name {
		ids = append(ids, x.intern(lower))
		x.symbolsIndexed = len(x.symbols) + len(x.knownSymbols)
	}
	for _, id := range ids {
		if other := x.resolveIn(id, x.here()); id.Name != b.id.Name && other.meaning != unknownName && (undefined(b) || undefined(other)) {
			others = append(others, other)
		}
	}
	return others
}

// readAnySpelling reads a variable, or one that folding would make the same.
func (x *expander) readAnySpelling(b *binding) *ir.Node {
	n := x.read(b, x.delayed == 0)
	for _, other := range x.otherSpellings(b) {
		if other.meaning == variableName {
			n = x.primitive("%either", n, x.read(other, false))
		}
	}
	return n
}
