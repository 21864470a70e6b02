// Package export cuts a file down to a program that runs in plain Scheme.
//
// A slice is not yet one. It may keep (+ a b) for one call, and run it in another call
// that needs neither a nor b. A hole absorbs that, but + fails on the #f that stands for
// one. So the slice is grown to a closure, in which what stays has all that it touches.
package export

import (
	"context"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/pick"
	"schemeslice/analysis/internal/surgery"
	"schemeslice/analysis/internal/syntax"
)

// An exporter grows one slice.
type exporter struct{ *analysed.Program }

// Text is file 0 cut down to a backward slice in the program's scope, with the ranges of
// the original that were copied.
func Text(ctx context.Context, s *pick.Slice) (text string, pieces [][2]int, err error) {
	p := exporter{s.Program.Program}
	if s.Reach == nil {
		return "", nil, p.Files[0].ErrorAt(s.Target.Span, "only a backward slice can be exported as a program")
	}
	if !s.IsPlain() {
		if s, err = s.Program.Pick(ctx, pick.Query{Target: s.Target, Criterion: s.Criterion, Backward: true}); err != nil {
			return "", nil, err
		}
	}
	kept, err := p.closure(ctx, s)
	if err != nil {
		return "", nil, err
	}
	forms := syntax.Read(p.Files[0].Text(), syntax.Options{Dialect: p.Project.Dialect.Dialect}).Forms
	text, pieces = surgery.Cut(p.Outline, forms, kept)
	return text, pieces, nil
}

// closure is the slice grown until it needs no holes: every operation that
// stays gets all that it touches, in every call that runs it.
func (p exporter) closure(ctx context.Context, s *pick.Slice) (outline.UnitSet, error) {
	kept := make(outline.UnitSet, len(p.Units))
	for unit := 1; unit < len(kept); unit++ {
		// Other files are not cut, so all of them runs.
		kept[unit] = s.Kept.Has(int32(unit)) || p.Units[unit].File != 0
	}
	for _, unit := range p.Exported {
		// The module's export list must still find the name.
		kept[unit] = unit != ir.NoUnit
	}
	automaton := p.Automaton
	for grown := true; grown; {
		free := p.keepIdentities(kept)
		p.keepOperators(kept)
		graph, states, err := demand.Build(ctx, p.Facts, p.Units, demand.Options{Approximate: p.Approximate, Forced: kept})
		if err != nil {
			return nil, err
		}
		automaton, err = automata.Complete(ctx, graph, automaton)
		if err != nil {
			return nil, err
		}
		forced := *p.Program
		forced.States = states
		start, paths, err := forced.Entry(s.Target, s.Criterion)
		if err != nil {
			return nil, err
		}
		states.AddForced(&start)
		for _, v := range free {
			states.AddBinding(&start, v)
		}
		for unit, stays := range kept {
			if stays {
				start.Roots = append(start.Roots, automata.State(unit))
			}
		}
		reach := automaton.Pick(start, paths)
		grown = false
		for unit := 1; unit < len(kept); unit++ {
			if !kept[unit] && reach.Has(int32(unit)) {
				kept[unit], grown = true, true
			}
		}
	}
	return kept, nil
}

// keepOperators keeps the car of each (car x) that stays. Such an operator has
// no value of its own, so no demand would reach it.
func (p exporter) keepOperators(kept outline.UnitSet) {
	for _, entry := range p.Preorder {
		unit := &p.Units[entry.Unit]
		holder := unit.Parent
		if p.Units[holder].Kind == ir.Group {
			holder = p.Units[holder].Parent
		}
		if unit.Kind == ir.Expression && kept[holder] && len(p.Copies.Exprs.Of(int32(entry.Unit))) == 0 {
			kept[entry.Unit] = true
		}
	}
}
