package inspect

import (
	"fmt"
	"strings"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

// This file prints the specialised program, and names its parts for the later phases.

var opNames = strings.Fields(`const ref lambda call if seq either non-pair define set make get put prim global
	receive continuation call/cc caught try raise exit opaque`)

const exprFlags = "spread deep cyclic part effectful subject passed doubtful same negates keyed inert assigned"

func (p *printer) flat() error {
	program := p.Facts.Program
	for function := range flat.FuncID(len(program.Funcs)) {
		f, header := &program.Funcs[function], p.function(function)
		for v := f.Params; v < f.Params+f.Arity; v++ {
			header += " " + p.variable(v)
		}
		if f.Rest != flat.None {
			header += " . " + p.variable(f.Rest)
		}
		if f.Message != flat.NoConstant {
			header += ", for the message " + p.constant(f.Message)
		}
		p.line("%s", header)
		for id := f.First; id <= f.Body; id++ {
			if unit := program.Exprs[id].Unit; unit != ir.NoUnit {
				p.line("  %-30s ; %s", fmt.Sprintf("e%d = %s", id, p.operation(id)), p.unit(unit))
			} else {
				p.line("  e%d = %s", id, p.operation(id))
			}
		}
	}
	return nil
}

func (p *printer) operation(id flat.ExprID) string {
	program := p.Facts.Program
	e, words := &program.Exprs[id], opNames[program.Exprs[id].Op]
	switch e.Op {
	case flat.Const:
		if words += " "; e.Arg != flat.NoConstant {
			words += p.constant(e.Arg)
		} else {
			words += e.Type.String()
		}
	case flat.Ref, flat.Define, flat.Set:
		words += " " + p.variable(e.Arg)
	case flat.Lambda:
		words += " " + p.closure(e.Arg)
	case flat.Get, flat.Put:
		words += " " + p.selector(flat.Selector(e.Arg))
	case flat.Make, flat.Prim:
		words += " " + e.Type.String()
	case flat.Global:
		words += " " + program.Globals[e.Arg]
	case flat.Opaque:
		words += ir.Hints(e.Arg).String()
	}
	for i, operand := range program.Operands(id) {
		if words += " "; e.Op == flat.Make {
			words += p.selector(program.MadeFields(id)[i]) + "="
		}
		words += fmt.Sprintf("e%d", operand)
	}
	return words + flags(e.Flags, exprFlags)
}

// expression has the text that an expression is the value of or, after "in", was made from.
func (p *printer) expression(id flat.ExprID) string {
	switch e := &p.Facts.Program.Exprs[id]; {
	case e.Unit != ir.NoUnit:
		return fmt.Sprintf("e%d %s", id, p.unit(e.Unit))
	case e.Site != ir.NoUnit:
		return fmt.Sprintf("e%d in %s", id, p.unit(e.Site))
	}
	return fmt.Sprintf("e%d", id)
}

// variable has the number after the name, since each copy of a procedure has its own.
func (p *printer) variable(v flat.VarID) string {
	if unit := p.Facts.Program.Vars[v].Unit; unit != ir.NoUnit && p.Units[unit].Kind == ir.Name {
		return fmt.Sprintf("%s.%d", p.Excerpt(unit), v)
	}
	return fmt.Sprintf("v.%d", v)
}

func (p *printer) closure(id flat.ClosureID) string {
	if closure := p.Facts.Program.Closures[id]; closure.Count > 0 {
		return p.function(closure.First)
	}
	return "with no clause"
}

func (p *printer) function(function flat.FuncID) string {
	if function == flat.TopLevel {
		return "top-level"
	}
	f := &p.Facts.Program.Funcs[function]
	site := p.Facts.Program.Exprs[f.Body].Site
	switch closure := p.Facts.Program.Closures[f.Closure]; {
	case f.Library && site != ir.NoUnit:
		return fmt.Sprintf("model:%s/%d", strings.Trim(strings.Fields(p.Excerpt(site) + " ?")[0], "()"), function)
	case f.Library:
		return fmt.Sprintf("model/%d", function)
	case closure.Name != ir.NoUnit && p.Units[closure.Name].Kind == ir.Name:
		return fmt.Sprintf("%s/%d", p.Excerpt(closure.Name), function)
	}
	return fmt.Sprintf("lambda/%d", function)
}

func (p *printer) constant(c flat.Constant) string {
	if c < flat.FirstSymbol {
		return [...]string{flat.False: "#f", flat.True: "#t"}[c]
	}
	return "'" + p.Facts.Program.Symbols[c-flat.FirstSymbol]
}

func (p *printer) selector(s flat.Selector) string {
	switch {
	case s == flat.Size:
		return "size"
	case s == flat.Filled:
		return "[?]"
	case s == flat.Input || s == flat.Output:
		return [...]string{"input", "output"}[s-flat.Input]
	case s >= flat.FirstField:
		return p.Facts.Program.Fields[s-flat.FirstField].Name
	case s >= flat.FirstCaptured:
		return fmt.Sprintf("free-%d", s-flat.FirstCaptured)
	}
	name, _ := p.SelectorName(s)
	return name
}
