package inspect

import (
	"cmp"
	"fmt"
	"strings"

	"schemeslice/analysis/internal/effects"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// This file prints what packages flow and effects found.

const (
	exprTraits = `unknown effectful shares mutates ambient roams addresses prints jumps fails miscalls wide
		discarded statement operator miscounts`
	escapes = "exported given buried"
)

func (p *printer) flow() error {
	facts, program := p.Facts, p.Facts.Program
	for id := range flat.ExprID(len(program.Exprs)) {
		calls := ""
		for _, callee := range facts.Callees.Of(id) {
			calls += " calls " + p.function(callee)
		}
		p.line("%s is %s%s%s", p.expression(id), p.objects(facts.Values(id)), calls, flags(facts.Traits[id], exprTraits))
	}
	for v := range flat.VarID(len(program.Vars)) {
		p.line("%s is %s", p.variable(v), p.objects(facts.VariableValues(v)))
	}
	for object := range inclusion.Object(len(facts.Objects)) {
		if facts.Objects[object].Site == flat.None {
			continue
		}
		parts := flags(facts.Objects[object].Escape, escapes)
		for selector, contents := range facts.Parts(object) {
			parts += " " + p.selector(selector) + "=" + p.objects(contents)
		}
		if parts != "" {
			p.line("%s has%s", p.object(object), parts)
		}
	}
	return nil
}

// maxListed keeps the output linear where most values can be most objects.
const maxListed = 12

func (p *printer) objects(set *inclusion.Set) string {
	var names []string
	for object := range set.All() {
		if len(names) == maxListed {
			names = append(names, fmt.Sprintf("and %d more", set.Len()-maxListed))
			break
		}
		names = append(names, p.object(object))
	}
	return "{" + strings.Join(names, " ") + "}"
}

// object is its kind and, after @, the expression that makes it.
func (p *printer) object(object inclusion.Object) string {
	switch o := &p.Facts.Objects[object]; {
	case object == flow.Foreign:
		return "foreign"
	case object == flow.Outside:
		return "outside"
	case o.Closure != flat.None:
		return p.closure(o.Closure)
	case o.Site == flat.None && o.IsTree():
		return "tree"
	case o.Site == flat.None:
		return o.Kinds.String()
	case o.IsTree():
		return fmt.Sprintf("tree@e%d", o.Site)
	default:
		return fmt.Sprintf("%s@e%d", o.Kinds, o.Site)
	}
}

func (p *printer) effects() error {
	found := p.States.Effects
	if found.Resumable {
		p.line("no order is kept, because a call may return twice")
	}
	for id := range flat.ExprID(len(p.Facts.Program.Exprs)) {
		if found.Dead(id) {
			p.line("%s cannot run", p.expression(id))
		}
		for _, key := range found.Keys[id] {
			p.line("%s has the key %s", p.expression(id), p.constant(key))
		}
		if read, isNarrow := found.Reads[id]; isNarrow {
			p.line("%s sees only %s", p.expression(id), p.seen(read))
		}
	}
	return nil
}

func (p *printer) seen(read effects.Read) string {
	var writes []string
	if read.Initial {
		writes = []string{"the first value"}
	}
	for _, source := range read.Sources {
		for _, write := range source.Writes {
			writes = append(writes, p.expression(write))
		}
	}
	return cmp.Or(strings.Join(writes, ", "), "nothing")
}
