package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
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

var wholeValue = automata.Criterion{{{Selector: automata.AnySelector}}}

// paths writes a criterion with this program's selectors.
func (p *Program) paths(c Criterion) (automata.Criterion, error) {
	if c.automaton == nil {
		return wholeValue, nil
	}
	paths := make(automata.Criterion, len(c.automaton.States)+1)
	whole := int32(len(c.automaton.States))
	paths[whole] = []automata.Step{{Selector: automata.AnySelector, To: whole}}
	for q, steps := range c.automaton.States {
		// The paper's atoms have no parts, so a string is seen whole or not at all.
		paths[q] = append(paths[q], automata.Step{Selector: p.states.Symbol(flat.Chars), To: whole})
		for _, step := range steps {
			selectors := p.selectors(step)
			if len(selectors) == 0 {
				return nil, &CriterionError{step.Column, fmt.Sprintf("the program has no record accessor named %q", step.Accessor)}
			}
			for _, selector := range selectors {
				paths[q] = append(paths[q], automata.Step{Selector: selector, To: int32(step.To)})
			}
		}
	}
	return paths, nil
}

func (p *Program) selectors(step criterion.Step) (selectors []automata.Selector) {
	selected := flat.AnySlot
	switch step.Kind {
	case criterion.Any:
		return []automata.Selector{automata.AnySelector}
	case criterion.Field:
		for i, field := range p.facts.Program.Fields {
			if !field.Library && field.Name == step.Accessor {
				selectors = append(selectors, p.states.Symbol(flat.FirstField+flat.Selector(i)))
			}
		}
		return selectors
	case criterion.Car:
		selected = flat.Car
	case criterion.Cdr:
		selected = flat.Cdr
	case criterion.Slot:
		selected = flat.Slot(step.Index)
	}
	for selector := range selected.Read() {
		selectors = append(selectors, p.states.Symbol(selector))
	}
	return selectors
}

func (p *Program) backwardSlice(target Target, c Criterion, reach *automata.Reach) *Slice {
	if c.IsOutput() {
		target = Target{Description: "the output"}
	}
	s := p.newSlice(target, c, reach)
	s.reach = reach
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
