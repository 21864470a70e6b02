package analysis

import (
	"iter"
	"maps"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// A shape is the sets of objects that a value may be. Most sets are shared, so
// the objects are gone through only when asked for.
type shape map[*inclusion.Set]bool

func (s shape) add(set *inclusion.Set) { s[set] = true }

func (s shape) objects() iter.Seq[inclusion.Object] {
	return inclusion.Members(maps.Keys(s))
}

func (p *Program) shapeOf(target Target) shape {
	values := shape{}
	switch target.kind {
	case expressionTarget:
		for _, id := range p.copies.exprs.Of(int32(target.unit)) {
			values.add(p.facts.Values(p.valueOf(id)))
		}
	case variableTarget:
		for _, v := range p.copies.variables.Of(int32(target.unit)) {
			values.add(p.facts.VariableValues(v))
		}
	case resultTarget:
		for function := range p.functions(target.unit) {
			values.add(p.facts.Values(p.facts.Program.Funcs[function].Body))
		}
	}
	return values
}

// partsOf gives the shape of each part. With guess, a value from other code counts
// as a pair, of whose parts nothing is known.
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

// maxSearched bounds the objects that mayHoldClosure looks into.
const maxSearched = 256

// mayHoldClosure reports whether a value may be a procedure, or have one as a part. A
// procedure is seen by what it will do, so code that runs later still matters to it.
func (p *Program) mayHoldClosure(values shape) bool {
	seen := map[*inclusion.Set]bool{}
	searched := 0
	for work := slices.Collect(maps.Keys(values)); len(work) > 0; work = work[1:] {
		if work[0] == nil || seen[work[0]] {
			continue
		}
		seen[work[0]] = true
		for object := range work[0].All() {
			if p.facts.Objects[object].Closure != flat.None {
				return true
			}
			if searched++; searched <= maxSearched && !flow.IsWorld(object) {
				for _, contents := range p.facts.Parts(object) {
					work = append(work, contents)
				}
			}
		}
	}
	return false
}
