package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/ir"
)

// assemble links the shared states and every function's piece into one automaton.
func (q *equations) assemble(ctx context.Context, summaries *summaries) (*automata.Assembly, error) {
	placements, err := q.placePieces(ctx, summaries)
	if err != nil {
		return nil, err
	}
	// A stand-in is never another function's state, so the other ports come first.
	for _, shared := range []bool{true, false} {
		for function := range q.instances {
			numbers := q.blocks[function].ports
			for i, p := range q.instances[function].ports {
				if (p.owner == 0) == shared {
					numbers[i] = q.number(p)
				}
			}
		}
	}
	return automata.Assemble(q.sharedGraph(), placements...), nil
}

func (q *equations) sharedGraph() *automata.Graph {
	lists, edges := append([][]sharedRule{q.sharedRules}, q.batchRules...), len(q.program.Needs)+len(q.units)*9/8
	for _, rules := range lists {
		edges += len(rules)
	}
	g := automata.NewGraph(int(q.sharedStates), edges)
	q.unitEdges(g)
	for _, rules := range lists {
		for _, r := range rules {
			if to := q.number(r.to); to != q.sink {
				g.Add(r.from, r.label, to)
			}
		}
	}
	return g
}

// placePieces finds each function's piece, and gives it its place in the automaton.
func (q *equations) placePieces(ctx context.Context, summaries *summaries) ([]automata.Placement, error) {
	portCount := 0
	for function := range q.instances {
		portCount += len(q.instances[function].ports)
	}
	ports, next := make([]automata.State, portCount), q.sharedStates
	placements := make([]automata.Placement, len(q.instances))
	var k key
	var languages []automata.Language
	scratch := automata.NewGraph(0, 0)
	for function, entered := range q.entrances() {
		if function%functionsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		in, b := &q.instances[function], &q.blocks[function]
		k, languages = k[:0], languages[:0]
		k.add(in.serial, flag(entered.anywhereUp), flag(entered.down), int32(len(entered.up)))
		k.add(entered.up...)
		for _, step := range in.steps {
			languages = append(languages, summaries.of(step).refined)
			k.add(int32(summaries.of(step).refined))
		}
		p := q.work.pieces.get(k)
		if p == nil {
			p = q.work.pieces.put(k, newPiece(in.template, entered, languages, q.work.languages, scratch))
		}
		b.first, b.numbers, b.ports, ports = next, p.numbers, ports[:len(in.ports)], ports[len(in.ports):]
		placements[function] = automata.Placement{Piece: p.Piece, Ports: b.ports}
		next += p.States()
	}
	return placements, nil
}

// unitEdges keeps the text around, and the text behind, each unit that is kept.
func (q *equations) unitEdges(g *automata.Graph) {
	need := func(from automata.State, to ir.UnitID) {
		if to != ir.NoUnit {
			g.Add(from, automata.Clear, automata.State(to))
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
