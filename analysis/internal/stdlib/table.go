package stdlib

import (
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

var tables = [][]row{modelRows, generalRows, numberRows, textRows}

var primitives = sync.OnceValue(indexPrimitives)

func indexPrimitives() map[string]*Primitive {
	index := make(map[string]*Primitive, indexSize)
	for _, rows := range tables {
		for i := range rows {
			for name := range strings.FieldsSeq(rows[i].names) {
				index[name] = &rows[i].Primitive
			}
		}
	}
	return index
}

// PrimitiveNamed returns the signature of a primitive.
func PrimitiveNamed(name string) (Primitive, bool) {
	if primitive := primitives()[name]; primitive != nil {
		return *primitive, true
	}
	return Primitive{}, false
}
