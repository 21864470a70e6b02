package expand

import (
	"slices"

	"schemeslice/analysis/internal/syntax"
)

func isRepeat(f *form) bool { return f.named("...") || f.named("___") || f.named("..1") }

// isMatchPattern reports whether f is a pattern of Wright's and Shinn's match
// that a matcher can translate.
func (x *expander) isMatchPattern(f *form) bool {
	if f.has(hasIrregular) {
		return false
	}
	if f.isSymbol() {
		return !isRepeat(f) && !f.has(hasUnquote) && !slices.Contains([]string{"***", "..=", "..*", "=..", "*.."}, f.text)
	}
	switch f.headName() {
	case "quote":
		return f.isTuple(2)
	case "quasiquote":
		return f.isTuple(2) && x.isMatchPattern(x.unquasi(f.items[1]))
	case "and", "or", "not":
		return f.isList(1) && all(f.items[1:], x.isMatchPattern)
	case "?":
		return f.isList(2) && all(f.items[2:], x.isMatchPattern)
	case "=":
		return f.isTuple(3) && x.isMatchPattern(f.items[2])
	case "$", "struct":
		return f.isList(2) && f.items[1].isSymbol() && all(f.items[2:], x.isMatchPattern)
	case "set!", "get!", "@", "object", "list", "cons", "vector", "list-rest":
		// The last four are variables here, but constructors in Racket's match.
		return false
	}
	items, tail := x.splitTail(f)
	if i := slices.IndexFunc(items, isRepeat); i > 0 {
		items = slices.Concat(items[:i], items[i+1:])
	}
	return all(items, x.isMatchPattern) && (tail == nil || x.isMatchPattern(tail))
}

// splitTail gives the items and tail of a list pattern. A special pattern after
// the dot, as in (a . (? pred b)), reads as more items.
func (x *expander) splitTail(f *form) (items []*form, tail *form) {
	for i, item := range f.items {
		special := item.isSymbol() && slices.Contains([]string{"quote", "quasiquote", "and", "or", "not", "?", "=", "$"}, item.text)
		if special && i > 0 && i+1 < len(f.items) && f.isList(0) {
			return f.items[:i], x.compound(syntax.List, f.items[i:], nil)
		}
	}
	return f.items, f.tail
}

// unquasi rewrites the inside of a quasiquoted pattern as a plain pattern.
func (x *expander) unquasi(f *form) *form {
	f.pin()
	wrap := func(head string, operand *form) *form {
		return x.compound(syntax.List, []*form{x.derivedName(head), operand}, nil)
	}
	switch {
	case isRepeat(f):
		return f
	case f.isSymbol():
		return wrap("quote", f)
	case f.isTuple(2) && f.headName() == "unquote":
		// The and keeps a variable from being read as the head of a special pattern.
		return wrap("and", f.items[1])
	case len(f.items) == 0:
		return f
	}
	var items []*form
	for i, item := range f.items {
		switch {
		case item.named("unquote") && i == len(f.items)-2:
			return x.compound(f.kind, append(items, f.items[i+1]), nil).dotted()
		case item.isTuple(2) && item.headName() == "unquote-splicing":
			items = append(items, wrap("and", item.items[1]), x.derivedName("..."))
		default:
			items = append(items, x.unquasi(item))
		}
	}
	if f.tail == nil {
		return x.compound(f.kind, items, nil)
	}
	return x.compound(f.kind, append(items, x.unquasi(f.tail)), nil).dotted()
}

// dotted makes the last item of a new list its tail, even if that is a list.
func (f *form) dotted() *form {
	last := len(f.items) - 1
	f.items, f.tail = f.items[:last], f.items[last]
	return f
}
