package invariant

import (
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
)

// maxDepth is the promised depth of nodes, with room for the "about".
const maxDepth = 20000

// A checker verifies what package ir promises of a program.
type checker struct {
	*ir.Program
	report
	seen  map[*ir.Node]bool
	bound map[*ir.Var]bool
	used  []*ir.Var
}

// Core checks the result of package expand.
func Core(program *ir.Program) []string {
	c := &checker{Program: program, seen: map[*ir.Node]bool{}, bound: map[*ir.Var]bool{}}
	for _, n := range program.Forms {
		c.node(n, 1)
	}
	for _, v := range c.used {
		c.require(c.bound[v], "%s is used but never bound", v.Name)
	}
	for _, v := range append(program.TopLevel[:len(program.TopLevel):len(program.TopLevel)], program.Exports...) {
		c.require(c.bound[v], "top-level %s is never bound", v.Name)
	}
	ids := map[int32]bool{}
	for v := range c.bound {
		c.require(v.ID < program.Variables && !ids[v.ID] && c.isUnit(v.Unit), "%s has a bad ID or unit", v.Name)
		ids[v.ID] = true
	}
	for _, need := range program.Needs {
		c.require(c.isUnit(need.From) && c.isUnit(need.To), "bad need %v", need)
	}
	for _, note := range program.Notes {
		c.require(c.isUnit(note.Unit), "bad unit in note %q", note.Message)
	}
	for _, unit := range program.Units[1:] {
		parent := program.Units[unit.Parent]
		c.require(!parent.Opaque, "unit %v is inside an opaque one", unit.Span)
		inside := parent.Start <= unit.Start && unit.End <= parent.End
		c.require(unit.Parent == ir.NoUnit || parent.File != unit.File || inside, "unit %v is outside its parent", unit.Span)
	}
	return c.faults
}

func (c *checker) isUnit(unit ir.UnitID) bool { return int(unit) < len(c.Units) }

func (c *checker) bind(v *ir.Var) {
	c.require(!c.bound[v], "%s is bound twice", v.Name)
	c.bound[v] = true
}

func (c *checker) node(n *ir.Node, depth int) {
	if c.require(n != nil && !c.seen[n] && depth < maxDepth, "a node is nil, shared or too deep"); len(c.faults) > 0 {
		return
	}
	c.seen[n] = true
	c.require(c.isUnit(n.Unit), "bad unit %d", n.Unit)
	c.require((n.Lists != nil) == n.Op.HasLists(), "operation %d has the wrong parts", n.Op)
	var assigned []*ir.Var
	kids := len(n.Kids)
	switch n.Op {
	case ir.Ref:
		c.used = append(c.used, n.Var)
	case ir.Builtin:
		c.require(stdlib.KnownToModels(n.Text), "the standard library lacks %s", n.Text)
	case ir.Define:
		c.bind(n.Var)
	case ir.Set:
		assigned = []*ir.Var{n.Var}
	case ir.Opaque:
		assigned = n.Vars
	case ir.Clause:
		for _, v := range n.Vars {
			c.bind(v)
		}
		if n.Var != nil {
			c.bind(n.Var)
		}
	case ir.If:
		c.require(kids == 2 || kids == 3, "an If has %d kids", kids)
	case ir.Call, ir.List:
		c.require(kids > 0, "a Call or List is empty")
	case ir.Make:
		c.require(kids == len(n.Fields), "a Make has %d kids for %d fields", kids, len(n.Fields))
	case ir.Const, ir.Lambda, ir.Seq, ir.Vector, ir.Get, ir.Put:
	}
	for _, v := range assigned {
		c.require(v.Assigned, "%s is not marked as assigned", v.Name)
		c.used = append(c.used, v)
	}
	for _, kid := range n.Kids {
		c.require(kid == nil || (kid.Op == ir.Clause) == (n.Op == ir.Lambda), "a Clause is outside a Lambda")
		c.node(kid, depth+1)
	}
}
