package expand

import (
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// A verdict says whether a requirement of cond-expand holds in the user's Scheme.
type verdict int8

const (
	never verdict = iota - 1
	maybe
	always
)

func (x *expander) holds(requirement *form) verdict {
	if requirement.Named("else") || requirement.Named("guile") && x.module.guile {
		return always
	}
	result := maybe
	switch head := requirement.HeadName(); {
	case head == "not" && requirement.IsTuple(2):
		result = -x.holds(requirement.Items[1])
	case head == "and":
		result = always
		for _, part := range requirement.Items[1:] {
			result = min(result, x.holds(part))
		}
	case head == "or":
		result = never
		for _, part := range requirement.Items[1:] {
			result = max(result, x.holds(part))
		}
	}
	return result
}

// possibleBranches lists the bodies of a cond-expand that cannot be ruled out,
// with an empty one if it may be that none is chosen.
func (x *expander) possibleBranches(f *form) (branches [][]*form) {
	for _, clause := range f.Items[1:] {
		clause.Pin()
		clause.Items[0].PinAll()
		v := x.holds(clause.Items[0])
		if v != never {
			branches = append(branches, clause.Items[1:])
		}
		if v == always {
			return branches
		}
	}
	return append(branches, nil)
}

// anyOf runs one of the nodes, chosen by a test that could go either way.
func (x *expander) anyOf(nodes []*ir.Node) *ir.Node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	half := len(nodes) / 2
	return x.branch(x.arbitraryData(), x.anyOf(nodes[:half]), x.anyOf(nodes[half:]))
}

func (x *expander) condExpand(f *form) *ir.Node {
	if !tree.All(f.Items[1:], isClause) {
		return nil
	}
	var nodes []*ir.Node
	for _, branch := range x.possibleBranches(f) {
		nodes = append(nodes, x.sequence(branch))
	}
	return x.anyOf(nodes)
}

func (x *expander) scanCondExpand(f *form) bool {
	if !tree.All(f.Items[1:], isClause) {
		return false
	}
	branches, uncertain := x.possibleBranches(f), x.uncertain
	x.uncertain = uncertain || len(branches) > 1
	starts := make([]int, len(branches))
	finder := fallbackFinder{expander: x, index: map[*identifier]int{}}
	kind := x.classify(func() {
		for i, branch := range branches {
			starts[i] = len(x.items)
			finder.scanBranch(f, branch)
		}
	})
	finder.finish(len(branches))
	x.uncertain = uncertain
	if kind != ir.Expression {
		x.markSplice(f)
		if x.depth == 0 {
			return true
		}
	}
	scanned := make([][]item, len(branches))
	for i := len(branches) - 1; i >= 0; i-- {
		scanned[i] = x.takeItems(starts[i])
	}
	x.queue(item{produce: func() *ir.Node {
		nodes := make([]*ir.Node, len(scanned))
		for i, items := range scanned {
			nodes[i] = x.emitAll(items)
		}
		return x.anyOf(nodes)
	}})
	if kind == ir.Expression {
		x.collapse(f, starts[0])
	}
	return true
}
