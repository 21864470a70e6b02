package summary

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/demand/rule"
)

// A Solver works out summaries, and carries its work from one program to the next.
// All the templates that it is given must come from one rule.Templates.
type Solver struct {
	rounds    int
	languages *automata.Languages
	// systems has the solutions of small recursive systems. Like languages it only grows.
	systems  map[string]solution
	groups   memo.Table[groupSummaries]
	grammars memo.Table[localGrammar]
}

// NewSolver makes a solver. An approximate one leaves the summaries as
// Mohri-Nederhof makes them.
func NewSolver(approximate bool) *Solver {
	work := &Solver{languages: automata.NewLanguages(maxSummaryStates), systems: map[string]solution{}}
	if !approximate {
		work.rounds = exactPositions
	}
	return work
}

// Languages is the table that the summaries are in.
func (work *Solver) Languages() *automata.Languages { return work.languages }

// Lasting counts the entries that Sweep never forgets.
func (work *Solver) Lasting() int { return work.languages.Entries() + len(work.systems) }

// Groups gives how many groups of functions are remembered, and how many were ever solved.
func (work *Solver) Groups() (remembered, solved int) { return work.groups.Len(), work.groups.Misses() }

// Sweep forgets what was not used since the last sweep.
func (work *Solver) Sweep() {
	work.groups.Sweep()
	work.grammars.Sweep()
}

func (work *Solver) localGrammar(t *rule.Template) *localGrammar {
	var k memo.Key
	k.Add(t.Serial)
	if g := work.grammars.Get(k); g != nil {
		return g
	}
	return work.grammars.Put(k, newLocalGrammar(t, work.languages))
}
