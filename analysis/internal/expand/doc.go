// Package expand turns read data into the core language of package ir. It resolves
// scopes, macros, derived forms and libraries, and decides which pieces of source text
// are units that a slice can dim.
//
//	$ schemeslice inspect --phase core testdata/tour.scm
//	(define len (lambda (l) (if (#null? l) 0 (#+ 1 (len (#cdr l))))))
//	(define p (#cons (len (#cons (#* 6 7) <null>)) (#- 9 1)))
//	(#car p)
//
// A compiler's expander would not do. It runs the user's macros, stops at the first name
// that it lacks, and forgets the text. This one runs nothing and never stops. Each node is
// labelled with the unit that it is the value of. A unit is pinned where a hole would change
// how its parent expands. Whatever is not understood, or passes a limit, is one Opaque node.
//
// A body, or the top level, takes two passes, as in R6RS's chapter on expansion. The first
// scans it: macro uses are unfolded far enough to find the definitions, whose names are
// bound, and what is left is queued as items. The second emits a node for each.
//
// Hygiene is by renaming (Clinger and Rees, "Macros That Work"). Each use of a macro gives
// the names of its template fresh aliases. An alias that nothing binds means what its base
// meant where the macro was defined.
//
// Four packages below this one have none of its state: tree has the syntax objects, rules
// matches and fills in macros, library reads module names, imports and exports, and naming
// reads conventions. What is left calls itself in a circle, since a form can define a macro
// that imports a module. Its files are named by their job:
//
//	body, program   the two passes
//	scope*          what a name means
//	form_*          the common special forms; form_keywords.go has the table
//	dialect*        sets of forms that are laid over those; racket* is the largest
//	macro*          the program's own macros
//	module*         libraries, imports, and other files
//	unknown_*       what to assume of a form that is not understood
//	revise*         one edited definition, expanded alone
//
// That last is possible because the second pass only reads the top level, and leaves a
// trace of what each form does to the others.
package expand
