package expand

import (
	"maps"
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// Racket's keyword arguments travel as the fields of one record, after the other
// arguments, so each is sliced by itself:
//
//	(shift #:by 5 x)  is  (shift x (%make '#:by 5))

// parseKeywordFormals reads a parameter list of Racket's that has a keyword.
func parseKeywordFormals(list *form, skip int) (p formals, ok bool) {
	if list.Kind != syntax.List || list.Tail != nil && !list.Tail.IsSymbol() || !slices.ContainsFunc(list.Items, (*form).IsKeyword) {
		return p, false
	}
	list.Pin()
	p = formals{rest: list.Tail, written: list.Items[skip:]}
	for i := 0; i < len(p.written); i++ {
		keyed := p.written[i].IsKeyword() && i+1 < len(p.written)
		if keyed {
			i++
		}
		switch item := p.written[i]; {
		case !item.IsSymbol() && !isSyntaxBinding(item):
			return p, false
		case keyed:
			p.keyed = append(p.keyed, item)
		case item.IsSymbol():
			p.required = append(p.required, item)
		default:
			p.optional = append(p.optional, item)
		}
	}
	return p, true
}

// formalsOf reads a parameter list as the current module means it.
func (x *expander) formalsOf(list *form, skip int) (formals, bool) {
	keyed, hasKeywords := parseKeywordFormals(list, skip)
	if hasKeywords && x.module.has(keywordArguments) {
		return keyed, true
	}
	if p, ok := parseFormals(list, skip); ok {
		return p, true
	}
	// Its calls pass keywords in the list of arguments.
	keyed.written = nil
	return keyed, hasKeywords
}

// keywordClause binds parameters with keywords. Each default sees those before it.
func (x *expander) keywordClause(p formals, body func() *ir.Node) *ir.Node {
	defer x.closeTo(x.open())
	extra, keys := x.temporary("arguments"), x.temporary("keywords")
	last := "car"
	if len(p.optional) > 0 || p.rest != nil {
		last = "%any-element"
	}
	steps := []*ir.Node{x.define(keys, x.ifPair(extra, last, x.falsehood()))}
	// The record may stand where an optional argument would, so no test is sure.
	orDefault := func(test *ir.Var, value *ir.Node, parameter *form) *ir.Node {
		if parameter.IsSymbol() {
			return value
		}
		return x.branch(x.primitive("%stop?", x.ref(test)), x.defaultValue(parameter), value)
	}
	var parameters []*ir.Var
	list := extra
	for i := 0; i < len(p.written); i++ {
		var value *ir.Node
		switch item := p.written[i]; {
		case item.IsKeyword():
			i++
			value = orDefault(keys, x.primitive("%get", x.keywordField(item), x.ref(keys)), p.written[i])
		case item.IsSymbol():
			x.open()
			parameters = append(parameters, x.bind(item))
			continue
		default:
			value = orDefault(list, x.ifPair(list, "car", x.falsehood()), item)
			others := x.temporary("arguments")
			steps, list = append(steps, x.define(others, x.ifPair(list, "cdr", x.null()))), others
		}
		x.open()
		steps = append(steps, x.define(x.bind(parameterName(p.written[i])), value))
	}
	if p.rest != nil {
		steps = append(steps, x.define(x.bind(p.rest), x.primitive("%any-prefix", x.ref(list))))
	}
	return x.clause(parameters, extra, x.seq(append(steps, body())...))
}

// ifPair applies a builtin to a list that is not empty.
func (x *expander) ifPair(list *ir.Var, builtin string, otherwise *ir.Node) *ir.Node {
	return x.branch(x.primitive("pair?", x.ref(list)), x.primitive(builtin, x.ref(list)), otherwise)
}

func (x *expander) keywordField(keyword *form) *ir.Node {
	return x.constant(ir.Symbol, "#:"+keyword.Marker())
}

// keywordCall expands a call with keyword arguments, of the operator that head is
// the binding of. A builtin has a model for some: sort#:key takes the key first.
func (x *expander) keywordCall(f *form, head *binding) *ir.Node {
	operands, keywords := f.Items[1:], map[string]int{}
	for i := 0; i < len(operands); i++ {
		if operands[i].IsKeyword() {
			keywords["#:"+operands[i].Marker()] = i + 1
			if i++; i == len(operands) || operands[i].IsKeyword() {
				return x.opaque(f, unsupported)
			}
		}
	}
	names, model := slices.Sorted(maps.Keys(keywords)), ""
	if head != nil && head.meaning == builtinName {
		model = head.builtin
		for _, name := range names {
			model += name
		}
	}
	if head == nil || !head.procedure && !x.config.Known(model) {
		return x.opaqueCall(f, unsupported)
	}

	// The operands are evaluated as they are written.
	var steps, positional, keyed []*ir.Node
	values := x.temporaries("argument", len(operands))
	for i, operand := range operands {
		if operand.IsKeyword() {
			operand.Pin()
			continue
		}
		steps = append(steps, x.define(values[i], x.expression(operand)))
		if i == 0 || !operands[i-1].IsKeyword() {
			positional = append(positional, x.ref(values[i]))
		}
	}
	for _, name := range names {
		if model == "" {
			keyed = append(keyed, x.constant(ir.Symbol, name))
		}
		keyed = append(keyed, x.ref(values[keywords[name]]))
	}
	if model != "" {
		return x.seq(append(steps, x.libraryCall(model, append(keyed, positional...)...))...)
	}
	return x.seq(append(steps, x.call(x.expression(f.Items[0]), append(positional, x.primitive("%make", keyed...))...))...)
}
