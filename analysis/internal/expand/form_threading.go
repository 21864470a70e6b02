package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// threadingKeywords are those of Racket's package threading, where
// (~> x f (g 1)) is (g (f x) 1).
var threadingKeywords = splitNames(map[string]*keyword{
	"~>":             {expand: threading{}.expand, least: 1, chains: true},
	"~>>":            {expand: threading{last: true}.expand, least: 1, chains: true},
	"and~>":          {expand: threading{stops: true}.expand, least: 1, chains: true},
	"and~>>":         {expand: threading{last: true, stops: true}.expand, least: 1, chains: true},
	"lambda~> λ~>":   {expand: threading{}.lambda, chains: true},
	"lambda~>> λ~>>": {expand: threading{last: true}.lambda, chains: true},
})

// A threading puts a value in each step's first or last place, and may stop at #f.
type threading struct{ last, stops bool }

func (t threading) expand(x *expander, f *form) *ir.Node {
	return x.expression(t.through(x, f.Items[1], f.Items[2:]))
}

func (t threading) lambda(x *expander, f *form) *ir.Node {
	name := x.coreName("value")
	return x.expression(x.list(x.coreName("lambda"), x.list(name), t.through(x, name, f.Items[1:])))
}

func (t threading) through(x *expander, value *form, steps []*form) *form {
	for _, step := range steps {
		if !t.stops {
			value = t.apply(x, step, value)
			continue
		}
		name := x.coreName("value")
		value = x.list(x.coreName("let"), x.list(x.list(name, value)), x.list(x.coreName("and"), name, t.apply(x, step, name)))
	}
	return value
}

func (t threading) apply(x *expander, step, value *form) *form {
	if !step.IsList(1) || x.keywordOf(step) == "quote" {
		return x.list(step, value)
	}
	step.Pin()
	items := slices.Clone(step.Items)
	switch hole := slices.IndexFunc(items, func(item *form) bool { return x.is(item, "_") }); {
	case hole >= 0:
		items[hole] = value
	case t.last:
		items = append(items, value)
	default:
		items = slices.Insert(items, 1, value)
	}
	return x.list(items...)
}

func (x *expander) list(items ...*form) *form { return x.compound(syntax.List, items, nil) }
