// Package automata works with automata over the paper's demand symbols. It knows nothing
// of Scheme.
//
// A demand string is read in the direction that demand travels, as operations on a stack that
// holds an access path: the paper's 0 and 1 push a selector, their barred forms pop it, and 2
// clears the stack. An expression is in the slice when its state can be reached from the
// target's, starting with some path of the criterion on the stack.
//
// Searching with real stacks would not end, since a loop can push for ever. Ignoring them would
// keep everything. The paper's canonicalisation (section 5) does the hard part once, before any
// criterion is known: wherever a push meets its pop, it adds an ε-edge round both. This is the
// saturation that decides reachability in a pushdown system.
//
//	$ schemeslice inspect --phase automaton testdata/tour.scm
//	…
//	s65^ e16 3:1 (car p)
//	  data    clear    keep 3:2 car
//	  data    push car s64^ e15 3:6 p
//	  matched ε        s58^ e9 2:17 (len (cons (* 6 7) '()))
//	…
//
// The push of car meets the pop at p's cons, so (car p) now leads straight to the call of len.
// Nothing leads to (- 9 1), which is behind a pop of cdr. Finding those edges is the one cubic
// step. It is stated as a points-to problem (problem.go), and solved in parts (partition.go).
//
// In the completing automaton that results, no pop need ever undo a push. So a pick has two
// linear steps. It runs the criterion against the pops (product.go). Then it floods from all
// that it met, and needs to know of a state only whether it has some path or every path
// (level.go). The direct method puts the criterion in first and saturates again (simplify.go).
//
// Languages holds function summaries in canonical form.
package automata
