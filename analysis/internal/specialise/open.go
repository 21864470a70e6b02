package specialise

import (
	"slices"

	"schemeslice/analysis/internal/ir"
)

// openVariables lists the variables that code outside the file may use: the
// exports, the procedures that nothing in sight calls and, in a file that is
// neither a module nor a main program, every top-level name.
func openVariables(program *ir.Program, p *planner) []*ir.Var {
	if !program.HasModule && !isMainProgram(program) {
		return program.TopLevel
	}
	called := map[int32]bool{}
	for _, procedure := range p.layout.procedures {
		if procedure.outsideUses > 0 {
			called[procedure.component] = true
		}
	}
	open := slices.Clone(program.Exports)
	for _, v := range program.TopLevel {
		if known := p.layout.held(v); known != nil && !called[known.component] && !belongsToRecord(known.lambda) {
			open = append(open, v)
		}
	}
	return open
}

// belongsToRecord reports whether a record definition made the procedure. A
// program often leaves some of those unused, which does not make it a library.
func belongsToRecord(lambda *ir.Node) bool {
	if len(lambda.Kids) != 1 {
		return false
	}
	body := lambda.Kids[0].Kids[0]
	return body.Unit == ir.NoUnit && body.Op.HasLists() && len(body.Fields) > 0
}

// isMainProgram reports whether the file ends by using its own definitions.
func isMainProgram(program *ir.Program) bool {
	if len(program.Forms) == 0 {
		return false
	}
	last := program.Forms[len(program.Forms)-1]
	if last.Op == ir.Define || program.Labelled(last.Unit).Kind == ir.Definition {
		return false
	}
	defined := make([]bool, program.Variables)
	for _, v := range program.TopLevel {
		defined[v.ID] = true
	}
	used := false
	for _, form := range slices.Backward(program.Forms) {
		if form.Op == ir.Define || used {
			break
		}
		if form.Op != ir.Set {
			walk(form, func(n *ir.Node) { used = used || n.Op == ir.Ref && defined[n.Var.ID] })
		}
	}
	return used
}
