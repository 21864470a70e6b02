package analysed

import (
	"iter"
	"maps"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// A Shape is the sets of objects that a value may be. Most sets are shared, so
// the objects are gone through only when asked for.
type Shape map[*inclusion.Set]bool

func (s Shape) add(set *inclusion.Set) { s[set] = true }

// Objects lists each once.
func (s Shape) Objects() iter.Seq[inclusion.Object] {
	return inclusion.Members(maps.Keys(s))
}

// ShapeOf is what a target's value may be.
func (p *Program) ShapeOf(target Target) Shape {
	values := Shape{}
	switch target.Kind {
	case ExpressionTarget:
		for _, id := range p.Copies.Exprs.Of(int32(target.Unit)) {
			values.add(p.Facts.Values(p.ValueOf(id)))
		}
	case VariableTarget:
		for _, v := range p.Copies.Variables.Of(int32(target.Unit)) {
			values.add(p.Facts.VariableValues(v))
		}
	case ResultTarget:
		for function := range p.Functions(target.Unit) {
			values.add(p.Facts.Values(p.Facts.Program.Funcs[function].Body))
		}
	}
	return values
}

// PartsOf gives the shape of each part. With guess, a value from other code counts
// as a pair, of whose parts nothing is known.
func (p *Program) PartsOf(values Shape, guess bool) map[flat.Selector]Shape {
	parts := map[flat.Selector]Shape{}
	part := func(selector flat.Selector) Shape {
		if parts[selector] == nil {
			parts[selector] = Shape{}
		}
		return parts[selector]
	}
	for object := range values.Objects() {
		if flow.IsWorld(object) && guess {
			part(flat.Car)
			part(flat.Cdr)
		}
		for selector, contents := range p.Facts.Parts(object) {
			if contents != nil {
				part(selector).add(contents)
			}
		}
	}
	return parts
}

// KindsOf is the types that some values may have.
func (p *Program) KindsOf(values Shape) (kinds ir.Types) {
	for object := range values.Objects() {
		kinds |= p.Facts.Objects[object].Kinds
	}
	return kinds
}

// maxSearched bounds the objects that mayHoldClosure looks into.
const maxSearched = 256

// MayHoldClosure reports whether a value may be a procedure, or have one as a part. A
// procedure is seen by what it will do, so code that runs later still matters to it.
func (p *Program) MayHoldClosure(values Shape) bool {
	seen := map[*inclusion.Set]bool{}
	searched := 0
	for work := slices.Collect(maps.Keys(values)); len(work) > 0; work = work[1:] {
		if work[0] == nil || seen[work[0]] {
			continue
		}
		seen[work[0]] = true
		for object := range work[0].All() {
			if p.Facts.Objects[object].Closure != flat.None {
				return true
			}
			if searched++; searched <= maxSearched && !flow.IsWorld(object) {
				for _, contents := range p.Facts.Parts(object) {
					work = append(work, contents)
				}
			}
		}
	}
	return false
}
