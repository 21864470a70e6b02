package analysis

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/ir"
)

// Kind says what dimming a Region means.
type Kind string

// The kinds of region.
const (
	// Expression can be replaced by a hole.
	Expression Kind = "expression"
	// Definition can be deleted.
	Definition Kind = "definition"
	// Datum is part of a quoted constant.
	Datum Kind = "datum"
	// Name is a parameter or bound name that no kept code reads.
	Name Kind = "name"
)

var regionKinds = [...]Kind{ir.Expression: Expression, ir.Definition: Definition, ir.Datum: Datum, ir.Name: Name}

// A Region is one dimmed syntactic unit.
type Region struct {
	Span
	Kind Kind
}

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
	Notes []Note

	program *Program
	kept    keptUnits
	// A backward slice has a reach, and a forward one the units that are affected.
	reach    *automata.Reach
	affected unitSet
}

// keptUnits says which units stay.
type keptUnits interface{ Has(unit int32) bool }

// Slice answers from the completing automaton. The output criterion ignores
// the target. An accessor that the program lacks gives a *CriterionError.
func (p *Program) Slice(ctx context.Context, target Target, criterion Criterion) (*Slice, error) {
	start, paths, err := p.pick(target, criterion)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return p.backwardSlice(target, criterion, p.automaton.Pick(start, paths)), nil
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
	return p.backwardSlice(target, criterion, reach), nil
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

func (p *Program) backwardSlice(target Target, c Criterion, reach *automata.Reach) *Slice {
	if c.IsOutput() {
		target = Target{Description: "the output"}
	}
	s := p.newSlice(target, c, reach)
	s.reach = reach
	if c.automaton != nil && len(c.automaton.States) > p.exactStates() {
		s.Notes = slices.Insert(s.Notes, 0, Note{Message: "The criterion is too long for a program of this size, so its end was taken to mean the whole value."})
	}
	return s
}

func (p *Program) newSlice(target Target, c Criterion, kept keptUnits) *Slice {
	s := &Slice{Criterion: c, Target: target, Expressions: p.expressions, program: p, kept: kept}
	fadedUntil := int32(0)
	for at := int32(0); int(at) < len(p.preorder); {
		entry := p.preorder[at]
		if kept.Has(int32(entry.unit)) {
			if entry.counted {
				s.Kept++
			}
			at++
			continue
		}
		unit := &p.units[entry.unit]
		if at >= fadedUntil {
			s.fade(spanOf(unit.Span))
			fadedUntil = entry.next
		}
		if at++; int(unit.Kind) < len(regionKinds) {
			s.Dimmed = digraph.Append(s.Dimmed, Region{spanOf(unit.Span), regionKinds[unit.Kind]})
			at = entry.next
		}
	}
	if len(p.files) > 1 {
		slices.SortFunc(s.Dimmed, func(a, b Region) int { return compareSpans(a.Span, b.Span) })
		slices.SortFunc(s.Faded, compareSpans)
	}
	s.Notes = p.notesFor(kept)
	return s
}

func compareSpans(a, b Span) int { return cmp.Or(a.File-b.File, a.Start-b.Start) }

func (s *Slice) fade(span Span) {
	if len(s.Faded) > 0 {
		last := &s.Faded[len(s.Faded)-1]
		if last.File == span.File && last.End <= span.Start && strings.TrimSpace(s.program.text(Span{span.File, last.End, span.Start})) == "" {
			last.End = span.End
			return
		}
	}
	s.Faded = digraph.Append(s.Faded, span)
}
