// Package scope narrows a pick to one call of a procedure, or to the part of a run
// that comes before the target (until.go).
//
// A pick from the whole automaton climbs to every caller, and a recursive call
// leads back into the procedure's own text. In
//
//	(define (count l n)
//	  (if (null? l) n (count (cdr l) (+ n 1))))
//
// a pick on (+ n 1) keeps (cdr l), which decides how often it is evaluated. Within one
// call it is evaluated at most once, and needs only the test and n.
//
// Nothing is analysed again. A Cut copies the part of the completing automaton that
// the target can reach, each state in up to four contexts, and the pick is made on that:
//
//   - this: the call itself, and what it calls;
//   - inner: a recursive call, which keeps its callees but none of the procedure's text;
//   - input: a variable outside the call, where demand stops;
//   - before: where the inputs were made. It keeps nothing, and is followed only to
//     find the objects' cells, since the call may write them through an alias.
//
// An edge's reason decides which contexts it leads to (context.go). An edge to a
// write, a jump or a caller is taken only if the call can run that code (runs.go)
// before the target (order.go).
//
// The automaton's Matched edges were found for the whole program, so one may stand for
// a way through a caller or a recursive call. It is taken only once the cut has also
// reached a pop that it could have cancelled, and in that pop's context (cut.go).
package scope
