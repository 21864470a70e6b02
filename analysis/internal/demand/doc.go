// Package demand is the paper's demand analysis (section 3), extended to closures,
// effects and jumps. It writes the rules; package summary solves them at calls, and
// package link makes one automaton of them.
//
// Each expression, variable and unit of source has a state, and each demand
// equation is a rule "for this reason, the demand on to includes label applied to
// the demand on from". The rules of (if t (car p) 0) are
//
//	test  the if   clear     t
//	data  the if   ε         (car p), and 0
//	data  (car p)  push car  p
//
// Functions are compiled apart and then linked. A function's rules, with a blank
// for all that they name outside it, are its template. Its grammar, its summaries
// and its piece of the automaton follow from the template and its callees'
// summaries alone, so a Cache has them ready for most functions after an edit.
package demand
