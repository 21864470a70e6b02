package stdlib

import (
	"slices"
	"strings"
	"sync"

	"schemeslice/analysis/internal/ir"
)

// A row gives one signature to the primitives that names lists.
type row struct {
	Primitive
	names string
}

// mayFail is the Accepts of a primitive that some operands of any kind can fail.
const mayFail ir.Types = 0

// shallow is a row of primitives that see only which values their operands are.
func shallow(least, most int, accepts, returns ir.Types, names string) row {
	return row{Primitive{Min: least, Max: most, Accepts: accepts, Returns: returns}, names}
}

// deep is a row of primitives that see the contents of their operands.
func deep(least, most int, accepts, returns ir.Types, names string) row {
	return row{Primitive{Min: least, Max: most, Deep: true, Accepts: accepts, Returns: returns}, names}
}

func rows() []row {
	return slices.Concat(modelRows, generalRows, numberRows, textRows)
}

var primitives = sync.OnceValue(indexPrimitives)

func indexPrimitives() map[string]Primitive {
	table := map[string]Primitive{}
	for _, r := range rows() {
		for name := range strings.FieldsSeq(r.names) {
			table[name] = r.Primitive
		}
	}
	return table
}

// PrimitiveNamed returns the signature of a primitive.
func PrimitiveNamed(name string) (Primitive, bool) {
	primitive, ok := primitives()[name]
	return primitive, ok
}
