package stdlib

import (
	"strings"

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

func (s *shelf) indexPrimitives() map[string]*Primitive {
	index := make(map[string]*Primitive, indexSize)
	for i := range s.rows {
		for name := range strings.FieldsSeq(s.rows[i].names) {
			index[name] = &s.rows[i].Primitive
		}
	}
	return index
}

// PrimitiveNamed returns the signature of a primitive.
func PrimitiveNamed(builtin string) (Primitive, bool) {
	s, name := shelfOf(builtin)
	if primitive := s.primitives()[name]; primitive != nil {
		return *primitive, true
	}
	return Primitive{}, false
}
