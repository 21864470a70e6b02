package export

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
)

// keepIdentities keeps in an export the whole text of each inner procedure that may
// be compared, and lists the variables around it that it reads. Cut down to
// (lambda () #f) it would have none, and a compiler would make one closure for all
// its evaluations.
func (p exporter) keepIdentities(kept outline.UnitSet) (free []flat.VarID) {
	program := p.Facts.Program
	work := p.Facts.Compared(func(id flat.ExprID) bool { return kept[program.Exprs[id].Site] })
	work = slices.DeleteFunc(work, func(id flat.ClosureID) bool { return program.Closures[id].Parent == flat.TopLevel })
	seen := map[ir.UnitID]bool{ir.NoUnit: true}
	for ; len(work) > 0; work = work[1:] {
		closure := program.Closures[work[0]]
		if seen[closure.Unit] || !kept[closure.Unit] {
			continue
		}
		seen[closure.Unit] = true
		text := p.Units[closure.Unit].Span
		for inside := []ir.UnitID{closure.Unit}; len(inside) > 0; inside = inside[1:] {
			kept[inside[0]], inside = true, append(inside, p.Children.Of(int32(inside[0]))...)
			for _, id := range p.Copies.Exprs.Of(int32(inside[0])) {
				switch e := &program.Exprs[id]; {
				case e.Op == flat.Lambda:
					work = append(work, e.Arg)
				case e.Op == flat.Ref && program.Vars[e.Arg].Func != flat.TopLevel:
					if bound := p.Units[program.Vars[e.Arg].Unit]; bound.Start < text.Start || bound.End > text.End {
						free, work = append(free, e.Arg), append(work, p.closuresBehind(e.Arg)...)
					}
				}
			}
		}
	}
	return free
}

// closuresBehind lists the closures whose text keeps a variable from being a constant:
// those that it holds and, if it is assigned, the one that binds it.
func (p exporter) closuresBehind(v flat.VarID) (closures []flat.ClosureID) {
	program := p.Facts.Program
	for object := range p.Facts.VariableValues(v).All() {
		if closure := p.Facts.Objects[object].Closure; closure != flat.None && program.Closures[closure].Parent != flat.TopLevel {
			closures = append(closures, closure)
		}
	}
	if program.Vars[v].Assigned {
		closures = append(closures, program.Funcs[program.Vars[v].Func].Closure)
	}
	return closures
}
