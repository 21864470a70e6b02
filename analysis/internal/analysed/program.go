// Package analysed runs the phases over a text, and holds what they leave: all the work
// that depends on no target and no criterion. It also finds, in those results, what a
// user's target and criterion mean.
package analysed

import (
	"context"
	"errors"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/parallel"
	"schemeslice/analysis/internal/project"
	"schemeslice/analysis/internal/scope"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/specialise"
)

// maxExpressions bounds a program once library procedures are copied in. It is about
// 130,000 lines of dense list code, whose analysis fits in 2 GB.
const maxExpressions = 1_800_000

// Options adjust an analysis.
type Options struct {
	project.Options
	// Approximate turns off the refinement that makes list positions exact.
	Approximate bool
	// Previous, unless it is nil, is the analysis of an earlier text of the file.
	Previous *Program
}

// A Program is an analysed file. It is immutable.
type Program struct {
	*outline.Outline
	precomputed
	Project *project.Project
	// Errors lists the syntax errors, and Notes the assumptions of the first phases.
	Errors, Notes []ir.Note
}

// precomputed is the part of a Program that knows nothing of the text, and so
// outlasts any edit that leaves the specialised program as it was.
type precomputed struct {
	Approximate bool
	Facts       *flow.Facts
	States      *demand.States
	Automaton   *automata.Completing
	Copies      *Copies
	Scopes      *scope.Program
	cache       *demand.Cache
}

// New analyses a file. Syntax errors do not fail it.
func New(ctx context.Context, file *source.File, options Options) (*Program, error) {
	old, earlier := options.Previous, (*project.Project)(nil)
	if old != nil {
		earlier = old.Project
	}
	core, files, err := project.Read(ctx, file, options.Options, earlier)
	if err != nil {
		return nil, err
	}
	p := &Program{Project: files, Errors: core.Errors}
	var specialised *flat.Program
	var notes []ir.Note
	err = parallel.Do(
		func() error { p.Outline = outline.New(core, files.Files); return nil },
		func() (err error) {
			specialised, notes, err = specialise.Program(ctx, core, maxExpressions)
			return err
		})
	if errors.Is(err, specialise.ErrTooLarge) {
		return nil, project.TooLarge(file, maxExpressions, "expressions, counting those of the library procedures it calls")
	}
	if err != nil {
		return nil, err
	}
	p.Notes = slices.Concat(files.Doubts(), core.Notes, notes)

	switch {
	case old == nil:
		err = p.precompute(ctx, specialised, options.Approximate, precomputed{cache: new(demand.Cache)})
	case old.Approximate == options.Approximate && old.Facts.Program.Equal(specialised) && slices.EqualFunc(old.Units, p.Units, sameRole):
		p.precomputed = old.precomputed
	default:
		err = p.precompute(ctx, specialised, options.Approximate, old.precomputed)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

func sameRole(a, b ir.Unit) bool {
	return a.Kind == b.Kind && a.Pinned == b.Pinned && a.Parent == b.Parent
}

func (p *Program) precompute(ctx context.Context, program *flat.Program, approximate bool, earlier precomputed) error {
	p.Approximate, p.cache = approximate, earlier.cache
	return parallel.Do(
		func() error { p.Copies = newCopies(program, len(p.Units)); return nil },
		func() (err error) {
			if p.Facts, err = flow.Analyse(ctx, program); err != nil {
				return err
			}
			var assembly *automata.Assembly
			if assembly, p.States, err = demand.Build(ctx, p.Facts, p.Units, demand.Options{Approximate: approximate, Cache: p.cache}); err != nil {
				return err
			}
			p.Automaton, err = automata.Complete(ctx, assembly, earlier.Automaton)
			p.Scopes = scope.New(p.Facts, p.States)
			return err
		})
}

// BudgetsReached names the phases that gave up precision for speed.
func (p *Program) BudgetsReached() (budgets []string) {
	for _, budget := range []struct {
		reached bool
		name    string
	}{
		{p.Facts.Program.Limited, "calls of higher-order procedures"},
		{p.Facts.Limited, "where values flow"},
		{p.States.Limited, "recursive procedures"},
		{p.Automaton.Limited, "where data is built"},
	} {
		if budget.reached {
			budgets = append(budgets, budget.name)
		}
	}
	return budgets
}
