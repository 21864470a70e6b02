// Package analysis slices Scheme programs: source text in, slices out.
//
// Analyze does all the work that does not depend on a target or a criterion,
// and gives a Program. Program.Slice then answers each pick in time at most linear
// in the size of the program.
//
// This package only names things for outsiders. docs/architecture.md has a map of the
// internal packages that do the work.
//
// The method is that of Prasanna Kumar K., Sanyal and Karkare, "An Incremental
// Slicing Method for Functional Programs" (arXiv 1709.08016).
package analysis

import (
	"context"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/indexer"
	"schemeslice/analysis/internal/notes"
	"schemeslice/analysis/internal/pick"
	"schemeslice/analysis/internal/source"
)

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

// A Note tells the user of an assumption, a limit or a fault. It has a Span and a
// Message. Its Remedy, unless that is "", says how to do without the assumption, and
// Places counts the places that it is about.
type Note = notes.Note

// A Program is an analysed file. It is immutable and safe for concurrent use.
type Program struct{ *results }

// results are behind a pointer so that a Program stays comparable.
type results struct {
	picker *pick.Picker
	causes notes.Causes
	files  []*Source
	errors []Note
}

// Analyze precomputes the completing automaton. Syntax errors do not fail it.
// It fails if ctx ends or the dialect is unknown, and with an *Error if the
// program is too large or in a syntax that cannot be read at all.
func Analyze(ctx context.Context, file *Source, options Options) (*Program, error) {
	inner, err := options.inner()
	if err != nil {
		return nil, err
	}
	var earlier *indexer.Indexer
	if options.Previous != nil {
		inner.Previous, earlier = options.Previous.picker.Program, options.Previous.picker.Indexer
	}
	program, err := analysed.New(ctx, file.file(), inner)
	if err != nil {
		return nil, err
	}
	p := &Program{&results{
		picker: &pick.Picker{Program: program, Indexer: indexer.New(program.Automaton, program.Outline, earlier)},
		causes: notes.Group(program),
	}}
	for _, file := range program.Files {
		p.files = append(p.files, (*Source)(file))
	}
	for _, fault := range program.Errors {
		p.errors = append(p.errors, Note{Span: source.SpanOf(fault.Span), Message: fault.Message})
	}
	if earlier == nil && !options.FewPicks {
		if err := p.picker.Indexer.Build(ctx); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (o *Options) inner() (inner analysed.Options, err error) {
	inner.WorstCase, inner.Approximate, inner.LoadPath, inner.Declared = o.WorstCase, o.Approximate, o.LoadPath, o.Declarations.declared()
	if readFile := o.ReadFile; readFile != nil {
		inner.ReadFile = func(path string) (*source.File, error) {
			file, err := readFile(path)
			return file.file(), err
		}
	}
	inner.Dialect, err = named(o.Dialect, dialect.Named)
	return inner, err
}

// Files lists the analysed file and then the files that it imports.
func (p *Program) Files() []*Source { return p.files }

// Errors lists the syntax errors.
func (p *Program) Errors() []Note { return p.errors }
