package flow

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// A discarder finds the expressions whose values may go unused. Nobody computes a
// value to throw it away, so unknown code in such a place is there for an effect.
type discarder struct {
	*Facts
	work []flat.ExprID
	// reads counts each variable's reads that are not known to be discarded.
	reads []int32
	// sources lists what each variable is defined as or assigned.
	sources digraph.Index[flat.ExprID]
	// idle marks the models whose results go unused.
	idle []bool
}

func (f *Facts) findDiscarded() {
	p := f.Program
	d := discarder{Facts: f, work: slices.Clone(p.Forms), reads: make([]int32, len(p.Vars)), idle: make([]bool, len(p.Funcs))}
	var sources digraph.Entries[flat.ExprID]
	for id := range flat.ExprID(len(p.Exprs)) {
		f.Traits[id] &^= Discarded
		switch e := &p.Exprs[id]; e.Op {
		case flat.Ref:
			d.reads[e.Arg]++
		case flat.Define, flat.Set:
			sources.Add(e.Arg, p.Operands(id)[0])
		}
	}
	// That outside code may read a variable says little about why it was defined.
	for _, id := range p.Open {
		if e := &p.Exprs[id]; e.Op == flat.Ref {
			d.reads[e.Arg]--
		}
	}
	d.sources = sources.Index(len(p.Vars))
	for id := range flat.ExprID(len(p.Exprs)) {
		d.seed(id)
	}
	for _, function := range p.Funcs {
		if function.Command && !function.Library {
			d.work = append(d.work, function.Body)
		}
	}
	for len(d.work) > 0 {
		id := d.work[len(d.work)-1]
		if d.work = d.work[:len(d.work)-1]; !f.Is(id, Discarded) {
			f.Traits[id] |= Discarded
			d.spread(id)
		}
	}
}

func (d *discarder) seed(id flat.ExprID) {
	if d.Is(id, Statement) {
		d.work = append(d.work, id)
	}
	switch e, operands := &d.Program.Exprs[id], d.Program.Operands(id); {
	case e.Op == flat.If && len(operands) == 2:
		d.work = append(d.work, operands[1])
	case e.Op == flat.Prim && e.Type == ir.Other && ir.Types(e.Arg) == ir.Anything:
		// This is void.
		d.work = append(d.work, operands...)
	case e.Op != flat.Define || d.reads[e.Arg] > 0:
	case e.Func == flat.TopLevel:
		// It may be there for a person to look at.
		d.Traits[operands[0]] |= unread
	default:
		d.work = append(d.work, operands[0])
	}
}

// spread discards all that may give an expression its value.
func (d *discarder) spread(id flat.ExprID) {
	switch e, operands := &d.Program.Exprs[id], d.Program.Operands(id); e.Op {
	case flat.Seq, flat.Either, flat.Try, flat.CallCC:
		d.work = append(d.work, operands...)
	case flat.If:
		d.work = append(d.work, operands[1:]...)
	case flat.Ref:
		d.read(e.Arg)
	case flat.Call:
		for _, callee := range d.Callees.Of(id) {
			d.result(callee)
		}
		if d.Is(id, Unknown) {
			d.passed(operands[1:], 0)
		}
	case flat.Opaque:
		d.passed(operands, flat.Passed)
	}
}

func (d *discarder) read(v flat.VarID) {
	home := d.Program.Vars[v].Func
	f := &d.Program.Funcs[home]
	if d.reads[v]--; d.reads[v] == 0 && home != flat.TopLevel || f.Library {
		d.work = append(d.work, d.sources.Of(v)...)
	}
	if position := v - f.Params; f.Library && position < f.Arity {
		for _, call := range d.Callers.Of(home) {
			if _, fixed, _ := d.Program.Arguments(call); int(position) < len(fixed) && d.Is(call, Discarded) {
				d.work = append(d.work, fixed[position])
			}
		}
	}
}

// result discards what a function returns. If that is a model such as map, which
// only builds its result, then so are the results of the procedures that it calls.
func (d *discarder) result(function flat.FuncID) {
	f := &d.Program.Funcs[function]
	if d.work = append(d.work, f.Body); !f.Library || f.Command || d.idle[function] {
		return
	}
	d.idle[function] = true
	for id := f.First; id < f.Body; id++ {
		// What call-with-values receives is for its consumer.
		if d.Program.Exprs[id].Op == flat.Call && d.Program.Exprs[id+1].Op != flat.Receive {
			d.work = append(d.work, id)
		}
	}
}

// passed discards the results of the procedures among the operands with some flags.
func (d *discarder) passed(operands []flat.ExprID, flags flat.Flags) {
	for _, operand := range operands {
		if d.Program.Exprs[operand].Flags&flags != flags {
			continue
		}
		for object := range d.Values(operand).All() {
			for function := range d.functionsOf(object) {
				d.result(function)
			}
		}
	}
}
