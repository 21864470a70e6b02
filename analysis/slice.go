package analysis

import (
	"context"
	"slices"
	"sync"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/scope"
)

// A Slice is the answer to one pick.
type Slice struct {
	Criterion Criterion
	Target    Target
	Direction Direction
	Scope     Scope
	// Procedure is the one whose call is the scope, or nil in ProgramScope.
	Procedure *Enclosure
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
	// needed is the part of kept that the backward direction gives, and reach says why.
	// Only explanations need a reach. Its states are the nodes of cut, unless that is nil.
	needed keptUnits
	reach  func() *automata.Reach
	cut    *scope.Cut
	// picked is the automaton that the pick was made from, with its start and its paths.
	picked *automata.Completing
	start  automata.Start
	paths  automata.Criterion
	// affected is what the forward direction gives.
	affected unitSet
}

// Slice answers from the completing automaton. The output criterion ignores
// the target. An accessor that the program lacks gives a *CriterionError.
func (p *Program) Slice(ctx context.Context, target Target, criterion Criterion) (*Slice, error) {
	return p.Pick(ctx, Query{Target: target, Criterion: criterion})
}

// SliceDirect is the paper's non-incremental method: it builds the grammar,
// approximates it and simplifies it anew for this criterion. It gives the same
// slice as Slice, far more slowly.
func (p *Program) SliceDirect(ctx context.Context, target Target, criterion Criterion) (*Slice, error) {
	return p.Pick(ctx, Query{Target: target, Criterion: criterion, Direct: true})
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

// sliceBackward has the whole program as its scope if call is nil.
func (s *Slice) sliceBackward(ctx context.Context, direct bool, call *oneCall) (err error) {
	p := s.program
	if s.start, s.paths, err = p.pick(s.Target, s.Criterion); err != nil {
		return err
	}
	if s.Criterion.IsOutput() {
		s.Target = Target{Description: "the output"}
	}
	if s.picked = p.automaton; hasKey(s.Criterion) {
		if err := s.narrowToKeys(); err != nil {
			return err
		}
	}
	if call != nil {
		call.Start(&s.start)
		// The states that were added for keys are behind tags, which no whole value has.
		explored := automata.Start{Values: slices.Clone(s.start.Values), Roots: s.start.Roots}
		for state := p.automaton.States(); state < s.picked.States(); state++ {
			explored.Values = append(explored.Values, automata.State(state))
		}
		s.cut = call.Cut(s.picked, explored)
		s.picked, s.start = s.cut.Automaton, s.cut.Enter(s.start)
	}
	if err := s.findNeeded(ctx, direct); err != nil || call != nil || s.Target.kind != expressionTarget {
		return err
	}
	keeps := func(unit ir.UnitID) bool { return s.needed.Has(int32(unit)) }
	if run := p.scopes.Until(p.copiesOf(s.Target.unit)); run != nil && run.Overshoots(keeps, s.Target.unit, p.units) && !p.mayHoldClosure(p.shapeOf(s.Target)) {
		s.picked = run.Restrict(s.picked, s.start)
		return s.findNeeded(ctx, direct)
	}
	return nil
}

// findNeeded picks from the automaton that has been chosen.
func (s *Slice) findNeeded(ctx context.Context, direct bool) error {
	s.reach = sync.OnceValue(func() *automata.Reach { return s.picked.Pick(s.start, s.paths) })
	if direct {
		reach, err := s.simplify(ctx)
		if err != nil {
			return err
		}
		s.needed = s.unitsOf(reach)
	} else if index := s.program.indexForPick(ctx); index != nil && s.picked == s.program.automaton {
		s.needed = index.pick(s.start, s.paths)
	} else {
		s.needed = s.unitsOf(s.reach())
	}
	s.kept = s.needed
	return nil
}

// simplify is the direct method. Where the pick has an automaton of its own, it starts from that.
func (s *Slice) simplify(ctx context.Context) (_ *automata.Reach, err error) {
	p := s.program
	var graph *automata.Assembly
	if s.picked != p.automaton {
		graph = s.picked.Reopen()
	} else if graph, _, err = demand.Build(ctx, p.facts, p.units, demand.Options{Approximate: p.approximate}); err != nil {
		return nil, err
	}
	var selectors []automata.Selector
	for selector := range p.facts.Program.Selectors() {
		selectors = append(selectors, p.states.Symbol(selector))
	}
	return automata.Simplify(ctx, graph, s.start, s.paths, selectors)
}

func (s *Slice) unitsOf(reach *automata.Reach) keptUnits {
	p := s.program
	if s.cut == nil {
		return p.inPreorder(reach)
	}
	places := p.newPlaces()
	for node := range automata.State(s.picked.States()) {
		if reach.Has(node) {
			places.Add(p.places[s.cut.Unit(node)])
		}
	}
	return p.keptAt(places)
}

// finish fills in all that follows from what is kept.
func (s *Slice) finish(call *oneCall) {
	p := s.program
	if call != nil {
		s.Scope, s.Procedure, s.kept.runs = ProcedureScope, &call.enclosure, sync.OnceValue(call.runningUnits)
	}
	s.Kept = s.kept.expressions
	s.Dimmed, s.Faded = p.regions(s.kept.places, p.indexer.aids.Load().extents)
	s.Notes, s.MoreNotes = p.notesFor(s.kept)
	if c := s.Criterion; s.reach != nil && c.automaton != nil && len(c.automaton.States) > p.exactStates() {
		s.Notes = slices.Insert(s.Notes, 0, Note{Message: longCriterionNote, Places: 1})
	}
}

// ofProgram is the backward slice of the same pick in the program's scope.
func (s *Slice) ofProgram(ctx context.Context) (*Slice, error) {
	if s.Scope == ProgramScope && s.Direction == Backward {
		return s, nil
	}
	return s.program.Slice(ctx, s.Target, s.Criterion)
}

// Count counts the expressions that lie inside a span, and those of them that are kept.
func (s *Slice) Count(span Span) (expressions, kept int) {
	p := s.program
	var count func(parent ir.UnitID)
	count = func(parent ir.UnitID) {
		for _, unit := range p.childrenFrom(parent, span.File, span.Start) {
			inner := p.span(unit)
			if inner.File != span.File || span.End <= inner.Start {
				return
			}
			if p.units[unit].Kind == ir.Expression && span.Start <= inner.Start && inner.End <= span.End {
				if expressions++; s.kept.places.Has(p.places[unit]) {
					kept++
				}
			}
			count(unit)
		}
	}
	count(ir.NoUnit)
	return expressions, kept
}
