package specialise

// This file finds the searches of association lists that are written out by hand.
//
// In (if (eq? key (caar l)) (cdar l) …) the arm takes apart a pair whose car is key,
// as if assq had found it. Only an arm that does nothing else counts: after
// (set-car! l other), the first entry of l is no longer the one that was tested.

import (
	"strings"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A search is an If whose first arm reaches the entry that its test compared with key.
type search struct {
	// key is a symbol, or a variable that is never assigned.
	key *ir.Node
	// steps counts the selectors between the arm's variable and the entry.
	steps int
}

// searchIn gives nil for any other If.
func searchIn(n *ir.Node, l *layout, used builtins) *search {
	test := n.Kids[0]
	if l.library || test.Op != ir.Call || len(test.Kids) != 3 || test.Kids[0].Op != ir.Builtin {
		return nil
	}
	if comparisons[used.named(test.Kids[0].Text).name] != flat.Same {
		return nil
	}
	list, taken := selection(n.Kids[1], used)
	if list == nil || !l.isFixed(list) {
		return nil
	}
	for i, key := range test.Kids[1:] {
		compared, path := selection(test.Kids[2-i], used)
		toEntry, isCar := strings.CutSuffix(path, "a")
		if compared == list && isCar && strings.HasPrefix(taken, toEntry) && (isSymbol(key) || key.Op == ir.Ref && l.isFixed(key.Var)) {
			return &search{key, len(toEntry)}
		}
	}
	return nil
}

// selection gives the variable that a node only selects from, or nil, and the steps in the
// order that they are taken: for (cadr (car l)) they are "ada".
func selection(n *ir.Node, used builtins) (from *ir.Var, steps string) {
	switch {
	case n.Op == ir.Ref:
		return n.Var, ""
	case n.Op == ir.Seq && len(n.Kids) == 1:
		return selection(n.Kids[0], used)
	case n.Op != ir.Call || len(n.Kids) != 2 || n.Kids[0].Op != ir.Builtin || !used.named(n.Kids[0].Text).isSelector:
		return nil, ""
	}
	from, steps = selection(n.Kids[1], used)
	name := used.named(n.Kids[0].Text).name
	for i := len(name) - 2; i > 0; i-- {
		steps += name[i : i+1]
	}
	return from, steps
}

// towardEntry is told of the variable in a search's arm, and then of each step from it.
// It marks the one that is the entry.
func (s *specialiser) towardEntry(id flat.ExprID) flat.ExprID {
	found := s.search
	if found == nil {
		return id
	}
	if found.steps--; found.steps >= 0 {
		return id
	}
	s.search = nil
	key, inner := *found.key, flat.Expr{Op: flat.Seq, Flags: flat.Keyed, Site: s.out.Exprs[id].Site}
	key.Unit = ir.NoUnit
	return s.add(inner, s.translate(&key, inner.Site), id)
}
