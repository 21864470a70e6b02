package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/ir"
)

// unitEdges keeps the text around, and the text behind, each unit that is kept.
func (q *equations) unitEdges(g *automata.Graph) {
	need := func(from automata.State, to ir.UnitID) {
		if to != ir.NoUnit {
			g.Add(from, automata.Clear.Because(automata.Syntax), automata.State(to))
		}
	}
	for id := ir.UnitID(1); int(id) < len(q.units); id++ {
		unit := &q.units[id]
		need(automata.State(id), unit.Parent)
		if unit.Kind != ir.Declaration && !unit.Pinned {
			continue
		}
		holder := unit.Parent
		for holder != ir.NoUnit && q.units[holder].Kind == ir.Group {
			holder = q.units[holder].Parent
		}
		if unit.Kind == ir.Declaration || holder == ir.NoUnit {
			need(q.always.index, id)
		} else {
			need(automata.State(holder), id)
		}
	}
	for _, n := range q.program.Needs {
		need(automata.State(n.From), n.To)
	}
}
