package invariant

import (
	"slices"

	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// Flow checks that the result of package flow solves the plainest of its constraints.
func Flow(facts *flow.Facts) []string {
	var r report
	p := facts.Program
	// Past the budget, a set may have Top in place of any members.
	includes := func(id flat.ExprID, to, from *inclusion.Set) {
		for object := range from.All() {
			r.require(to.Has(object) || to.Has(inclusion.Top), "object %d does not flow through e%d", object, id)
		}
	}
	for id := range flat.ExprID(len(p.Exprs)) {
		switch e, operands := &p.Exprs[id], p.Operands(id); e.Op {
		case flat.Ref:
			includes(id, facts.Values(id), facts.VariableValues(e.Arg))
		case flat.Lambda:
			r.require(facts.Values(id).Has(facts.ClosureObject(e.Arg)), "e%d is not its own closure", id)
		case flat.If:
			for _, arm := range operands[1:] {
				includes(id, facts.Values(id), facts.Values(arm))
			}
		case flat.Opaque:
			r.require(facts.Is(id, flow.Unknown) || e.Flags&flat.Inert != 0, "e%d is not marked as unknown", id)
		}
		for _, callee := range facts.Callees.Of(id) {
			r.require(slices.Contains(facts.Callers.Of(callee), id), "e%d is no caller of its callee", id)
			includes(id, facts.Values(id), facts.Values(p.Funcs[callee].Body))
		}
	}
	return r.faults
}

// Effects checks that the result of package effects only narrows that of package flow.
func Effects(found *effects.Facts, facts *flow.Facts) []string {
	var r report
	p := facts.Program
	for id := range flat.ExprID(len(p.Exprs)) {
		for _, operand := range p.Operands(id) {
			r.require(!found.Dead(id) || found.Dead(operand), "e%d cannot run, but its operand can", id)
		}
		for _, callee := range found.Callees(id) {
			r.require(slices.Contains(facts.Callees.Of(id), callee), "e%d has gained a callee", id)
		}
		for _, source := range found.Reads[id].Sources {
			for _, write := range source.Writes {
				read, store := &p.Exprs[id], &p.Exprs[write]
				sameVariable := read.Op == flat.Ref && store.Op == flat.Set && read.Arg == store.Arg
				sameObject := read.Op == flat.Get && store.Op == flat.Put && facts.Values(p.Operands(write)[0]).Has(source.Object)
				r.require(sameVariable || sameObject, "e%d sees e%d, which writes elsewhere", id, write)
			}
		}
	}
	return r.faults
}
