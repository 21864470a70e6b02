// Package summary works out what each function asks of its inputs: the paper's section 4.
//
// If demand simply entered a callee and left by its parameters, it would leave for every
// caller. So a call is stepped over with a summary of the callee, and its rules are labelled
// with those summaries. That makes the rules a context-free grammar. In
//
//	(define (len l) (if (null? l) 0 (+ 1 (len (cdr l)))))
//
// the summary S of l is "clear", for the test, or else "clear, S, push cdr". Whether such a
// grammar asks for a given path is undecidable, so the Mohri-Nederhof approximation makes each
// language regular. Here that is exact: clear, and then any number of pushes of cdr.
//
//	$ schemeslice inspect --phase summaries testdata/tour.scm
//	len/1, for its value, asks of l.2: 0 clear (1); (1) push cdr (1)
//
// No push of car is in it, which is why (* 6 7) is dimmed. Where the approximation does lose
// list positions, its answer is put back into the equations, and each round makes one more
// position exact (solve.go).
//
// Summaries are made callees first. Each is canonical, minimal and interned, since copying raw
// ones into their callers would grow exponentially.
package summary
