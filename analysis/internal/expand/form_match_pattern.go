package expand

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

// isRepeat accepts ... and ___, and ..k and __k for at least k.
func isRepeat(f *form) bool {
	count, ok := strings.CutPrefix(f.Text, "..")
	if !ok {
		count, ok = strings.CutPrefix(f.Text, "__")
	}
	return ok && f.IsSymbol() && (f.Text == "..." || f.Text == "___" || count != "" && strings.Trim(count, "0123456789") == "")
}

// wrightPatterns is the grammar of Wright's and Shinn's match.
var wrightPatterns = &grammar{accepts: (*expander).isMatchPattern, translate: (*matcher).wrightPattern}

// isMatchPattern reports whether f is a pattern of Wright's and Shinn's match
// that a matcher can translate.
func (x *expander) isMatchPattern(f *form) bool {
	if f.Has(tree.HasIrregular) {
		return false
	}
	if f.IsSymbol() {
		return !isRepeat(f) && !f.Has(tree.HasUnquote) && !slices.Contains([]string{"***", "..=", "..*", "=..", "*.."}, f.Text)
	}
	switch f.HeadName() {
	case "quote":
		return f.IsTuple(2)
	case "quasiquote":
		return f.IsTuple(2) && x.isMatchPattern(x.unquasi(f.Items[1]))
	case "and", "or", "not":
		return f.IsList(1) && tree.All(f.Items[1:], x.isMatchPattern)
	case "?":
		return f.IsList(2) && tree.All(f.Items[2:], x.isMatchPattern)
	case "=":
		return f.IsTuple(3) && x.isMatchPattern(f.Items[2])
	case "$", "struct":
		return f.IsList(2) && f.Items[1].IsSymbol() && tree.All(f.Items[2:], x.isMatchPattern)
	case "set!", "get!", "@", "object", "list", "cons", "vector", "list-rest":
		// The last four are variables here, but constructors in Racket's match.
		return false
	}
	items, tail := x.splitTail(f)
	if i := slices.IndexFunc(items, isRepeat); i > 0 {
		items = slices.Concat(items[:i], items[i+1:])
	}
	return tree.All(items, x.isMatchPattern) && (tail == nil || x.isMatchPattern(tail))
}

// splitTail gives the items and tail of a list pattern. A special pattern after
// the dot, as in (a . (? pred b)), reads as more items.
func (x *expander) splitTail(f *form) (items []*form, tail *form) {
	for i, item := range f.Items {
		special := item.IsSymbol() && slices.Contains([]string{"quote", "quasiquote", "and", "or", "not", "?", "=", "$"}, item.Text)
		if special && i > 0 && i+1 < len(f.Items) && f.IsList(0) {
			return f.Items[:i], x.compound(syntax.List, f.Items[i:], nil)
		}
	}
	return f.Items, f.Tail
}

// unquasi rewrites the inside of a quasiquoted pattern as a plain pattern.
func (x *expander) unquasi(f *form) *form {
	f.Pin()
	wrap := func(head string, operand *form) *form {
		return x.compound(syntax.List, []*form{x.derivedName(head), operand}, nil)
	}
	switch {
	case isRepeat(f):
		return f
	case f.IsSymbol():
		return wrap("quote", f)
	case f.IsTuple(2) && f.HeadName() == "unquote":
		// The and keeps a variable from being read as the head of a special pattern.
		return wrap("and", f.Items[1])
	case len(f.Items) == 0:
		return f
	}
	var items []*form
	for i, item := range f.Items {
		switch {
		case item.Named("unquote") && i == len(f.Items)-2:
			return x.compound(f.Kind, append(items, f.Items[i+1]), nil).Dotted()
		case item.IsTuple(2) && item.HeadName() == "unquote-splicing":
			items = append(items, wrap("and", item.Items[1]), x.derivedName("..."))
		default:
			items = append(items, x.unquasi(item))
		}
	}
	if f.Tail == nil {
		return x.compound(f.Kind, items, nil)
	}
	return x.compound(f.Kind, append(items, x.unquasi(f.Tail)), nil).Dotted()
}
