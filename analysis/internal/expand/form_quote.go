package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// maxNestedSplices is how many splices in one list get an append each, which is
// more precise than one append of them all but nests. Written code has fewer.
const maxNestedSplices = 8

var atomTypes = [...]ir.Types{
	syntax.List: ir.Null, syntax.Bytevector: ir.Bytevector, syntax.Symbol: ir.Symbol,
	syntax.Keyword: ir.Other, syntax.String: ir.String, syntax.Char: ir.Char,
	syntax.Number: ir.Number, syntax.Boolean: ir.Boolean, syntax.Special: ir.Other,
}

func (x *expander) quote(f *form) *ir.Node {
	return x.datum(f.Items[1], x.quotesInSource(f))
}

// quotesInSource reports whether the parts of what f quotes get units. They do
// not if a macro quoted them, since it may have other uses for them.
func (x *expander) quotesInSource(f *form) bool {
	if !f.Has(tree.Written) {
		f.PinContents()
	}
	f.Items[1].Pin()
	return f.Has(tree.Written)
}

// datum is the constant f. If units is set, its parts get Datum units.
func (x *expander) datum(f *form, units bool) *ir.Node {
	x.spend(allocationCost)
	switch {
	case f.Size > maxConstant || f.Has(tree.HasIrregular):
		f.PinContents()
		return x.arbitraryData()
	case f.Kind == syntax.Symbol || f.Kind == syntax.Number || f.Kind == syntax.Boolean:
		return x.constant(atomTypes[f.Kind], f.OwnText())
	case f.Kind != syntax.Vector && len(f.Items) == 0:
		return x.constant(atomTypes[f.Kind], "")
	}
	op, kids := ir.Vector, x.nodeLists.Take(len(f.Items) + 1)[:0]
	for part := range f.Parts {
		kids = append(kids, x.labelDatum(x.datum(part, units), part, units))
	}
	if f.Kind == syntax.List {
		if op = ir.List; f.Tail == nil {
			kids = append(kids, x.null())
		}
	}
	return x.adopt(op, kids)
}

func (x *expander) labelDatum(n *ir.Node, f *form, units bool) *ir.Node {
	if !units {
		return n
	}
	return x.label(n, x.unit(f, ir.Datum))
}

// A quasiquoter translates the template of one quasiquote.
type quasiquoter struct {
	*expander
	// level counts the inner quasiquotes that no unquote has cancelled.
	level int
	units bool
}

func (x *expander) quasiquote(f *form) *ir.Node {
	template := f.Items[1]
	if template.Has(tree.HasUnquote) && (template.Has(tree.HasIrregular) || unquotesSeveral(template)) {
		return x.opaque(f, unsupported)
	}
	template.Pin()
	return quasiquoter{expander: x, units: f.Has(tree.Written)}.template(template)
}

// unquotesSeveral finds an unquote with several operands, which R6RS allows.
func unquotesSeveral(f *form) bool {
	if !f.Has(tree.HasUnquote) {
		return false
	}
	if head := f.Head(); head != nil && head.Has(tree.HasUnquote) {
		return len(f.Items) > 2
	}
	return slices.ContainsFunc(f.Items, unquotesSeveral)
}

// escape is the quasiquote or unquote that items, the end of a list, spell.
func (q quasiquoter) escape(items []*form, tail *form) string {
	if len(items) == 2 && tail == nil {
		for _, word := range [...]string{"unquote", "unquote-splicing", "quasiquote"} {
			if q.is(items[0], word) {
				return word
			}
		}
	}
	return ""
}

// escapes is the word that makes the whole of f an escape at this level, or "".
func (q quasiquoter) escapes(f *form) string {
	if f.Kind != syntax.List || q.level > 0 {
		return ""
	}
	return q.escape(f.Items, f.Tail)
}

func (q quasiquoter) template(f *form) *ir.Node {
	if !q.units {
		f.Pin()
	}
	if !f.Has(tree.HasUnquote) || f.IsSymbol() {
		if !q.units {
			f.PinContents()
		}
		return q.datum(f, q.units)
	}
	if !q.spend(len(f.Items)) || !q.descend(levelsPerForm) {
		return q.opaque(f, tooDeep)
	}
	defer func() { q.nesting -= levelsPerForm }()
	if f.Kind == syntax.List {
		return q.list(f.Items, f.Tail, true)
	}
	if slices.ContainsFunc(f.Items, q.splices) {
		return q.primitive("list->vector", q.list(f.Items, nil, false))
	}
	kids := q.nodeLists.Take(len(f.Items))
	for i, item := range f.Items {
		kids[i] = q.element(item)
	}
	return q.adopt(ir.Vector, kids)
}

func (q quasiquoter) splices(f *form) bool { return q.escapes(f) == "unquote-splicing" }

func (q quasiquoter) element(f *form) *ir.Node {
	if q.escapes(f) == "unquote" {
		f.Pin()
		return q.expression(f.Items[1])
	}
	if f.IsSymbol() && (f.Has(tree.HasUnquote) || f.Named("quasiquote")) {
		f.Pin()
	}
	return q.labelDatum(q.template(f), f, q.units)
}

// list builds a list from its items. If dotted is set they may end in an escape,
// as (a . ,b) does.
func (q quasiquoter) list(items []*form, tail *form, dotted bool) *ir.Node {
	var ending []*form
	if n := len(items) - 2; dotted && n >= 0 && q.escape(items[n:], tail) != "" {
		items, ending = items[:n], items[n:]
	}
	// Each run of elements but the last is followed by a splice.
	runs, splices := [][]*ir.Node{nil}, []*ir.Node(nil)
	for _, item := range items {
		if q.splices(item) {
			item.Pin()
			runs, splices = append(runs, nil), append(splices, q.expression(item.Items[1]))
		} else {
			runs[len(runs)-1] = append(runs[len(runs)-1], q.element(item))
		}
	}
	var end *ir.Node
	switch last := len(splices) - 1; {
	case ending != nil:
		end = q.escaped(ending)
	case tail != nil:
		end = q.element(tail)
	case last >= 0 && len(runs[last+1]) == 0:
		end, runs, splices = splices[last], runs[:last+1], splices[:last]
	default:
		end = q.null()
	}
	return q.splice(runs, splices, end)
}

// escaped translates the two items of an unquote or an inner quasiquote.
func (q quasiquoter) escaped(items []*form) *ir.Node {
	inner := quasiquoter{expander: q.expander, level: q.level - 1}
	if items[0].Named("quasiquote") {
		inner.level = q.level + 1
	} else if q.level == 0 {
		return q.expression(items[1])
	}
	return q.node(ir.List, q.datum(items[0], false), inner.list(items[1:], nil, false))
}

func (x *expander) splice(runs [][]*ir.Node, splices []*ir.Node, end *ir.Node) *ir.Node {
	prepend := func(run []*ir.Node, rest *ir.Node) *ir.Node {
		if len(run) == 0 {
			return rest
		}
		return x.adopt(ir.List, append(run, rest))
	}
	end = prepend(runs[len(splices)], end)
	if len(splices) > maxNestedSplices {
		var lists []*ir.Node
		for i, spliced := range splices {
			lists = append(lists, prepend(runs[i], x.null()), spliced)
		}
		return x.primitive("append", append(lists, end)...)
	}
	for i := len(splices) - 1; i >= 0; i-- {
		end = prepend(runs[i], x.primitive("append", splices[i], end))
	}
	return end
}

// keepLabels makes the constants of a top-level form that hold a #n# need its
// other constants in full, since any of them may hold the #n=.
func (x *expander) keepLabels(top *form) {
	if !top.Has(tree.HasIrregular) {
		return
	}
	constants := constantsIn(top, nil)
	first := slices.IndexFunc(constants, func(f *form) bool { return f.Has(tree.HasIrregular) })
	if first < 0 {
		return
	}
	for _, f := range constants {
		f.PinContents()
		x.need(constants[first].Unit, f.Unit)
		if f.Has(tree.HasIrregular) {
			x.need(f.Unit, constants[first].Unit)
		}
	}
}

func constantsIn(f *form, found []*form) []*form {
	head := f.HeadName()
	if f.Kind == syntax.Vector || f.Kind == syntax.Shared || f.IsString() || head == "quote" || head == "quasiquote" {
		return append(found, f)
	}
	for part := range f.Parts {
		found = constantsIn(part, found)
	}
	return found
}
