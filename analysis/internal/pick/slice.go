// Package pick answers a query from the precomputed automaton. It analyses nothing again.
//
// A plain backward pick is one walk, or one look at the index. The others first choose
// an automaton of their own, which shares the program's edges: a criterion with a key
// adds a few states (keys.go), the scope of one call takes a part (enclosure.go), and a
// target that later code cannot affect leaves that code out (scope.Until).
package pick

import (
	"context"
	"slices"
	"sync"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/indexer"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/scope"
	"schemeslice/analysis/internal/source"
)

// A Picker is a program that is ready for picks.
type Picker struct {
	*analysed.Program
	Indexer *indexer.Indexer
}

// A Query is one pick.
type Query struct {
	Target    analysed.Target
	Criterion *criterion.Criterion
	// Backward asks for what can affect the target, and Forward for what it can affect.
	Backward, Forward bool
	// OneCall asks for the scope of one call: of the enclosing procedure that is named
	// Within, or else of the innermost.
	OneCall bool
	Within  string
	// Direct asks for the paper's non-incremental method.
	Direct bool
}

// A Slice is the answer to one pick.
type Slice struct {
	Program   *Picker
	Target    analysed.Target
	Criterion *criterion.Criterion
	// Procedure is the one whose call is the scope, or nil if the whole program is.
	Procedure *Enclosure
	Kept      outline.Kept
	// Needed is the part of Kept that the backward direction gives, and Reach says why. Only
	// explanations call Reach. It is nil if the slice is only forward.
	Needed outline.Kept
	Reach  func() *automata.Reach
	// Picked is the automaton that the pick was made from, with its start and its paths.
	// Its states are the nodes of Cut, unless that is nil.
	Picked *automata.Completing
	start  automata.Start
	paths  automata.Criterion
	Cut    *scope.Cut
	// Affected is what the forward direction gives, or nil.
	Affected outline.UnitSet
}

// Pick answers a query. The error may be a *ScopeError or a *criterion.Error.
func (p *Picker) Pick(ctx context.Context, q Query) (*Slice, error) {
	call, err := p.callFor(q)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := &Slice{Program: p, Target: q.Target, Criterion: q.Criterion}
	if q.Backward {
		if err := s.sliceBackward(ctx, q.Direct, call); err != nil {
			return nil, err
		}
	}
	if q.Forward {
		s.sliceForward(q.Target, call)
	}
	if call != nil {
		s.Procedure, s.Kept.Runs = &call.enclosure, sync.OnceValue(call.runningUnits)
	}
	return s, nil
}

// IsPlain reports whether the slice is backward alone, and of the whole program.
func (s *Slice) IsPlain() bool { return s.Procedure == nil && s.Affected == nil }

// Count counts the expressions that lie inside a span, and those of them that are kept.
func (s *Slice) Count(span source.Span) (expressions, kept int) {
	return s.Program.Count(span, &s.Kept)
}

// Nodes gives states of the program's automaton as Picked knows them.
func (s *Slice) Nodes(states []automata.State) []automata.State {
	if s.Cut == nil {
		return states
	}
	return s.Cut.Nodes(states)
}

// sliceBackward has the whole program as its scope if call is nil.
func (s *Slice) sliceBackward(ctx context.Context, direct bool, call *oneCall) (err error) {
	p := s.Program
	if s.start, s.paths, err = p.Entry(s.Target, s.Criterion); err != nil {
		return err
	}
	if s.Criterion.IsOutput() {
		s.Target = analysed.Target{Description: "the output"}
	}
	if s.Picked = p.Automaton; s.Criterion.HasKey() {
		if err := s.narrowToKeys(); err != nil {
			return err
		}
	}
	if call != nil {
		call.Start(&s.start)
		// The states that were added for keys are behind tags, which no whole value has.
		explored := automata.Start{Values: slices.Clone(s.start.Values), Roots: s.start.Roots}
		for state := p.Automaton.States(); state < s.Picked.States(); state++ {
			explored.Values = append(explored.Values, automata.State(state))
		}
		s.Cut = call.Cut(s.Picked, explored)
		s.Picked, s.start = s.Cut.Automaton, s.Cut.Enter(s.start)
	}
	if err := s.findNeeded(ctx, direct); err != nil || call != nil || s.Target.Kind != analysed.ExpressionTarget {
		return err
	}
	keeps := func(unit ir.UnitID) bool { return s.Needed.Has(int32(unit)) }
	if run := p.Scopes.Until(p.CopiesOf(s.Target.Unit)); run != nil && run.Overshoots(keeps, s.Target.Unit, p.Units) && !p.MayHoldClosure(p.ShapeOf(s.Target)) {
		s.Picked = run.Restrict(s.Picked, s.start)
		return s.findNeeded(ctx, direct)
	}
	return nil
}

// findNeeded picks from the automaton that has been chosen.
func (s *Slice) findNeeded(ctx context.Context, direct bool) error {
	s.Reach = sync.OnceValue(func() *automata.Reach { return s.Picked.Pick(s.start, s.paths) })
	if direct {
		reach, err := s.simplify(ctx)
		if err != nil {
			return err
		}
		s.Needed = s.unitsOf(reach)
	} else if kept, ok := s.Program.Indexer.Pick(ctx, s.Picked, s.start, s.paths); ok {
		s.Needed = kept
	} else {
		s.Needed = s.unitsOf(s.Reach())
	}
	s.Kept = s.Needed
	return nil
}

// simplify is the direct method. Where the pick has an automaton of its own, it starts from that.
func (s *Slice) simplify(ctx context.Context) (_ *automata.Reach, err error) {
	p := s.Program
	var graph *automata.Assembly
	if s.Picked != p.Automaton {
		graph = s.Picked.Reopen()
	} else if graph, _, err = demand.Build(ctx, p.Facts, p.Units, demand.Options{Approximate: p.Approximate}); err != nil {
		return nil, err
	}
	var selectors []automata.Selector
	for selector := range p.Facts.Program.Selectors() {
		selectors = append(selectors, p.States.Symbol(selector))
	}
	return automata.Simplify(ctx, graph, s.start, s.paths, selectors)
}

func (s *Slice) unitsOf(reach *automata.Reach) outline.Kept {
	p := s.Program
	if s.Cut == nil {
		return p.InPreorder(reach)
	}
	places := p.NewPlaces()
	for node := range automata.State(s.Picked.States()) {
		if reach.Has(node) {
			places.Add(p.Places[s.Cut.Unit(node)])
		}
	}
	return p.KeptAt(places)
}
