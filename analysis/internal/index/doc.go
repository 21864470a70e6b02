// Package index answers a pick without walking the whole automaton. It says only
// which of the watched states, those that keep a unit, have any demand.
//
// A pick is a reachability question, and in a real program most picks reach most of the
// automaton: a walk of a million edges for each move of the cursor. Storing what every state
// reaches would take quadratic space. So, as in hub labelling (Cohen, Halperin, Kaplan and
// Zwick, SODA 2002), reachability is stored only at some states, the hubs.
//
// Take these ε-edges, where k1, k2 and k3 are watched, and h and g are hubs:
//
//	a → h    h → b → k1    b → g    g → k2    g → h    c → k3
//
// The region of a state is what it reaches before it meets a hub. That of h has k1 and ends
// at g; that of g has k2 and ends at h. The two lie on a cycle, so they become one node, which
// sets the bits of k1 and k2. A pick from a walks as far as h, and takes the rest from that node.
//
//   - hubs.go chooses the hubs.
//   - region.go lists what each one's region holds. A vertex is a hub at one level of demand.
//   - build.go merges the strongly connected vertices into nodes, which leaves no cycle.
//   - explore.go walks a region, for a build and for the start of a pick.
//   - subset.go shortens the product with a criterion, by a bounded subset construction.
package index
