// Package flow finds which values reach where, and what follows from that: the callees of
// each call, the effects of unknown code, jumps, failures and the free variables of closures.
//
// Demand runs backwards, from a read to what made the value. It cannot find its way there
// through (f x) without knowing what f is, nor get from (car p) to a set-car! of another name
// for p. So this forward analysis comes first.
//
// It is Shivers's 0-CFA, solved as Andersen's subset constraints. An object stands for all
// the values that one expression makes. Each expression, variable and field has a set of
// objects, and a call adds constraints as procedures reach its operator.
//
//	$ schemeslice inspect --phase flow testdata/tour.scm
//	…
//	e9 2:17 (len (cons (* 6 7) '())) is {number} calls len/1
//	…
//	p.1 is {pair@e13}
//	l.2 is {null pair@e8}
//	pair@e8 has car={number} cdr={null}
//	pair@e13 has car={number} cdr={number}
//
// It knows no order and no calling context. Package specialise has already told the calls
// apart that matter most, and package effects adds order.
//
// Two objects stand for everything that the file did not make. A value that is handed to
// other code escapes: its fields may then hold such objects, and if it is a procedure, it is
// called with them. Without that, the mystery! in
//
//	(define p (cons 1 2)) (mystery! p) ((car p))
//
// could not have put a procedure in p, and the last call would have no effects. A second pass
// tells those objects apart by where they come from: see Group.
package flow
