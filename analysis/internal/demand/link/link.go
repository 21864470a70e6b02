// Package link lays the rules of all functions out as one finite automaton, with a
// copy of the callee's summary at each call.
//
// The automaton has two layers, the two phases of Horwitz, Reps and Binkley's
// slicing. Demand that enters a function through a call is in the down layer and
// stops at the parameters, since the call's summary speaks for it. Demand that
// starts inside a function, at a target or a write, is in the up layer and climbs
// to every caller. With one layer, a pick on the first call in
//
//	(define (twice n) (* n 2))
//	(twice 1) (twice 2)
//
// would enter twice, leave it at n, and keep the 2 of the second.
package link

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/demand/summary"
	"schemeslice/analysis/internal/flat"
)

// A Program is all that is to be linked.
type Program struct {
	Funcs     []flat.Func
	Instances []rule.Instance
	Summaries *summary.Summaries
	Languages *automata.Languages
	Library   LibraryUse
	// Shared has the states that belong to no function, and the edges among the units.
	// Rules lists its other edges.
	Shared *automata.Graph
	Rules  []rule.Shared
	// Sink is a shared state with no edges, which stands for all that is left out.
	Sink automata.State
}

// A Linker remembers each function's piece of the automaton. All the templates and
// languages that it is given must come from the same tables.
type Linker struct{ memo.Table[piece] }

// Link takes the program's shared graph over.
func (l *Linker) Link(ctx context.Context, p *Program) (*automata.Assembly, *Layout, error) {
	layout := &Layout{Sink: p.Sink, blocks: make([]block, len(p.Instances))}
	placements, err := l.placePieces(ctx, p, layout)
	if err != nil {
		return nil, nil, err
	}
	// A stand-in is never another function's state, so the other ports come first.
	for _, shared := range []bool{true, false} {
		for function := range p.Instances {
			for i, port := range p.Instances[function].Ports {
				if (port.Owner == 0) == shared {
					layout.blocks[function].ports[i] = layout.Number(port)
				}
			}
		}
	}
	for _, r := range p.Rules {
		if to := layout.Number(r.To); to != p.Sink {
			p.Shared.Add(r.From, r.Label, to)
		}
	}
	return automata.Assemble(p.Shared, placements...), layout, nil
}

// functionsPerCheck spaces the checks for cancellation about a millisecond apart.
const functionsPerCheck = 64

// placePieces finds each function's piece, and gives it its place in the automaton.
func (l *Linker) placePieces(ctx context.Context, p *Program, layout *Layout) ([]automata.Placement, error) {
	portCount := 0
	for function := range p.Instances {
		portCount += len(p.Instances[function].Ports)
	}
	ports, next := make([]automata.State, portCount), p.Shared.States()
	placements := make([]automata.Placement, len(p.Instances))
	var k memo.Key
	var summaries []summary.Summary
	scratch := automata.NewGraph(0, 0)
	for function, entered := range p.Library.entrancesOf(p.Funcs) {
		if function%functionsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		in := &p.Instances[function]
		k, summaries = k[:0], summaries[:0]
		k.Add(in.Serial, memo.Flag(entered.anywhereUp), memo.Flag(entered.down), int32(len(entered.up)))
		k.Add(entered.up...)
		for _, step := range in.Steps {
			summaries = append(summaries, p.Summaries.Of(step))
			p.Summaries.Of(step).Spell(&k)
		}
		made := l.Get(k)
		if made == nil {
			made = l.Put(k, newPiece(in.Template, entered, summaries, p.Languages, scratch))
		}
		b := block{first: next, ports: ports[:len(in.Ports)], numbers: made.numbers, twins: made.twins}
		layout.blocks[function], placements[function] = b, automata.Placement{Piece: made.Piece, Ports: b.ports}
		ports, next = ports[len(in.Ports):], next+made.States()
	}
	layout.End = next
	return placements, nil
}
