package flow

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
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
	if c.Program.Exprs[id].Flags&flat.Catches != 0 {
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

// findEffects marks the unknown code that is taken to have effects: by Scheme
// convention, that whose value is discarded, by its own function or by a caller.
func (c *constraints) findEffects() {
	if len(c.UnknownCode) == 0 {
		return
	}
	read := make([]bool, len(c.Program.Vars))
	work := slices.Clone(c.Program.Forms)
	for id := range c.Program.Exprs {
		if e := &c.Program.Exprs[id]; e.Op == flat.Ref {
			read[e.Arg] = true
		}
	}
	for id := range flat.ExprID(len(c.Program.Exprs)) {
		if c.Traits[id] &^= Discarded; c.Is(id, Statement) {
			work = append(work, id)
		}
		switch e, operands := &c.Program.Exprs[id], c.Program.Operands(id); {
		case e.Op == flat.If && len(operands) == 2:
			work = append(work, operands[1])
		case e.Op == flat.Define && !read[e.Arg] && e.Func != flat.TopLevel:
			work = append(work, operands[0])
		}
	}
	for _, f := range c.Program.Funcs {
		if f.Command {
			work = append(work, f.Body)
		}
	}
	c.discard(work)
	for _, id := range c.UnknownCode {
		if flags := c.Program.Exprs[id].Flags; flags&flat.Effectful != 0 || c.Is(id, Discarded) && flags&flat.Inert == 0 {
			c.Traits[id] |= Effectful
		}
	}
}

// discard marks expressions as discarded, and all that may give them their value.
func (c *constraints) discard(work []flat.ExprID) {
	for len(work) > 0 {
		id := work[len(work)-1]
		if work = work[:len(work)-1]; c.Is(id, Discarded) {
			continue
		}
		c.Traits[id] |= Discarded
		switch operands := c.Program.Operands(id); c.Program.Exprs[id].Op {
		case flat.Seq, flat.Either, flat.Try, flat.CallCC:
			work = append(work, operands...)
		case flat.If:
			work = append(work, operands[1:]...)
		case flat.Call:
			for _, callee := range c.Callees.Of(id) {
				work = append(work, c.Program.Funcs[callee].Body)
			}
		}
	}
}

// MayAssign lists the variables that unknown code may assign. One with effects
// may be a macro that assigns any variable it mentions.
func (f *Facts) MayAssign(id flat.ExprID) (variables []flat.VarID) {
	if f.Program.Exprs[id].Op != flat.Opaque {
		return nil
	}
	for _, operand := range f.Program.Operands(id) {
		if e := &f.Program.Exprs[operand]; e.Op == flat.Ref && (e.Flags&flat.Assigned != 0 || f.Is(id, Effectful)) {
			variables = append(variables, e.Arg)
		}
	}
	return variables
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

func (f *Facts) findUnknownCallers() {
	var givenTo digraph.Entries[flat.ExprID]
	for _, id := range f.UnknownCode {
		relay, holder := false, false
		for _, operand := range f.Program.Operands(id) {
			for object := range f.Values(operand).All() {
				relay, holder = relay || object == Foreign, holder || !IsAtom(object)
				if f.Objects[object].Kinds == ir.Procedure {
					givenTo.Add(object, id)
				}
			}
		}
		if relay {
			f.Relays = append(f.Relays, id)
		}
		if holder {
			f.Traits[id] |= Holder
			f.Holders = append(f.Holders, id)
		}
	}
	f.GivenTo = givenTo.Index(len(f.Objects))
}
