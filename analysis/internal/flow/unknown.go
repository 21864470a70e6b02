package flow

import (
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

func (c *constraints) makeWorld() {
	for object := range firstSite {
		o := Object{Kinds: ir.Anything, Site: flat.None, Closure: flat.None}
		if IsAtom(object) {
			o.Kinds = 1 << (object - firstAtom)
		}
		c.Objects = append(c.Objects, o)
	}
	c.world = [2]inclusion.Node{c.holding(Foreign), c.holding(Outside)}
	// This is what a failed primitive raises.
	c.raised = c.holding(c.newObject(ir.Tree, flat.None))
}

func (c *constraints) callUnknown(id flat.ExprID, operands []flat.ExprID) {
	c.Traits[id] |= Unknown
	c.UnknownCode = append(c.UnknownCode, id)
	c.solver.Add(c.raised, Foreign)
	if c.Program.Worst || c.hinted(id, ir.Handles) {
		c.expose(c.raised, Buried)
	}
	for _, operand := range operands {
		c.expose(c.values[operand], Given)
		if e := &c.Program.Exprs[operand]; e.Flags&flat.Assigned != 0 {
			c.solver.Add(c.variables[e.Arg], Foreign)
		}
	}
}

// expose lets all that a node holds escape.
func (c *constraints) expose(node inclusion.Node, how Escape) { c.solver.Watch(node, -int32(how)) }

// Overflow implements inclusion.Client.
func (c *constraints) Overflow(object inclusion.Object) { c.escape(object, Buried) }

func (c *constraints) escape(object inclusion.Object, how Escape) {
	o := &c.Objects[object]
	if object < firstSite || o.Escape&how != 0 {
		return
	}
	o.Escape |= how
	switch {
	case o.Closure != flat.None:
		c.exposeClosure(c.Program.Closures[o.Closure], how)
	case o.Kinds == ir.Procedure:
		c.solver.Add(c.values[c.Receiver(object)], Foreign)
	case !o.Global:
		if o.Kinds == ir.VectorType {
			c.makeField(object, flat.Filled)
		}
		for part := range o.allFields() {
			c.exposeField(part.node, how)
		}
	}
}

// exposeField lets other code read and replace what a node holds.
func (c *constraints) exposeField(node inclusion.Node, how Escape) {
	if how&Exported != 0 {
		c.expose(node, Exported)
		c.solver.Add(node, Outside)
	}
	if how&(Given|Buried) != 0 {
		c.expose(node, Buried)
		c.solver.Add(node, Foreign)
	}
}

func (c *constraints) exposeClosure(closure flat.Closure, how Escape) {
	argument, results := Foreign, Buried
	if how == Exported {
		argument, results = Outside, Exported
	}
	for function := closure.First; function < closure.First+closure.Count; function++ {
		f := &c.Program.Funcs[function]
		for i := range f.Arity {
			c.solver.Add(c.variables[f.Params+i], argument)
		}
		if f.Rest != flat.None {
			c.store(c.rests[function], flat.Car, c.world[argument])
		}
		c.expose(c.values[f.Body], results)
	}
}

// assignMentioned adds the assignments of unknown code, and reports whether any is new.
func (c *constraints) assignMentioned() (changed bool) {
	for _, id := range c.UnknownCode {
		for _, v := range c.MayAssign(id) {
			if !c.assigned[v] && !c.VariableValues(v).Has(Foreign) {
				c.assigned[v], changed = true, true
				c.solver.Add(c.variables[v], Foreign)
			}
		}
	}
	return changed
}
