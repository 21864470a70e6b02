package analysis

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/charset"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// Export is the text of file 0 cut down to a program that runs in plain Scheme.
// So it is always of the backward slice in the program's scope.
// It keeps the layout and the comments, and puts #f where a value is not needed.
// It is UTF-8, and its coding: comment, if it has one, is made to say so.
func (s *Slice) Export(ctx context.Context) (string, error) {
	c, err := s.cutDown(ctx)
	if err != nil {
		return "", err
	}
	return charset.DeclareUTF8(string(c.out)), nil
}

// ExportSaved is Export in the encoding that file 0 was saved in, so that any
// system reads its strings as it does the original's.
func (s *Slice) ExportSaved(ctx context.Context) ([]byte, error) {
	c, err := s.cutDown(ctx)
	if err != nil {
		return nil, err
	}
	return c.files[0].decoded.Resave(string(c.out), c.pieces), nil
}

func (s *Slice) cutDown(ctx context.Context) (*cutter, error) {
	p := s.program
	if s.reach == nil {
		return nil, p.files[0].errorAt(s.Target.Span, "only a backward slice can be exported as a program")
	}
	s, err := s.ofProgram(ctx)
	if err != nil {
		return nil, err
	}
	kept, err := s.closure(ctx)
	if err != nil {
		return nil, err
	}
	text := p.files[0].Text()
	c := &cutter{Program: p, source: text, forms: syntax.Read(text, syntax.Options{Dialect: p.dialect.Dialect}).Forms}
	for at := int32(0); int(at) < len(p.preorder); at++ {
		if entry := p.preorder[at]; p.units[entry.unit].File != 0 || !kept[entry.unit] && c.cut(entry.unit) {
			at = entry.next - 1
		}
	}
	c.copyUntil(Span{Start: len(text), End: len(text)})
	return c, nil
}

// closure is the slice grown until it needs no holes: every operation that
// stays gets all that it touches, in every call that runs it.
func (s *Slice) closure(ctx context.Context) (unitSet, error) {
	p := s.program
	kept := make(unitSet, len(p.units))
	for unit := 1; unit < len(kept); unit++ {
		// Other files are not cut, so all of them runs.
		kept[unit] = s.kept.Has(int32(unit)) || p.units[unit].File != 0
	}
	for _, unit := range p.exported {
		// The module's export list must still find the name.
		kept[unit] = unit != ir.NoUnit
	}
	automaton := p.automaton
	for grown := true; grown; {
		free := p.keepIdentities(kept)
		p.keepOperators(kept)
		graph, states, err := demand.Build(ctx, p.facts, p.units, demand.Options{Approximate: p.approximate, Forced: kept})
		if err != nil {
			return nil, err
		}
		automaton, err = automata.Complete(ctx, graph, automaton)
		if err != nil {
			return nil, err
		}
		forced := *p
		forced.states = states
		start, paths, err := forced.pick(s.Target, s.Criterion)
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
func (p *Program) keepOperators(kept unitSet) {
	for _, entry := range p.preorder {
		unit := &p.units[entry.unit]
		holder := unit.Parent
		if p.units[holder].Kind == ir.Group {
			holder = p.units[holder].Parent
		}
		if unit.Kind == ir.Expression && kept[holder] && len(p.copies.exprs.Of(int32(entry.unit))) == 0 {
			kept[entry.unit] = true
		}
	}
}
