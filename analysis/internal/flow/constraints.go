package flow

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// constraints turns each expression into subset constraints, and reacts to the
// objects that reach calls, writes and unknown code.
type constraints struct {
	*Facts
	atomNodes map[ir.Types]inclusion.Node
	// world holds Foreign and Outside.
	world [2]inclusion.Node
	// raised holds all that is raised anywhere.
	raised       inclusion.Node
	closureNodes []inclusion.Node
	globals      map[int32]inclusion.Object
	callees      digraph.Entries[flat.FuncID]
	throws       digraph.Entries[flat.ExprID]
	// multiple holds the objects that values makes.
	multiple map[inclusion.Object]bool
	// truncated reports that one of those reaches a place for one value.
	truncated bool
	// assigned says which variables unknown code is already taken to assign.
	assigned map[flat.VarID]bool
	// soleCalls is made when the first dispatcher is called: see findSoleCalls.
	soleCalls []flat.ExprID
}

func newConstraints(program *flat.Program) *constraints {
	c := &constraints{
		Facts: &Facts{
			Program: program, Traits: make([]Traits, len(program.Exprs)), Funcs: make([]FuncTraits, len(program.Funcs)),
			values: make([]inclusion.Node, len(program.Exprs)), allocated: make([]inclusion.Object, len(program.Exprs)),
			variables: make([]inclusion.Node, len(program.Vars)), rests: map[flat.FuncID]inclusion.Object{},
			closures: make([]inclusion.Object, len(program.Closures)), written: make([]bool, program.Selectors()),
		},
		closureNodes: make([]inclusion.Node, len(program.Closures)), atomNodes: map[ir.Types]inclusion.Node{},
		globals: map[int32]inclusion.Object{}, assigned: map[flat.VarID]bool{}, multiple: map[inclusion.Object]bool{},
	}
	c.solver = inclusion.NewSolver(c, budget, len(program.Exprs))
	c.makeWorld()
	for v := range c.variables {
		c.variables[v] = c.solver.NewNode()
	}
	c.prescan()
	for id := range flat.ExprID(len(program.Exprs)) {
		c.values[id] = c.value(id)
	}
	for id := range flat.FuncID(len(program.Funcs)) {
		c.makeRest(id)
	}
	// Calls come last, since they need the nodes of bodies that follow them.
	for id := range flat.ExprID(len(program.Exprs)) {
		if program.Exprs[id].Op == flat.Call {
			c.watchCall(id)
		}
	}
	for _, open := range program.Open {
		c.expose(c.values[open], Exported)
	}
	return c
}

// prescan finds the written selectors and the statements, and gives each large constant one object.
func (c *constraints) prescan() {
	for id := flat.ExprID(len(c.Program.Exprs)) - 1; id >= 0; id-- {
		e := &c.Program.Exprs[id]
		if e.Op == flat.Put {
			for selector := range flat.Selector(e.Arg).Written() {
				c.written[selector] = true
			}
		}
		if operands := c.Program.Operands(id); e.Op == flat.Seq && len(operands) > 0 {
			for _, statement := range operands[:len(operands)-1] {
				c.Traits[statement] |= Statement
			}
		}
		if e.Op != flat.Make {
			continue
		}
		if _, copied := c.Program.Originals[id]; copied {
			continue
		}
		if e.Flags&flat.Part != 0 && c.allocated[id] == 0 {
			c.allocated[id] = c.newObject(ir.Tree, id)
		}
		for _, part := range c.Program.Operands(id) {
			if c.Program.Exprs[part].Op == flat.Make {
				c.allocated[part] = c.allocated[id]
			}
		}
	}
}

func (c *constraints) holding(object inclusion.Object) inclusion.Node {
	node := c.solver.NewNode()
	c.solver.Add(node, object)
	return node
}

func (c *constraints) allocate(id flat.ExprID, kinds ir.Types) inclusion.Node {
	c.allocated[id] = c.newObject(kinds, id)
	return c.holding(c.allocated[id])
}

func (c *constraints) join(operands []flat.ExprID) inclusion.Node {
	node := c.solver.NewNode()
	for _, operand := range operands {
		c.solver.Flow(c.values[operand], node)
	}
	return node
}

// value makes an expression's constraints, and gives the node of its value.
func (c *constraints) value(id flat.ExprID) inclusion.Node {
	if original, copied := c.Program.Originals[id]; copied {
		if c.allocated[id] = c.allocated[original]; c.allocated[id] != 0 {
			c.Objects[c.allocated[id]].Shared = true
		}
		return c.values[original]
	}
	e, operands := &c.Program.Exprs[id], c.Program.Operands(id)
	switch e.Op {
	case flat.Const, flat.Prim:
		return c.fresh(id)
	case flat.Ref:
		return c.variables[e.Arg]
	case flat.Lambda:
		return c.closure(id)
	case flat.Call:
		return c.solver.NewNode()
	case flat.If:
		node := c.join(operands[1:])
		if len(operands) == 2 {
			c.solver.Flow(c.atoms(ir.Other), node)
		}
		return node
	case flat.Either, flat.Try:
		return c.join(operands)
	case flat.Seq, flat.CallCC:
		if len(operands) > 0 {
			return c.values[operands[len(operands)-1]]
		}
	case flat.NonPair:
		c.solver.Watch(c.values[operands[0]], id)
		return c.solver.NewNode()
	case flat.Define, flat.Set:
		c.solver.Flow(c.values[operands[0]], c.variables[e.Arg])
	case flat.Make:
		return c.make(id)
	case flat.Get:
		return c.load(c.values[operands[0]], flat.Selector(e.Arg))
	case flat.Put:
		c.solver.Watch(c.values[operands[0]], id)
	case flat.Global:
		return c.global(id)
	case flat.Receive:
		// Arrive adds the list of one value, if the operand can be one.
		c.allocated[id] = c.newObject(ir.Pair, id)
		c.solver.Flow(c.atoms(ir.Null), c.Objects[c.allocated[id]].field(flat.Cdr))
		c.solver.Watch(c.values[operands[0]], id)
		return c.load(c.values[operands[0]], flat.Values)
	case flat.Continuation:
		return c.allocate(id, ir.Procedure)
	case flat.Caught:
		return c.raised
	case flat.Raise:
		c.solver.Flow(c.values[operands[0]], c.raised)
		return c.atoms(0)
	case flat.Exit:
		return c.atoms(0)
	case flat.Opaque:
		c.callUnknown(id, operands)
		return c.world[Foreign]
	}
	return c.atoms(ir.Other)
}

// fresh is the value of a literal or a primitive.
func (c *constraints) fresh(id flat.ExprID) inclusion.Node {
	e := &c.Program.Exprs[id]
	made := e.Type &^ ir.Atoms
	// Only the program's own writes can change a literal string.
	if made == 0 || e.Op == flat.Const && made&ir.Tree == 0 && !c.written[flat.Chars] {
		return c.atoms(e.Type)
	}
	if made&^(ir.String|ir.Bytevector) != 0 {
		made = ir.Tree
	}
	node := c.allocate(id, made)
	if made == ir.Tree {
		c.solver.Flow(c.atoms(ir.Atoms), node)
	}
	c.solver.Flow(c.atoms(e.Type&ir.Atoms), node)
	return node
}

func (c *constraints) closure(id flat.ExprID) inclusion.Node {
	closure := c.Program.Exprs[id].Arg
	if c.closures[closure] == 0 {
		c.closures[closure] = c.newObject(ir.Procedure, id)
		c.Objects[c.closures[closure]].Closure = closure
		c.closureNodes[closure] = c.holding(c.closures[closure])
	}
	return c.closureNodes[closure]
}

func (c *constraints) global(id flat.ExprID) inclusion.Node {
	number := c.Program.Exprs[id].Arg
	if c.globals[number] == 0 {
		c.globals[number] = c.newObject(ir.Record, id)
		c.Objects[c.globals[number]].Global = true
	}
	c.allocated[id] = c.globals[number]
	return c.holding(c.allocated[id])
}

func (c *constraints) make(id flat.ExprID) inclusion.Node {
	if object := c.allocated[id]; object != 0 {
		return c.holding(object)
	}
	e := &c.Program.Exprs[id]
	node := c.allocate(id, e.Type)
	fields := c.Program.MadeFields(id)
	for i, operand := range c.Program.Operands(id) {
		if fields[i] != flat.Size {
			c.store(c.allocated[id], fields[i], c.values[operand])
		}
	}
	if len(fields) == 1 && fields[0] == flat.Values {
		c.multiple[c.allocated[id]] = true
	}
	if e.Flags&flat.Cyclic != 0 {
		c.store(c.allocated[id], flat.Cdr, node)
	}
	return node
}

func (c *constraints) load(base inclusion.Node, selector flat.Selector) inclusion.Node {
	node := c.solver.NewNode()
	for s := range selector.Read() {
		c.solver.Load(base, int32(s), node)
	}
	return node
}

func (c *constraints) store(object inclusion.Object, selector flat.Selector, value inclusion.Node) {
	if IsWorld(object) {
		c.expose(value, Buried)
		return
	}
	for s := range selector.Written() {
		if field := c.makeField(object, s); field != inclusion.NoNode {
			c.solver.Flow(value, field)
		}
	}
}

// Arrive implements inclusion.Client. A watcher is an expression, or the negative
// of a way to escape.
func (c *constraints) Arrive(watcher int32, object inclusion.Object) {
	if watcher < 0 {
		c.escape(object, Escape(-watcher))
		return
	}
	switch e := &c.Program.Exprs[watcher]; e.Op {
	case flat.Call:
		c.call(watcher, object)
	case flat.Put:
		c.store(object, flat.Selector(e.Arg), c.values[c.Program.Operands(watcher)[1]])
	case flat.NonPair:
		if c.Objects[object].Kinds != ir.Pair {
			c.solver.Add(c.values[watcher], object)
		}
	case flat.Receive:
		if !c.multiple[object] {
			c.solver.Add(c.values[watcher], c.allocated[watcher])
			c.solver.Add(c.Objects[c.allocated[watcher]].field(flat.Car), object)
		}
	}
}
