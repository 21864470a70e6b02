package expand

import (
	"cmp"
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/library"
	"schemeslice/analysis/internal/ir"
)

// An offer is what a part of a provide form exports.
type offer struct {
	names []offered
	// sets are imports that it passes on.
	sets []importSet
}

type offered struct {
	outer string
	inner *identifier
}

func (o *offer) add(other offer) {
	o.names, o.sets = append(o.names, other.names...), append(o.sets, other.sets...)
}

func (o *offer) name(outer string, inner *identifier) {
	o.names = append(o.names, offered{outer, inner})
}

// scanProvide puts a provide off, since it may name what is defined after it.
func (x *expander) scanProvide(f *form) bool {
	if x.moduleScan == nil {
		return false
	}
	x.markDeclaration(f)
	x.moduleScan.provides = append(x.moduleScan.provides, placedForm{x.place, f})
	return true
}

func (x *expander) provide(f *form) {
	read := x.offerOf
	if x.keywordOf(f) == "provide/contract" {
		read = x.contractedOffer
	}
	x.owner = cmp.Or(f.Unit, x.owner)
	all := offerOfAll(f.Items[1:], read)
	for _, name := range all.names {
		x.module.export(name.outer, name.inner)
	}
	x.module.reexports = append(x.module.reexports, all.sets...)
}

func offerOfAll(specs []*form, read func(*form) offer) (all offer) {
	for _, spec := range specs {
		all.add(read(spec))
	}
	return all
}

// offerOf reads one operand of provide, or of the older #%provide.
func (x *expander) offerOf(spec *form) (o offer) {
	if spec.IsSymbol() {
		o.name(spec.Text, spec.ID)
	}
	if !spec.IsList(1) {
		return o
	}
	switch head, operands := spec.HeadName(), spec.Items[1:]; {
	case head == "for-syntax" || head == "for-template" || head == "for-label" || head == "for-meta":
	case head == "combine-out" || head == "protect-out" || head == "protect":
		return offerOfAll(operands, x.offerOf)
	case head == "contract-out":
		return offerOfAll(operands, x.contractedOffer)
	case head == "rename-out":
		for inner, outer := range library.Exports(operands) {
			o.name(outer.Text, inner.ID)
		}
	case head == "all-defined-out" || head == "all-defined" || head == "all-defined-except":
		return x.except(x.allDefined(), operands)
	case head == "all-from-out" || head == "all-from":
		for _, operand := range operands {
			path, _ := library.ParseModulePath(operand)
			o.sets = append(o.sets, x.moduleScan.required[path.String()]...)
		}
	case len(operands) == 0:
	case head == "except-out":
		return x.except(x.offerOf(operands[0]), operands[1:])
	case head == "prefix-out" && len(operands) == 2:
		return x.offerOf(operands[1]).prefixed(operands[0].OwnText())
	case head == "rename" && len(operands) == 2 && operands[0].IsSymbol():
		o.name(operands[1].OwnText(), operands[0].ID)
	case (head == "struct-out" || head == "struct") && x.recordNamed(operands[0]) != nil:
		for _, id := range x.recordNamed(operands[0]).names {
			o.name(id.Name, id)
		}
	default:
		return x.mentionedOffer(spec)
	}
	return o
}

// allDefined leaves out what macros have named, as Racket does.
func (x *expander) allDefined() (o offer) {
	for _, b := range x.globals {
		if b.module == x.module && b.id.Base == nil {
			o.name(b.id.Name, b.id)
		}
	}
	return o
}

// mentionedOffer stands for a part that is not understood. It may export any name
// of the module that it mentions, or that is made from one, as point-x is.
func (x *expander) mentionedOffer(spec *form) (o offer) {
	spec.PinAll()
	words := map[string]bool{}
	var collect func(f *form)
	collect = func(f *form) {
		if f.IsSymbol() {
			words[f.Text] = true
		}
		for part := range f.Parts {
			collect(part)
		}
	}
	collect(spec)
	for _, name := range x.allDefined().names {
		stem, _, _ := strings.Cut(strings.TrimSuffix(name.outer, "?"), "-")
		if words[name.outer] || words[stem] || words["all-defined-out"] {
			o.names = append(o.names, name)
		}
	}
	return o
}

// except takes some parts out of an offer. What they name must stay defined.
func (x *expander) except(o offer, specs []*form) offer {
	hidden := map[string]bool{}
	for _, name := range offerOfAll(specs, x.offerOf).names {
		hidden[name.inner.Name] = true
		if b := x.declared(name.inner); b != nil && b.macro != nil {
			x.need(x.owner, b.macro.unit)
		} else if b != nil {
			x.need(x.owner, b.variable.Unit)
		}
	}
	o.names = slices.DeleteFunc(o.names, func(name offered) bool { return hidden[name.inner.Name] })
	return o.through(func(name string) (string, bool, bool) { return name, false, !hidden[name] })
}

func (o offer) prefixed(prefix string) offer {
	for i := range o.names {
		o.names[i].outer = prefix + o.names[i].outer
	}
	return o.through(library.Prefixed(prefix))
}

func (o offer) through(source library.Filter) offer {
	for i, set := range o.sets {
		o.sets[i] = filter(library.Import{Source: source}, set)
	}
	return o
}

// contractedOffer reads one clause of contract-out. The clause is a definition: of
// a variable that holds the value under its contract, and is exported in its place.
func (x *expander) contractedOffer(clause *form) (o offer) {
	var inner, outer, contract *form
	switch head := clause.HeadName(); {
	case clause.IsTuple(2):
		inner, outer, contract = clause.Items[0], clause.Items[0], clause.Items[1]
	case clause.IsTuple(4) && head == "rename":
		inner, outer, contract = clause.Items[1], clause.Items[2], clause.Items[3]
	case clause.IsList(3) && head == "struct":
		return x.contractedStruct(clause)
	}
	if inner == nil || !inner.IsSymbol() || !outer.IsSymbol() {
		return x.mentionedOffer(clause)
	}
	o.name(outer.Text, x.defineChecked(clause, inner, func(value *ir.Node) *ir.Node { return x.monitor(contract, value) }))
	return o
}

// defineChecked defines a variable that stands for a name, under a contract.
func (x *expander) defineChecked(clause, name *form, monitor func(*ir.Node) *ir.Node) *identifier {
	original, checked := x.resolve(name), x.coreName(name.Text)
	x.scanDefinition(clause, func() {
		b := x.bindVariable(checked)
		b.variable.Unit, b.procedure, b.record = x.definition, original.procedure, original.record
		x.queue(item{target: b, produce: func() *ir.Node { return monitor(x.reference(name)) }})
	})
	return checked.ID
}

// contractedStruct reads (struct name ([field contract] …) option …).
func (x *expander) contractedStruct(clause *form) (o offer) {
	name, fields := innermostName(clause.Items[1]), clause.Items[2]
	if name == nil || x.recordNamed(name) == nil || !fields.IsList(0) || slices.ContainsFunc(fields.Items, func(f *form) bool { return !isPair(f) }) {
		return x.mentionedOffer(clause)
	}
	record := x.recordNamed(name)
	var a arrow
	for _, field := range fields.Items {
		a.domains = append(a.domains, field.Items[1])
	}
	for _, id := range record.names {
		inner := id
		if slices.Contains(record.constructors, id) {
			inner = x.defineChecked(clause, x.symbol(id), func(value *ir.Node) *ir.Node {
				c := &contractor{expander: x}
				return c.apply(c.wrapper(a), value)
			})
		}
		o.name(id.Name, inner)
	}
	return o
}
