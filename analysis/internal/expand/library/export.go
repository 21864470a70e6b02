package library

import (
	"iter"

	"schemeslice/analysis/internal/expand/tree"
)

// renaming reads name, (from . to) or (from to).
func renaming(f *tree.Form) (from, to *tree.Form, ok bool) {
	switch {
	case f.IsSymbol():
		from, to = f, f
	case f.IsTuple(2):
		from, to = f.Items[0], f.Items[1]
	case len(f.Items) == 1 && f.Tail != nil:
		from, to = f.Items[0], f.Tail
	default:
		return nil, nil, false
	}
	return from, to, from.IsSymbol() && to.IsSymbol()
}

// Exports yields the inner and outer name of each export of R6RS, R7RS or Guile.
func Exports(specs []*tree.Form) iter.Seq2[*tree.Form, *tree.Form] {
	return func(yield func(inner, outer *tree.Form) bool) {
		for _, spec := range specs {
			spec.PinAll()
			pairs := []*tree.Form{spec}
			if spec.HeadName() == "rename" && spec.IsList(2) {
				pairs = spec.Items[1:]
				if spec.IsTuple(3) && tree.All(pairs, (*tree.Form).IsSymbol) {
					pairs = []*tree.Form{{Kind: spec.Kind, Items: pairs}}
				}
			}
			for _, pair := range pairs {
				if inner, outer, ok := renaming(pair); ok && !yield(inner, outer) {
					return
				}
			}
		}
	}
}
