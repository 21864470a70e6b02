// Package demand is the paper's demand analysis (section 3), extended to closures, effects
// and jumps. It writes the rules; package summary solves them at calls, and package link
// makes one automaton of them.
//
// A demand is a set of access paths: the parts of a value that are needed. Dependence between
// whole values would keep both operands of a cons for its car. Working the sets out for one
// criterion would have to be done again for the next. So the rules say only how a demand is
// transformed, and are the same for every criterion.
//
// Each expression, variable and unit of source has a state. A rule says "for this reason, the
// demand on to includes label applied to the demand on from". A selection pushes its selector,
// a constructor pops it, and a test clears the path, since it needs only the root:
//
//	$ schemeslice inspect --phase automaton testdata/tour.scm
//	…
//	s62^ e13 2:11 (cons (len (cons (* 6 7…
//	  data    clear    keep 2:12 cons
//	  data    pop car  s58^ e9 2:17 (len (cons (* 6 7) '()))
//	  data    pop cdr  s61^ e12 2:42 (- 9 1)
//	…
//	s65^ e16 3:1 (car p)
//	  data    clear    keep 3:2 car
//	  data    push car s64^ e15 3:6 p
//	…
//
// Where a rule lives:
//
//	expression.go  the paper's Figure 4
//	call.go        calls, continuations and failures
//	control.go     what decides whether an expression runs
//	function.go    where demand leaves a function, for its callers
//	cell.go        writes; read.go has the reads that see only some
//	unknown.go     unknown code; world.go has what it and outside callers can reach
//	hidden.go      ports, and other fields that no criterion names
//	execution.go   text that stays for one call and runs in another; also stale.go
//	units.go       what must stay around a unit that does
//
// Functions are compiled apart and then linked. A function's rules, with a blank for all that
// they name outside it, are its template. Its grammar, its summaries and its piece of the
// automaton follow from the template and its callees' summaries alone, so a Cache has them
// ready for most functions after an edit.
package demand
