// Package analysis slices Scheme programs: source text in, slices out.
//
// Analyze does all the work that does not depend on a target or a criterion,
// and gives a Program. Program.Slice then answers each pick in time linear in
// the size of the program.
//
// The method is that of Prasanna Kumar K., Sanyal and Karkare, "An Incremental
// Slicing Method for Functional Programs" (arXiv 1709.08016).
package analysis

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/specialise"
)

// A Span is a range of bytes in the Text of one of a Program's Files. End is
// exclusive. File 0 is the file that was analysed.
type Span struct{ File, Start, End int }

// A Note tells the user of an assumption, a limit or a fault.
type Note struct {
	Span
	Message string
}

// An Error says why a place in the input cannot be sliced. Its text is
// "file:line:col: cause".
type Error struct {
	Span
	Place string
	Cause string
}

func (e *Error) Error() string { return e.Place + ": " + e.Cause }

// Options adjust an analysis. The zero value is the default.
type Options struct {
	// WorstCase assumes that every unknown form has effects.
	WorstCase bool
	// Approximate turns off the refinement that makes list positions exact.
	Approximate bool
	// ReadFile reads the files that the program imports. If it is nil, imports
	// are not followed.
	ReadFile func(path string) (*Source, error)
	// LoadPath lists the folders searched for imports, after the file's own.
	LoadPath []string
	// Previous is the analysis of an earlier text of the same file. Unchanged
	// work is reused from it; the result is the same without it.
	Previous *Program
}

// A Program is an analysed file. It is immutable and safe for concurrent use.
type Program struct {
	*outline
	approximate bool
	facts       *flow.Facts
	states      *demand.States
	automaton   *automata.Completing
	index       *unitIndex
}

// Analyze precomputes the completing automaton. Syntax errors do not fail it;
// the only error is that of ctx.
func Analyze(ctx context.Context, source *Source, options Options) (*Program, error) {
	core, outline, err := readProgram(ctx, source, options)
	if err != nil {
		return nil, err
	}
	p := &Program{outline: outline, approximate: options.Approximate}
	specialised, err := specialise.Program(ctx, core)
	if err != nil {
		return nil, err
	}
	if p.facts, err = flow.Analyse(ctx, specialised); err != nil {
		return nil, err
	}
	var graph *automata.Graph
	if graph, p.states, err = demand.Build(ctx, p.facts, p.units, demand.Options{Approximate: p.approximate}); err != nil {
		return nil, err
	}
	if p.automaton, err = automata.Complete(ctx, graph); err != nil {
		return nil, err
	}
	p.index = newUnitIndex(specialised, len(p.units))
	return p, nil
}

// Files lists the analysed file and then the files that it imports.
func (p *Program) Files() []*Source { return p.files }

// Errors lists the syntax errors.
func (p *Program) Errors() []Note { return p.errors }
