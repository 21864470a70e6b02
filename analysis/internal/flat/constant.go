package flat

import "strings"

// A Constant is a literal that the analyses tell from others. Numbers, characters and
// strings are not, so that an edit of one changes no automaton.
type Constant = int32

// The constants.
const (
	NoConstant Constant = iota
	False
	True
	// FirstSymbol starts those of Program.Symbols.
	FirstSymbol
)

// MayEqual reports whether two constants are the same in some system: MIT folds case.
func (p *Program) MayEqual(a, b Constant) bool {
	return a == b || a >= FirstSymbol && b >= FirstSymbol && strings.EqualFold(p.Symbols[a-FirstSymbol], p.Symbols[b-FirstSymbol])
}

// KeyOf is the key of a Keyed Seq or of an access to a table, or None.
func (p *Program) KeyOf(id ExprID) ExprID {
	switch e, operands := &p.Exprs[id], p.Operands(id); {
	case e.Op == Seq && e.Flags&Keyed != 0:
		return operands[0]
	case e.Op == Get && len(operands) == 2 && Selector(e.Arg) >= FirstField, e.Op == Put && len(operands) == 3 && Selector(e.Arg) >= FirstField:
		return operands[len(operands)-1]
	}
	return None
}
