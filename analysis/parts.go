package analysis

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

const (
	// maxOffered is about what fits a menu.
	maxOffered = 16
	// maxOfferedDepth reaches the fourth element of a list, as cadddr does.
	maxOfferedDepth = 4
)

// A shape is the sets of objects that a value may be. Most sets are shared, so
// the objects are gone through only when asked for.
type shape map[*inclusion.Set]bool

func (s shape) add(set *inclusion.Set) { s[set] = true }

func (s shape) objects() iter.Seq[inclusion.Object] {
	return inclusion.Members(maps.Keys(s))
}

// A partPath is a way into a value, spelt as a criterion.
type partPath struct {
	// letters are the a and d of the c[ad]+r that follows the prefix.
	prefix, letters string
	depth           int
}

func (path partPath) String() string {
	if path.letters == "" {
		return strings.TrimSuffix(path.prefix, ".")
	}
	return path.prefix + "c" + path.letters + "r"
}

func (p *Program) extend(path partPath, selector flat.Selector) (next partPath, named bool) {
	if selector == flat.Car || selector == flat.Cdr {
		return partPath{path.prefix, "ad"[selector:selector+1] + path.letters, path.depth + 1}, true
	}
	name, named := p.selectorName(selector)
	return partPath{strings.TrimPrefix(path.String()+"."+name+".", "."), "", path.depth + 1}, named
}

// selectorName spells a selector as a criterion does, if a criterion can.
func (p *Program) selectorName(selector flat.Selector) (name string, named bool) {
	switch {
	case selector == flat.Car:
		return "car", true
	case selector == flat.Cdr:
		return "cdr", true
	case selector == flat.AnySlot || selector == flat.Filled:
		return "[*]", selector == flat.AnySlot
	case selector.IsSlot():
		return fmt.Sprintf("[%d]", selector-flat.FirstSlot), true
	case selector >= flat.FirstField:
		field := p.facts.Program.Fields[selector-flat.FirstField]
		name = criterion.Spell(field.Name)
		// Some names, such as those with control characters, have no spelling.
		_, err := criterion.Parse(name)
		return name, !field.Library && field.Name != "" && err == nil && utf8.ValidString(name)
	}
	return map[flat.Selector]string{
		flat.Chars: "characters", flat.Values: "values", flat.Result: "result", flat.Message: "message", flat.Irritants: "irritants",
	}[selector], false
}

func (p *Program) shapeOf(target Target) shape {
	values := shape{}
	switch target.kind {
	case expressionTarget:
		for _, id := range p.index.exprs.Of(int32(target.unit)) {
			values.add(p.facts.Values(p.valueOf(id)))
		}
	case variableTarget:
		for _, v := range p.index.variables.Of(int32(target.unit)) {
			values.add(p.facts.VariableValues(v))
		}
	case resultTarget:
		for function := range p.functions(target.unit) {
			values.add(p.facts.Values(p.facts.Program.Funcs[function].Body))
		}
	}
	return values
}

// partsOf gives the shape of each part. Values from other code may be pairs.
func (p *Program) partsOf(values shape, guess bool) map[flat.Selector]shape {
	parts := map[flat.Selector]shape{}
	part := func(selector flat.Selector) shape {
		if parts[selector] == nil {
			parts[selector] = shape{}
		}
		return parts[selector]
	}
	for object := range values.objects() {
		if flow.IsWorld(object) && guess {
			part(flat.Car)
			part(flat.Cdr)
		}
		for selector, contents := range p.facts.Parts(object) {
			if contents != nil {
				part(selector).add(contents)
			}
		}
	}
	return parts
}

func (p *Program) kindsOf(values shape) (kinds ir.Types) {
	for object := range values.objects() {
		kinds |= p.facts.Objects[object].Kinds
	}
	return kinds
}

// Criteria lists the parts that the target's value can have, shortest first,
// as criterion texts. The first is "all".
func (p *Program) Criteria(target Target) []string {
	type reached struct {
		path   partPath
		values shape
	}
	values := p.shapeOf(target)
	summaries := p.wholeListCriteria(values)
	offered := []string{"all"}
	for queue := []reached{{partPath{}, values}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		parts := p.partsOf(at.values, at.path.depth == 0)
		for _, selector := range slices.Sorted(maps.Keys(parts)) {
			path, named := p.extend(at.path, selector)
			if !named || selector == flat.Cdr && path.depth > 1 && p.kindsOf(parts[selector]) == ir.Null {
				continue
			}
			// Past the second step, a list's own elements are what people want.
			alongList := path.prefix == "" && !strings.Contains(at.path.letters, "a")
			if (path.depth <= 2 || alongList && selector == flat.Car) && len(offered)+len(summaries) < maxOffered {
				offered = append(offered, path.String())
			}
			if path.depth < 2 || alongList && path.depth < maxOfferedDepth {
				queue = append(queue, reached{path, parts[selector]})
			}
		}
	}
	return append(offered, summaries...)
}

// wholeListCriteria offers the criteria that are not a single path.
func (p *Program) wholeListCriteria(values shape) (offered []string) {
	if p.kindsOf(values)&(ir.Pair|ir.VectorType|ir.Record) == 0 {
		return nil
	}
	if parts := p.partsOf(values, true); p.kindsOf(parts[flat.Cdr])&ir.Pair != 0 {
		first, second := p.partsOf(parts[flat.Car], false), p.partsOf(p.partsOf(parts[flat.Cdr], false)[flat.Car], false)
		for _, selector := range slices.Sorted(maps.Keys(first)) {
			if name, named := p.selectorName(selector); named && second[selector] != nil && len(offered) < maxOffered/4 {
				offered = append(offered, "each."+name)
			}
		}
		offered = append(offered, "spine")
	}
	return append(offered, "root")
}
