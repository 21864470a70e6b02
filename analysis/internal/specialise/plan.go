package specialise

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/ir"
)

const (
	// maxCopySize bounds the nodes that one call may copy, callees included. It
	// admits the usual higher-order helpers and constructors of closures.
	maxCopySize = 400
	// smallSize is the size up to which any procedure is copied when the program
	// changes data, so that accessors and constructors do not mix their objects.
	smallSize = 16
	// helperSize is the size up to which a procedure is copied if it builds objects in such
	// a program, if it assigns a global, or if it is given a constant or a key: so that its
	// objects, its writes and its constants are told apart by call.
	helperSize = 100
	// baseCopyBudget, plus the program's own size, bounds all copies together.
	baseCopyBudget = 4_000
	// modelSize is about what a call of a library procedure adds.
	modelSize = 12
)

// A plan says how a procedure is to be copied.
type plan struct {
	number int32
	// component numbers its set of mutually recursive procedures.
	component int32
	// parent numbers the procedure that defines it.
	parent int32
	size   int32
	// sensitive reports that what it does to closures, cells or continuations
	// depends on its caller, which summaries alone would not tell apart.
	sensitive bool
	// builds, assigns and takesConstants are the reasons to copy a helper.
	builds, assigns, takesConstants bool
	// uses counts the references to it, and outsideUses those from other components.
	uses, outsideUses int32
	// usedElsewhere reports a use outside the procedure that defines it.
	usedElsewhere bool
	copied        bool
}

type use struct {
	from, to int32
	// call marks an operator, and definition a procedure inside another.
	call, definition bool
}

// A planner decides which procedures are copied for each call: the paper's
// firstification, by call site and under a budget.
type planner struct {
	program  *ir.Program
	layout   *layout
	builtins builtins
	uses     []use
	needs    []ir.Need
	mutates  bool
	// sent holds the symbols that are operands of the program's own calls.
	sent map[string]bool
	// clock counts the mentions of variables so far.
	clock int32
}

func newPlanner(program *ir.Program) *planner {
	l := newLayout(program.Forms, program.Variables)
	p := &planner{program: program, layout: l, builtins: builtins{}, sent: map[string]bool{}}
	// About two units in five mention a variable.
	p.needs = make([]ir.Need, 0, 2*len(program.Units)/5+len(program.Needs))
	var lastRun int32
	for _, form := range program.Forms {
		// Both walks are done while the form is in the processor's cache.
		l.visit(form, level{}, ir.NoUnit)
		p.visit(form, &l.procedures[0], ir.NoUnit)
		p.follow(form, &lastRun)
	}
	l.close(nil, level{})
	return p
}

func (p *planner) need(from, to ir.UnitID) {
	if from != ir.NoUnit && to != ir.NoUnit && from != to {
		p.needs = digraph.Append(p.needs, ir.Need{From: from, To: to})
	}
}

// mention records that code which stays needs its variable to be bound.
func (p *planner) mention(n *ir.Node, in *procedure, owner ir.UnitID, call bool) {
	p.need(owner, n.Var.Unit)
	if p.clock++; p.layout.places[n.Var.ID].firstUse == 0 {
		p.layout.places[n.Var.ID].firstUse = p.clock
	}
	if known := p.layout.known(n); known != nil {
		p.uses = digraph.Append(p.uses, use{from: in.number, to: known.number, call: call})
		if n.Var.Unit == ir.NoUnit {
			p.need(owner, known.site)
		}
	}
}

func (p *planner) visit(n *ir.Node, in *procedure, owner ir.UnitID) {
	owner = ownerOf(n, owner)
	in.size++
	switch n.Op {
	case ir.Ref, ir.Set:
		p.mention(n, in, owner, false)
		in.assigns = in.assigns || n.Op == ir.Set
		// A needed write keeps every call of its copy, though only one shares the variable.
		in.sensitive = in.sensitive || n.Op == ir.Set && p.layout.places[n.Var.ID].depth > 0
	case ir.Define:
		if p.program.Labelled(n.Unit).Kind == ir.Definition {
			p.need(n.Unit, n.Var.Unit)
		}
		if known := p.layout.held(n.Var); known != nil {
			p.need(n.Var.Unit, known.site)
			known.parent = in.number
			p.uses = digraph.Append(p.uses, use{from: in.number, to: known.number, definition: true})
			p.visitKids(known.lambda, known, known.site)
			return
		}
	case ir.Seq:
		var lastRun int32
		for _, kid := range n.Kids {
			p.visit(kid, in, owner)
			p.follow(kid, &lastRun)
		}
		return
	case ir.If:
		in.takesConstants = in.takesConstants || searchIn(n, p.layout, p.builtins) != nil
	case ir.Lambda:
		in.sensitive = true
	case ir.Put:
		in.sensitive, p.mutates = true, true
	case ir.Builtin:
		if isCommand(n.Text) {
			in.sensitive, p.mutates = true, true
		}
		in.builds = in.builds || isConstructor(n.Text)
	case ir.Make:
		in.builds = true
	case ir.Call:
		p.visitCall(n, in, owner)
		return
	}
	p.visitKids(n, in, owner)
}

// follow notes a form of a body that has just been visited. A variable is early if
// code may run between its first mention and its definition; lastRun is the clock
// after the last form that ran any.
func (p *planner) follow(form *ir.Node, lastRun *int32) {
	if form.Op != ir.Define || form.Kids[0].Op != ir.Lambda && form.Kids[0].Op != ir.Const {
		*lastRun = p.clock
	}
	if form.Op == ir.Define {
		place := &p.layout.places[form.Var.ID]
		place.early = place.firstUse != 0 && place.firstUse <= *lastRun
	}
}

func (p *planner) visitKids(n *ir.Node, in *procedure, owner ir.UnitID) {
	for _, kid := range n.Kids {
		p.visit(kid, in, owner)
	}
}

func (p *planner) visitCall(n *ir.Node, in *procedure, owner ir.UnitID) {
	operator, operands := n.Kids[0], n.Kids[1:]
	callsOperand := false
	switch {
	case p.layout.known(operator) != nil:
		p.mention(operator, in, ownerOf(operator, owner), true)
	case operator.Op == ir.Builtin:
		p.visit(operator, in, owner)
		m := p.builtins.named(operator.Text).calledModel()
		if m != nil {
			in.size += modelSize
		}
		callsOperand = operator.Text == "apply" || m != nil && m.callsFirst
		if operator.Text == "%values->list" || m != nil && m.needsEveryCall || callsOperand && len(operands) > 0 && p.local(operands[0]) {
			in.sensitive = true
		}
	case operator.Op == ir.Lambda:
		p.visitKids(operator, in, ownerOf(operator, owner))
	default:
		in.sensitive = in.sensitive || operator.Op != ir.Ref || p.local(operator)
		p.visit(operator, in, owner)
	}
	for i, operand := range operands {
		if operator.Op != ir.Builtin && operand.Op == ir.Const && (isSymbol(operand) || operand.Type == ir.Boolean) {
			if p.sent[operand.Text] = true; p.layout.known(operator) != nil {
				p.layout.known(operator).takesConstants = true
			}
		}
		// A procedure checks its keywords whatever is asked of its result.
		if operand.Op == ir.Const && operand.Type == ir.Other {
			p.need(owner, operand.Unit)
		}
		// A lambda that is handed to the likes of map does not outlive the call.
		if i == 0 && operand.Op == ir.Lambda && callsOperand {
			p.visitKids(operand, in, ownerOf(operand, owner))
		} else {
			p.visit(operand, in, owner)
		}
	}
}

// local reports whether a node reads a parameter or local variable.
func (p *planner) local(n *ir.Node) bool {
	return n.Op == ir.Ref && p.layout.places[n.Var.ID].depth > 0 && p.layout.known(n) == nil
}

// decide marks the procedures to copy. It gives about how many nodes there will
// be, and reports whether the budget held any copy back.
func (p *planner) decide() (nodes int, limited bool) {
	procedures := p.layout.procedures
	edges := make(digraph.Entries[int32], 0, len(p.uses))
	for _, u := range p.uses {
		edges.Add(u.from, u.to)
	}
	graph := edges.Index(len(procedures))
	component, count := digraph.Components(&graph)
	for i := range procedures {
		procedures[i].component = component[i]
		nodes += int(procedures[i].size)
	}
	leaving := make(digraph.Entries[use], 0, len(p.uses))
	for _, u := range p.uses {
		to, leaves := &procedures[u.to], component[u.from] != component[u.to]
		if leaves {
			leaving.Add(component[u.from], u)
		}
		if u.definition {
			continue
		}
		to.uses++
		if leaves {
			to.outsideUses++
			to.usedElsewhere = to.usedElsewhere || u.from != to.parent
		}
	}
	members, uses := digraph.Members(component, count), leaving.Index(count)
	// Helpers gain least from their copies, so they are the first to do without.
	for helperLimit := helperSize; helperLimit > smallSize; helperLimit /= 2 {
		if added := p.mark(&members, &uses, maxCopySize, helperLimit); added <= baseCopyBudget {
			return nodes + added, false
		}
	}
	for limit := maxCopySize; ; limit /= 2 {
		if added := p.mark(&members, &uses, limit, 0); added <= baseCopyBudget+nodes {
			return nodes + added, limit < maxCopySize
		}
	}
}

// mark copies the components that are worth it and no larger than limit, callees
// first, and gives the number of nodes that this adds.
func (p *planner) mark(members *digraph.Index[int32], uses *digraph.Index[use], limit, helperLimit int) (added int) {
	procedures := p.layout.procedures
	sizes := make([]int, members.Keys())
	sensitive, builds := make([]bool, members.Keys()), make([]bool, members.Keys())
	for c := range int32(members.Keys()) {
		callers, shared := 0, false
		isHelper := false
		for _, number := range members.Of(c) {
			member := &procedures[number]
			sizes[c] += int(member.size)
			sensitive[c] = sensitive[c] || member.sensitive
			builds[c] = builds[c] || member.builds
			isHelper = isHelper || member.assigns || member.takesConstants
			callers += int(member.outsideUses)
			shared = shared || member.usedElsewhere
		}
		for _, u := range uses.Of(c) {
			callee, copied := procedures[u.to].component, procedures[u.to].copied
			if u.call && copied {
				added += sizes[callee]
			}
			if u.call && copied || u.definition && !copied {
				sizes[c] += sizes[callee]
				sensitive[c], builds[c] = sensitive[c] || sensitive[callee], builds[c] || builds[callee]
			}
		}
		worthwhile := sensitive[c] || p.mutates && sizes[c] <= smallSize || (isHelper || p.mutates && builds[c]) && sizes[c] <= helperLimit
		for _, number := range members.Of(c) {
			procedures[number].copied = worthwhile && sizes[c] <= limit && (shared || callers > 1)
		}
	}
	return added
}
