package analysis

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
)

// A Slice is the answer to one pick.
type Slice struct {
	Criterion Criterion
	Target    Target
	// Expressions and Kept count the expressions of file 0.
	Expressions, Kept int
	// Dimmed is sorted by file and offset, and never overlaps.
	Dimmed []Region
	// Faded is Dimmed as a person should see it: neighbours are joined, and a
	// wholly dimmed binding or clause fades with its parentheses.
	Faded []Span
	// Notes has one note for each cause, those that affect the slice most first.
	// MoreNotes counts those left out because there were too many.
	Notes     []Note
	MoreNotes int

	program *Program
	kept    keptUnits
	// A backward slice has a reach, which only explanations need, and a forward one
	// the units that are affected.
	reach    func() *automata.Reach
	affected unitSet
}

// Slice answers from the completing automaton. The output criterion ignores
// the target. An accessor that the program lacks gives a *CriterionError.
func (p *Program) Slice(ctx context.Context, target Target, criterion Criterion) (*Slice, error) {
	start, paths, err := p.pick(target, criterion)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	reach := sync.OnceValue(func() *automata.Reach { return p.automaton.Pick(start, paths) })
	if index := p.indexForPick(ctx); index != nil {
		return p.backwardSlice(target, criterion, index.pick(start, paths), reach), nil
	}
	return p.backwardSlice(target, criterion, p.inPreorder(reach()), reach), nil
}

// SliceDirect is the paper's non-incremental method: it builds the grammar,
// approximates it and simplifies it anew for this criterion. It gives the same
// slice as Slice, far more slowly.
func (p *Program) SliceDirect(ctx context.Context, target Target, criterion Criterion) (*Slice, error) {
	start, paths, err := p.pick(target, criterion)
	if err != nil {
		return nil, err
	}
	graph, _, err := demand.Build(ctx, p.facts, p.units, demand.Options{Approximate: p.approximate})
	if err != nil {
		return nil, err
	}
	var selectors []automata.Selector
	for selector := range p.facts.Program.Selectors() {
		selectors = append(selectors, p.states.Symbol(selector))
	}
	reach, err := automata.Simplify(ctx, graph, start, paths, selectors)
	if err != nil {
		return nil, err
	}
	return p.backwardSlice(target, criterion, p.inPreorder(reach), func() *automata.Reach { return reach }), nil
}

func (p *Program) pick(target Target, c Criterion) (automata.Start, automata.Criterion, error) {
	if c.IsOutput() {
		start := p.states.NewStart()
		p.states.AddOutput(&start)
		return start, wholeValue, nil
	}
	paths, err := p.paths(c)
	return p.start(target), paths, err
}

func (p *Program) backwardSlice(target Target, c Criterion, kept keptUnits, reach func() *automata.Reach) *Slice {
	if c.IsOutput() {
		target = Target{Description: "the output"}
	}
	s := p.newSlice(target, c, kept)
	s.reach = reach
	if c.automaton != nil && len(c.automaton.States) > p.exactStates() {
		s.Notes = slices.Insert(s.Notes, 0, Note{Message: longCriterionNote, Places: 1})
	}
	return s
}

func (p *Program) newSlice(target Target, c Criterion, kept keptUnits) *Slice {
	s := &Slice{Criterion: c, Target: target, Expressions: p.expressions, Kept: kept.expressions, program: p, kept: kept}
	s.Dimmed, s.Faded = p.regions(kept.places, p.indexer.aids.Load().extents)
	s.Notes, s.MoreNotes = p.notesFor(kept)
	return s
}
