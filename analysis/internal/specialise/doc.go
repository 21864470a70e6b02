// Package specialise turns the core language into a flat.Program.
//
// The paper's analysis is first-order. Were map analysed once, its calls in
//
//	(map car points) (map cdr prices)
//
// would each seem to call both procedures on both lists. The paper's answer (section 6) is
// firstification: a copy of a higher-order procedure for each use. Here that is procedure
// cloning by call site. Each call of a library procedure gets its own copy of the model. So
// does each call of a user's procedure that handles closures, cells or continuations, as far
// as a budget allows (plan.go). Copies keep the units of their source, so a slice is the
// union over them. A procedure that is not copied only costs precision.
//
// On the way a name for a known procedure becomes that procedure, and the builtins that the
// analyses know become operations. A plain procedure such as len has one copy:
//
//	$ schemeslice inspect --phase flat testdata/tour.scm
//	…
//	len/1 l.2
//	  e18 = ref l.2                  ; 1:28 l
//	  e19 = prim boolean e18         ; 1:21 (null? l)
//	  e20 = const number             ; 1:31 0
//	  e21 = const number             ; 1:36 1
//	  e22 = lambda len/1             ; 1:39 len
//	  e23 = ref l.2                  ; 1:48 l
//	  e24 = get cdr e23              ; 1:43 (cdr l)
//	  e25 = call e22 e24             ; 1:38 (len (cdr l))
//	  e26 = prim number e21 e25      ; 1:33 (+ 1 (len (cdr l)))
//	  e27 = if e19 e20 e26           ; 1:17 (if (null? l) 0 (+ 1 (l…
//
// Neither the numbers nor which primitive is called remain. So an edit of those leaves the
// program equal, and all later phases are kept.
package specialise
