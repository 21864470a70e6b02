// Package analysis slices Scheme programs: source text in, slices out.
//
// Analyze does all the work that does not depend on a target or a criterion,
// and gives a Program. Program.Slice then answers each pick in time at most linear
// in the size of the program.
//
// The method is that of Prasanna Kumar K., Sanyal and Karkare, "An Incremental
// Slicing Method for Functional Programs" (arXiv 1709.08016).
package analysis

import (
	"context"
	"errors"
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/parallel"
	"schemeslice/analysis/internal/scope"
	"schemeslice/analysis/internal/specialise"
)

// A Span is a range of bytes in the Text of one of a Program's Files. End is
// exclusive. File 0 is the file that was analysed.
type Span struct{ File, Start, End int }

// A Note tells the user of an assumption, a limit or a fault.
type Note struct {
	Span
	Message string
	// Remedy says how to do without the assumption, or is "".
	Remedy string
	// Places counts the places that a slice's note is about. Span is one of them.
	Places int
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
	// Dialect is one of Dialects. If it is "" or "auto", the file decides.
	Dialect string
	// ReadFile reads the files that the program imports. If it is nil, imports
	// are not followed.
	ReadFile func(path string) (*Source, error)
	// LoadPath lists the folders searched for imports, after the file's own.
	LoadPath []string
	// Declarations, unless it is nil, says what some unknown names do.
	Declarations *Declarations
	// Previous is the analysis of an earlier text of the same file. What the edit
	// left unchanged is reused; the result is the same without it.
	Previous *Program
	// FewPicks leaves out the index that makes picks fastest, until a second pick
	// asks for it. The first slice then comes sooner.
	FewPicks bool
}

// A Program is an analysed file. It is immutable and safe for concurrent use.
type Program struct {
	*outline
	precomputed
	indexer *indexer
	causes  []cause
	dialect dialect.Choice
}

// precomputed is the part of a Program that knows nothing of the text, and so
// outlasts any edit that leaves the specialised program as it was.
type precomputed struct {
	approximate bool
	cache       *demand.Cache
	facts       *flow.Facts
	states      *demand.States
	automaton   *automata.Completing
	copies      *unitCopies
	scopes      *scope.Program
}

// Analyze precomputes the completing automaton. Syntax errors do not fail it.
// It fails if ctx ends or the dialect is unknown, and with an *Error if the
// program is too large or in a syntax that cannot be read at all.
func Analyze(ctx context.Context, source *Source, options Options) (*Program, error) {
	core, files, err := readProgram(ctx, source, options)
	if err != nil {
		return nil, err
	}
	p := &Program{dialect: files.dialect}
	var specialised *flat.Program
	var notes []ir.Note
	err = parallel.Do(
		func() error { p.outline = newOutline(core, files); return nil },
		func() (err error) {
			specialised, notes, err = specialise.Program(ctx, core, maxExpressions)
			return err
		})
	if errors.Is(err, specialise.ErrTooLarge) {
		return nil, tooLarge(source, maxExpressions, "expressions, counting those of the library procedures it calls")
	}
	if err != nil {
		return nil, err
	}
	p.notes = slices.Concat(files.doubts(), p.notes, notes)

	switch old := options.Previous; {
	case old == nil:
		err = p.precompute(ctx, specialised, options.Approximate, precomputed{cache: new(demand.Cache)})
	case old.approximate == options.Approximate && old.facts.Program.Equal(specialised) && slices.EqualFunc(old.units, p.units, sameRole):
		p.precomputed = old.precomputed
	default:
		err = p.precompute(ctx, specialised, options.Approximate, old.precomputed)
	}
	if err != nil {
		return nil, err
	}
	p.causes = p.groupNotes()
	return p.withIndexer(ctx, options)
}

func sameRole(a, b ir.Unit) bool {
	return a.Kind == b.Kind && a.Pinned == b.Pinned && a.Parent == b.Parent
}

func (p *Program) precompute(ctx context.Context, program *flat.Program, approximate bool, earlier precomputed) error {
	p.approximate, p.cache = approximate, earlier.cache
	return parallel.Do(
		func() error { p.copies = newUnitCopies(program, len(p.units)); return nil },
		func() (err error) {
			if p.facts, err = flow.Analyse(ctx, program); err != nil {
				return err
			}
			var assembly *automata.Assembly
			if assembly, p.states, err = demand.Build(ctx, p.facts, p.units, demand.Options{Approximate: approximate, Cache: p.cache}); err != nil {
				return err
			}
			p.automaton, err = automata.Complete(ctx, assembly, earlier.automaton)
			p.scopes = scope.New(p.facts, p.states)
			return err
		})
}

// Files lists the analysed file and then the files that it imports.
func (p *Program) Files() []*Source { return p.files }

// Errors lists the syntax errors.
func (p *Program) Errors() []Note { return p.errors }
