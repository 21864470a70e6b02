// Package demand is the paper's demand analysis (section 3) and its function
// summaries (section 4), extended to closures, effects and jumps.
//
// Each expression, variable and unit of source has a state, and each demand
// equation is a rule "the demand on to includes label applied to the demand on
// from". A call's rules are labelled with the callee's summaries, so the rules
// form a context-free grammar. The Mohri-Nederhof approximation makes each
// summary regular, and copying it to its calls leaves one finite automaton.
//
// That automaton has two layers, the two phases of Horwitz, Reps and Binkley.
// Demand that enters a function through a call is in the down layer and stops at
// the parameters, since the call's summary speaks for it. Demand that starts
// inside a function, at a target or a write, is in the up layer and climbs to
// every caller.
//
// Functions are compiled apart and then linked. A function's rules, with a blank
// for all that they name outside it, are its template. Its grammar, its summaries
// and its piece of the automaton follow from the template and its callees'
// summaries alone, so a Cache has them ready for most functions after an edit.
package demand
