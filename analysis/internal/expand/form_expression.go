package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// expression expands f where a value is wanted.
func (x *expander) expression(f *form) *ir.Node {
	if !x.spend(allocationCost) {
		return x.unspecified()
	}
	outer, unit := x.owner, x.unit(f, ir.Expression)
	if unit != ir.NoUnit {
		x.owner = unit
	}
	var n *ir.Node
	switch {
	case f.IsSymbol():
		n = x.reference(f)
	case f.Kind == syntax.Broken || f.Kind == syntax.Shared:
		n = x.opaque(f, unreadable)
	case f.Kind != syntax.List || f.IsTuple(0):
		f.PinContents()
		n = x.datum(f, false)
	default:
		n = x.combination(f)
	}
	x.owner = outer
	return x.label(n, unit)
}

func (x *expander) expressions(forms []*form) []*ir.Node {
	nodes := x.nodeLists.Take(len(forms))
	for i, f := range forms {
		nodes[i] = x.expression(f)
	}
	return nodes
}

func (x *expander) reference(name *form) *ir.Node {
	b := x.resolve(name)
	switch {
	case x.isDeclaredProcedure(b):
		return x.declaredValue(b)
	case b.meaning == variableName && b.rival == nil:
		return x.orOtherSpellings(x.read(b, x.delayed == 0), b)
	case b.meaning == evalName:
		return x.eval(name, b)
	case b.meaning == macroName || b.meaning == variableName:
		return x.opaque(name, notExpanded)
	case b.meaning == keywordName && b.keyword.constant != 0:
		return x.constant(b.keyword.constant, b.keyword.text)
	case b.meaning == builtinName || b.meaning == keywordName && x.config.Known(b.builtin):
		return x.orOtherSpellings(x.libraryName(b), b)
	}
	if b.free && x.config.Constant != nil {
		if kinds, ok := x.config.Constant(b.builtin); ok {
			return x.constant(kinds, "")
		}
	}
	return x.opaque(name, unknown)
}

// combination expands a list: a special form, a macro use or a call.
func (x *expander) combination(f *form) *ir.Node {
	b, levels := x.resolveHead(f), levelsPerForm
	if b != nil && b.meaning == keywordName && b.keyword.chains && len(f.Items) > 1 {
		levels += 2 * (len(f.Items) + len(f.Items[1].Items))
	}
	if !x.descend(levels) {
		return x.opaque(f, tooDeep)
	}
	var n *ir.Node
	switch {
	case b != nil && b.meaning == keywordName:
		n = x.specialForm(f, b.keyword)
	case b != nil && b.meaning == macroName && !b.macro.procedural:
		n = x.bounded(f, func() *ir.Node { return x.macroUse(f) })
	case b != nil && f.Tail == nil && x.isDeclaredProcedure(b):
		n = x.declaredCall(b, x.expressions(f.Items[1:]), x.config.Declared[b.id.Name].Changes)
	case b != nil && isReflectiveForm(f, b):
		n = x.opaque(f, reflects)
	case b != nil && (b.meaning == macroName || b.mayBeMacro):
		n = x.opaque(f, notExpanded)
	case b != nil && x.isUnmodelled(b):
		n = x.opaqueCall(f, unknown)
	case b != nil && b.meaning == unknownName:
		n = x.opaque(f, unknown)
	case f.Tail != nil:
		x.fault(f, "malformed call: it has a dot among its operands")
		n = x.opaque(f, malformed)
	case x.module.has(keywordArguments) && slices.ContainsFunc(f.Items, (*form).IsKeyword):
		n = x.keywordCall(f, b)
	default:
		n = x.adopt(ir.Call, x.expressions(f.Items))
	}
	x.nesting -= levels
	return n
}

func (x *expander) specialForm(f *form, k *keyword) *ir.Node {
	if k.expand == nil {
		if k.declares {
			// A hole in place of a local import would unbind what it imports.
			f.Pin()
		}
		n := x.opaque(f, unsupported)
		n.Flags |= ir.Effectful
		return n
	}
	if k.fits(f) {
		if n := k.expand(x, f); n != nil {
			return n
		}
	}
	return x.opaque(f, x.reject(f, k))
}

// reject reports a form that does not have its keyword's shape. That is an error
// only for standard keywords: the others differ from one Scheme to the next.
func (x *expander) reject(f *form, k *keyword) cause {
	if k.shape == "" || x.module.lenient || f.Has(tree.HasIrregular) {
		return unsupported
	}
	x.fault(f, "malformed "+f.HeadName()+": expected ("+f.HeadName()+" "+k.shape+")")
	return malformed
}

// setters are SRFI 17's, by which (set! (car p) 1) is (set-car! p 1).
var setters = map[string]string{"car": "set-car!", "cdr": "set-cdr!", "vector-ref": "vector-set!", "string-ref": "string-set!"}

func (x *expander) assignment(f *form) *ir.Node {
	if target := f.Items[1]; target.IsSymbol() {
		if len(f.Items) == 2 {
			// MIT Scheme gives the old value and unassigns: a later read is an error.
			target.Pin()
			return x.reference(target)
		}
		if x.assignable(target) != nil {
			return x.assign(target, x.expression(f.Items[2]))
		}
	} else if !target.IsList(1) {
		return nil
	} else if b := x.resolveHead(target); b != nil && b.meaning == builtinName && setters[b.builtin] != "" && len(f.Items) == 3 {
		target.Pin()
		return x.libraryCall(setters[b.builtin], x.expressions(slices.Concat(target.Items[1:], f.Items[2:]))...)
	}
	n := x.opaque(f, unsupported)
	n.Flags |= ir.Effectful
	return n
}

func (x *expander) begin(f *form) *ir.Node { return x.sequence(f.Items[1:]) }

// lastOperand expands a form that only passes a value on.
func (x *expander) lastOperand(f *form) *ir.Node { return x.expression(f.Items[len(f.Items)-1]) }
