package invariant

import "schemeslice/analysis/internal/flat"

// operandCounts gives the least and the most operands of the operations that have bounds.
var operandCounts = map[flat.Op][2]int{
	flat.Const: {0, 0}, flat.Ref: {0, 0}, flat.Lambda: {0, 0}, flat.If: {2, 3}, flat.NonPair: {1, 1}, flat.Define: {1, 1},
	flat.Set: {1, 1}, flat.Get: {1, 2}, flat.Put: {2, 3}, flat.Receive: {1, 1}, flat.CallCC: {1, 1}, flat.Try: {2, 2},
}

// Flat checks the result of package specialise, for a program with that many units.
func Flat(p *flat.Program, units int) []string {
	var r report
	owned, held, defined := 0, make([]bool, len(p.Exprs)), make([]bool, len(p.Vars))
	for function := range flat.FuncID(len(p.Funcs)) {
		f := &p.Funcs[function]
		owned += f.Size()
		for id := f.First; id <= f.Body; id++ {
			e, operands := &p.Exprs[id], p.Operands(id)
			r.require(e.Func == function, "e%d is among the expressions of another function", id)
			r.require(int(e.Unit) < units && int(e.Site) < units, "e%d has a bad unit", id)
			if bounds, isBound := operandCounts[e.Op]; isBound {
				r.require(bounds[0] <= len(operands) && len(operands) <= bounds[1], "e%d has %d operands", id, len(operands))
			}
			for _, operand := range operands {
				r.require(f.First <= operand && operand < id && !held[operand], "e%d is no operand of e%d alone", operand, id)
				held[operand] = true
			}
			switch e.Op {
			case flat.Define:
				r.require(p.Vars[e.Arg].Func == function && !defined[e.Arg], "e%d defines a variable again, or another function's", id)
				defined[e.Arg] = true
			case flat.Set:
				r.require(p.Vars[e.Arg].Assigned && !p.Vars[e.Arg].Fixed, "e%d assigns a variable that is not marked so", id)
			case flat.Get, flat.Put:
				r.require(flat.Selector(e.Arg) < p.Selectors(), "e%d has a bad selector", id)
			}
		}
	}
	r.require(owned == len(p.Exprs), "%d expressions belong to no function", len(p.Exprs)-owned)
	for id, closure := range p.Closures {
		for _, f := range p.Funcs[closure.First : closure.First+closure.Count] {
			r.require(int(f.Closure) == id, "closure %d has another's function", id)
		}
	}
	return r.faults
}
